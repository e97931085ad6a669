// A proof by symbolic execution as a programmer reads it: how each side ends, and a tree of cases.
#pragma once

#include "passes/export/explain/Execution.h"
#include "passes/export/explain/Narration.h"
#include "passes/export/explain/Notation.h"

namespace excc {

/// The lines start at depth 0. The lemmas among them are numbered after `lemmaPrefix`.
std::vector<ProofLine> narrateExecution(const Signature &signature, const Module &module,
                                        Notation &notation, const Execution &execution,
                                        const std::string &lemmaPrefix);

} // namespace excc
