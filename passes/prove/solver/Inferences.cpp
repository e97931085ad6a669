#include "passes/prove/solver/Inferences.h"

namespace excc::smt {

Term operate(Context &context, Operator op, Term left, Term right) {
  Term operands = context.pair(left, right);
  return context.compose(context.arithmetic(op), operands);
}

Term equalityTest(Context &context, Term one, Term other) {
  Term operands = context.pair(one, other);
  return context.compose(context.equality(one->target), operands);
}

Theorem suppose(Values &values, Term test, bool outcome) {
  return values.proving ? values.logic.kernel.guard(test, values.constant(outcome)) : nullptr;
}

Theorem byContradiction(Values &values, Term test, bool outcome, Theorem contradiction) {
  if (!values.proving)
    return nullptr;
  Kernel &kernel = values.logic.kernel;
  Theorem given = suppose(values, test, outcome);
  Theorem absurd = kernel.exceptionEq1(kernel.absurd(contradiction, test, given->rhs));
  return outcome ? kernel.cases(test, given, absurd) : kernel.cases(test, absurd, given);
}

Theorem bothWays(Values &values, Theorem settled, Theorem opposite) {
  Theorem clash = values.logic.chain(values.logic.flip(settled), opposite);
  return !clash || clash->lhs == values.constant(true) ? clash : values.logic.flip(clash);
}

Theorem byFarkas(Values &values, Combination facts) {
  if (!values.proving)
    return nullptr;
  Kernel &kernel = values.logic.kernel;
  // A disequality cannot be turned round, but the equations that go with it can.
  int sign = 1;
  for (Weighted &premise : facts) {
    if (!isOperation(premise.fact->lhs, Operator::Equal))
      continue;
    if (premise.fact->rhs == values.constant(true))
      premise.fact = kernel.equalNumbers(premise.fact);
    else
      sign = sgn(premise.multiplier);
  }
  llvm::SmallVector<Theorem, 8> premises;
  llvm::SmallVector<Term, 8> multipliers;
  for (const auto &[fact, multiplier] : facts) {
    premises.push_back(sgn(multiplier) == sign ? fact : kernel.symmetric(fact));
    multipliers.push_back(values.logic.context.number(abs(multiplier)));
  }
  values.logic.budget.spend(facts.size());
  return kernel.linear(premises, multipliers);
}

Theorem equalSums(Values &values, Term one, Term other, Combination equations) {
  if (!values.proving || one == other)
    return nullptr;
  Term test = equalityTest(values.logic.context, one, other);
  equations.push_back({suppose(values, test, false), 1});
  return values.logic.kernel.equalNumbers(
      byContradiction(values, test, true, byFarkas(values, std::move(equations))));
}

} // namespace excc::smt
