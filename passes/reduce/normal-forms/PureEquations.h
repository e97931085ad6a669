// The pure end of a reduction. Both directions put an equation in the same form, and so they agree.
#pragma once

#include "passes/reduce/Reduction.h"

#include "llvm/ADT/DenseSet.h"

namespace excc {

/// Gathers the pure equations that follow from an equation.
class PureFacts {
public:
  explicit PureFacts(Logic &logic) : logic(logic) {}

  /// `equation` has pure sides and any relation.
  void add(Theorem equation);
  Consequences take() { return {false, std::move(facts)}; }

private:
  Logic &logic;
  std::vector<Theorem> facts;
  llvm::DenseSet<std::pair<Term, Term>> listed;
};

/// Proves the pure equations from which an equation follows.
class PureGoals {
public:
  PureGoals(Logic &logic, PureProver prover) : logic(logic), prover(prover) {}

  /// `u === v`. Null if the two are one term. Once failed(), it means nothing.
  Theorem prove(Term u, Term v);
  bool failed() const { return hasFailed; }

private:
  Theorem ask(Term u, Term v);

  Logic &logic;
  PureProver prover;
  llvm::DenseMap<std::pair<Term, Term>, Theorem> proved;
  bool hasFailed = false;
};

/// From `f R g`, `f R' f'` and `g R'' g'` to `f' R g'`.
inline Theorem rewriteSides(Logic &logic, Theorem equation, Theorem onLeft, Theorem onRight) {
  return logic.chain({logic.flip(onLeft), equation, onRight});
}

/// From `f' R g'`, `f R' f'` and `g R'' g'` to `f R g`.
inline Theorem restoreSides(Logic &logic, Theorem equation, Theorem onLeft, Theorem onRight) {
  return logic.chain({onLeft, equation, logic.flip(onRight)});
}

} // namespace excc
