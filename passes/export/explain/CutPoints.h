// A proof by cut points as a programmer reads it: what is equal at each, and why it still is at the
// next. The derivation has no lines or names, so the two sides are aligned again, with them.
#pragma once

#include "passes/export/explain/Narration.h"

namespace excc {

/// Whether `step` concludes such a proof. One that was made in parts is recognised only as a whole.
bool isByCutPoints(Theorem step, bool isWhole);

/// The lines start at depth 0.
std::vector<ProofLine> narrateCutPoints(const Context &context, const Module &module,
                                        const Printer &printer, Theorem theorem);

} // namespace excc
