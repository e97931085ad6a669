#include "passes/reduce/normal-forms/Paths.h"

namespace excc {
namespace {

bool usesState(const Equation &equation) {
  return equation.lhs->usesState() || equation.rhs->usesState();
}

bool applies(const Equation &equation) {
  constexpr unsigned beyondPaths = HasEffectfulOperation | HasNestedEffect;
  const bool usesExceptions = equation.lhs->usesExceptions() || equation.rhs->usesExceptions();
  return !equation.lhs->has(beyondPaths) && !equation.rhs->has(beyondPaths) &&
         !holdsLoop(equation) && !(usesExceptions && usesState(equation));
}

Consequences consequences(Logic &logic, Theorem given) {
  if (given->lhs == given->rhs)
    return {};
  return usesState(given->equation()) ? stateConsequences(logic, given)
                                      : exceptionConsequences(logic, given);
}

MaybeProof derive(Logic &logic, const Equation &goal, PureProver prover) {
  if (goal.lhs == goal.rhs)
    return logic.as(goal.relation, logic.kernel.reflexive(goal.lhs));
  return usesState(goal) ? deriveWithState(logic, goal, prover)
                         : deriveWithExceptions(logic, goal, prover);
}

} // namespace

const Reducer pathReducer = {applies, consequences, derive};

bool suitsPathReducer(const Context &context, const Equation &equation) {
  constexpr size_t manyNames = 32;
  const auto &[lhs, rhs, relation] = equation;
  if (coversIncoming(relation) && (lhs->isCatcher() || rhs->isCatcher()) &&
      context.signature().exceptions.size() > manyNames)
    return false;
  if (coversFinalState(relation) && (lhs->isModifier() || rhs->isModifier()) &&
      context.signature().locations.size() > manyNames)
    return false;
  return applies(equation);
}

} // namespace excc
