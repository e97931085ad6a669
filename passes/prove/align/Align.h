// Equivalence checking by cut points (Floyd, 1967; for two programs, Necula, 2000).
//
// Points of the two programs are paired, each pair with a relation between their live variables.
// Between them lie loop-free segments, which are executed symbolically and given to the solver.
// Decomposition.h finds the pairs whose relation is plain equality, and Product.h all others.
#pragma once

#include "passes/prove/align/Decomposition.h"
#include "passes/prove/solver/Decide.h"

#include <array>

namespace excc {

/// Proves `goal`, if its sides are built of parts that are equal one by one. Unless `isThorough`,
/// it spends little on a part that is hard to prove.
Decomposition proveInParts(Logic &logic, const Equation &goal, const AxiomRules *axioms,
                           bool isThorough);

/// Decides `goal` whole. That is complete without axioms and loops, where arithmetic is linear.
/// With no `refuter`, it stops soon after the sides first seem to part. Throws OutOfBudget.
Decision decideByProduct(Logic &logic, const Equation &goal, const AxiomRules *axioms,
                         const Refuter &refuter);

/// Gives `refuter` the runs on which the sides of `goal` first seem to part, and proves nothing.
void refuteByProduct(Logic &logic, const Equation &goal, const Refuter &refuter);

/// The source lines at which the two sides first seem to part, or at which the loops before that
/// begin. Zero where a side has none.
std::array<uint32_t, 2> whereSidesPart(Logic &logic, const Equation &goal, bool atLoops);

} // namespace excc
