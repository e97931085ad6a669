#pragma once

#include "passes/prove/derived/Logic.h"
#include "passes/prove/solver/Sat.h"

namespace excc::smt {

bool isRefutedByPropagation(const ClauseLog &log, Budget &budget);

/// The empty clause, from a log that ends in "unsatisfiable". A clause is proved as
/// `true === false` under the guards of its negated literals. `given` proves a clause that was
/// given, and is asked only for those that are needed.
Theorem replayRefutation(Logic &logic, const ClauseLog &log,
                         llvm::function_ref<Theorem(uint32_t origin)> given,
                         llvm::function_ref<Term(Literal)> guardOf);

} // namespace excc::smt
