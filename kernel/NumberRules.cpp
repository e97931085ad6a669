// The rules for numbers: closed arithmetic, `==`, and facts taken from the solver.
#include "kernel/Kernel.h"

#include "llvm/ADT/DenseSet.h"

namespace excc {
namespace {

bool isOperatorOnPair(Term term) {
  return endsIn(term, Kind::Arithmetic) && term->inner()->is(Kind::Pair);
}

/// Whether `term` is a formula in numerals, operators and components of its argument.
bool isArithmetical(Term term) {
  llvm::SmallVector<Term, 16> pending{term};
  llvm::DenseSet<Term> seen;
  while (!pending.empty()) {
    Term next = pending.pop_back_val();
    if (!seen.insert(next).second || next->is(Kind::Id))
      continue;
    if (!next->is(Kind::Compose))
      return false;
    Term outer = next->outer();
    Term inner = next->inner();
    if (isOperatorOnPair(next))
      pending.append({inner->left(), inner->right()});
    else if (llvm::is_contained(std::array{Kind::Succ, Kind::Pred, Kind::First, Kind::Second},
                                outer->kind))
      pending.push_back(inner);
    else if (!outer->is(Kind::Number) || !inner->is(Kind::Terminal))
      return false;
  }
  return true;
}

bool holdsOnlyNumbers(Type type) {
  llvm::SmallVector<Type, 16> pending{type};
  while (!pending.empty()) {
    Type next = pending.pop_back_val();
    if (next->is(TypeKind::Product))
      pending.append({next->left, next->right});
    else if (!next->is(TypeKind::Nat))
      return false;
  }
  return true;
}

} // namespace

Theorem Kernel::trust(llvm::ArrayRef<Term> guards) {
  require(!guards.empty() && holdsOnlyNumbers(guards.front()->source),
          "a trusted fact must be about numbers");
  Type numbers = guards.front()->source;
  Term isTrue = constant(true, numbers);
  Term isFalse = constant(false, numbers);
  for (Term guard : guards)
    require(guard->is(Kind::Pair) && (guard->right() == isTrue || guard->right() == isFalse) &&
                isOperatorOnPair(guard->left()) && guard->left()->target->isBool() &&
                isArithmetical(guard->left()),
            "a trusted fact must be made of comparisons");
  llvm::SmallVector<Term, 8> sorted(guards.begin(), guards.end());
  return conclude(Rule::Trust, {isTrue, isFalse}, {}, guards, keep(sorted));
}

Theorem Kernel::compute(Term closed) {
  require(closed->is(Kind::Compose), "the term must apply an operator to numerals");
  Term function = closed->outer();
  Term argument = closed->inner();
  if (argument->is(Kind::Number) && (function->is(Kind::Succ) || function->is(Kind::Pred))) {
    const Operator op = function->is(Kind::Succ) ? Operator::Add : Operator::Subtract;
    return law(Rule::Compute, closed, context.number(calculate(op, argument->number(), 1)),
               {closed});
  }
  require(isOperatorOnPair(closed) && argument->left()->is(Kind::Number) &&
              argument->right()->is(Kind::Number),
          "the term must apply an operator to numerals");
  const Operator op = function->arithmetic();
  const Natural value = calculate(op, argument->left()->number(), argument->right()->number());
  return law(Rule::Compute, closed,
             isComparison(op) ? context.truth(value != 0) : context.number(value), {closed});
}

Theorem Kernel::equalNumbers(Theorem comparison) {
  Term test = comparison->lhs;
  require(comparison->relation == Relation::Strong && test->isPure() && test->is(Kind::Compose) &&
              test->inner()->is(Kind::Pair) &&
              test->outer() == context.equality(test->inner()->left()->target) &&
              comparison->rhs == constant(true, test->source),
          "the premise must say that '==' holds of two pure terms");
  return conclude(Rule::EqualNumbers, {test->inner()->left(), test->inner()->right()}, {comparison},
                  {}, comparison->guards());
}

} // namespace excc
