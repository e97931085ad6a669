// A proof by symbolic execution as a programmer reads it: how each side ends, and a tree of cases.
#pragma once

#include "passes/explain/Execution.h"
#include "passes/explain/Narration.h"
#include "passes/explain/Notation.h"

namespace excc {

/// The lines start at depth 0. The lemmas among them are numbered after `lemmaPrefix`.
std::vector<ProofLine> narrateExecution(const Signature &signature, const Module &module,
                                        Notation &notation, const Execution &execution,
                                        const std::string &lemmaPrefix);

} // namespace excc
