#pragma once

#include "passes/prove/solver/Valuation.h"

namespace excc {

/// Proves what a Valuation found at or above one level. What was already known below that level
/// stays a guard, stated between the values as the program wrote them. So the proof holds on every
/// path that agrees on those guards, however it got there.
class Explainer {
public:
  Explainer(Valuation &valuation, Level from)
      : valuation(valuation), values(valuation.values), logic(values.logic), from(from) {}

  /// `one === other`, which must hold; null if they are one term.
  Theorem equal(Term one, Term other);
  /// `theorem`, whose guards must hold, with only decisions and lower facts left as guards.
  Theorem close(Theorem theorem);
  /// `sum === inl . left` or `inr . right`, as the path has it.
  Theorem asInjection(Term sum);

private:
  bool staysGuard(Term one, Term other, Level level);
  Theorem assume(Term one, Term other);
  Theorem explain(Term one, Term other);
  Theorem explainHop(Term value, size_t index);
  Theorem explainStep(Term value);
  Theorem byOperands(Term one, Term other);
  Theorem byParts(Term one, Term other);
  bool looksIntoRecentJoin(Term value);
  Theorem towardsHead(Term value);
  bool isOutcome(Term value) const {
    return value == values.constant(true) || value == values.constant(false);
  }
  bool isDecision(Term test, Term outcome);

  Valuation &valuation;
  Values &values;
  Logic &logic;
  Level from;
  llvm::DenseMap<std::pair<Term, Term>, Theorem> explained;
};

} // namespace excc
