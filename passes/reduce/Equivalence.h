// What `excc reduce` reports: the pure equations that an equation is equivalent to.
#pragma once

#include "passes/reduce/Reduction.h"

namespace excc {

struct Equivalence {
  /// Each of these assumes the equation and nothing else.
  Consequences consequences;
  /// The equation, assuming only the consequences. Null if the equation was not reduced.
  Theorem converse = nullptr;
  /// Why not.
  std::string reason;
};

/// Uses no axiom. A limit or a budget that runs out gives a reason.
Equivalence findEquivalence(Logic &logic, const Equation &equation);

} // namespace excc
