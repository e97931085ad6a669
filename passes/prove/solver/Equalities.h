#pragma once

#include "passes/prove/solver/CandidateModel.h"

namespace excc::smt {

/// Sorts the values of abstract types into the classes that `cube` makes equal. False if it also
/// tells two of a class apart; then a lemma says so.
bool solveEqualities(Encoding &encoding, const Cube &cube, Solution &solution);

} // namespace excc::smt
