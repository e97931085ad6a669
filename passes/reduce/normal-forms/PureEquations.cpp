#include "passes/reduce/normal-forms/PureEquations.h"

#include "passes/reduce/normal-forms/PurePath.h"

namespace excc {

void PureFacts::add(Theorem equation) {
  if (equation->lhs == equation->rhs)
    return;
  Theorem onLeft = normalisePure(logic, equation->lhs);
  Theorem onRight = normalisePure(logic, equation->rhs);
  Term u = resultOf(onLeft, equation->lhs);
  Term v = resultOf(onRight, equation->rhs);
  if (u != v && !listed.contains({v, u}) && listed.insert({u, v}).second)
    facts.push_back(rewriteSides(logic, logic.as(Relation::Strong, equation), onLeft, onRight));
}

Theorem PureGoals::prove(Term u, Term v) {
  if (u == v || hasFailed)
    return nullptr;
  Theorem onLeft = normalisePure(logic, u);
  Theorem onRight = normalisePure(logic, v);
  Theorem between = ask(resultOf(onLeft, u), resultOf(onRight, v));
  return hasFailed ? nullptr : restoreSides(logic, between, onLeft, onRight);
}

Theorem PureGoals::ask(Term u, Term v) {
  if (u == v)
    return nullptr;
  if (Theorem converse = proved.lookup({v, u}))
    return logic.flip(converse);
  if (Theorem known = proved.lookup({u, v}))
    return known;
  const MaybeProof answer = prover({u, v});
  hasFailed = !answer;
  return answer ? proved[{u, v}] = *answer : nullptr;
}

} // namespace excc
