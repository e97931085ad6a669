#pragma once

#include "passes/prove/solver/CandidateModel.h"

namespace excc::smt {

enum class Feasibility : uint8_t { Feasible, Infeasible, Undecided };

/// Finds natural numbers within the bounds of `cube`, or adds the lemmas that show there are none.
/// Where it can, it takes them from `numbering`. Branch and bound need not end, so it is bounded.
Feasibility solveBounds(Encoding &encoding, const Cube &cube, unsigned mostSplits,
                        Numbering &numbering, Solution &solution);

} // namespace excc::smt
