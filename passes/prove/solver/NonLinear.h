// Non-linear arithmetic, which is left to Z3.
#pragma once

#include "passes/prove/solver/Integers.h"

namespace excc::smt {

/// Asks Z3 about the comparisons of a Cube, with every operator in its real meaning. The lemma for
/// a cube that has no solution is a trusted fact. Z3 is started by the first question.
class NonLinear {
public:
  NonLinear();
  ~NonLinear();

  Feasibility solve(Encoding &encoding, const Cube &cube, Solution &solution);

  /// How often it could not settle a cube of the present question.
  unsigned failures = 0;

private:
  struct Session;
  std::unique_ptr<Session> session;
};

} // namespace excc::smt
