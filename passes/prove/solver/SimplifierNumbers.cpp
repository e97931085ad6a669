// The normal forms of sums and comparisons.
#include "passes/prove/solver/Simplifier.h"

namespace excc::smt {

LinearSum sumFor(Term number) {
  Lineariser total;
  total.add(number, 1);
  return total.take();
}

LinearSum differenceOf(Term left, Term right) {
  Lineariser total;
  total.add(left, 1);
  total.add(right, -1);
  return total.take();
}

static bool allHaveSign(const LinearSum &sum, int sign) {
  return llvm::all_of(sum.summands,
                      [&](const auto &part) { return sgn(part.coefficient) == sign; });
}

/// Divides the coefficients by what they share with `common`, so that the first is positive.
static Integer divideOut(LinearSum &sum, Integer common) {
  for (const auto &part : sum.summands)
    common = gcd(common, part.coefficient);
  common *= sgn(sum.summands.front().coefficient);
  for (auto &part : sum.summands)
    part.coefficient /= common;
  return common;
}

Term Simplifier::termOf(const LinearSum &sum, int sign) {
  auto numeral = [&](const Integer &value) {
    return context.compose(context.number(abs(value)), values.unit());
  };
  Term total = nullptr;
  auto add = [&](Term part) {
    total = total ? operate(context, Operator::Add, total, part) : part;
  };
  for (const auto &[variable, coefficient] : sum.summands)
    if (sgn(coefficient) == sign)
      add(coefficient == sign
              ? variable
              : operate(context, Operator::Multiply, numeral(coefficient), variable));
  if (sgn(sum.constant) == sign)
    add(numeral(sum.constant));
  return total ? total : numeral(0);
}

const Comparison &Simplifier::comparisonOf(Term test) {
  if (const auto known = comparisons.find(test); known != comparisons.end())
    return known->second;
  LinearSum sum = differenceOf(test->inner()->left(), test->inner()->right());
  const Integer bound = -std::exchange(sum.constant, 0);
  const std::pair<Term, Term> sides{termOf(sum), termOf(sum, -1)};
  return comparisons[test] = {&forms.try_emplace(sides, std::move(sum)).first->second, bound};
}

Combination Simplifier::NormalSum::rewritesTimes(const Integer &factor) const {
  Combination scaled = rewrites;
  for (Weighted &rewrite : scaled)
    rewrite.multiplier *= factor;
  return scaled;
}

Simplifier::NormalSum Simplifier::normalise(Lineariser &raw, Term variable,
                                            const ProvedValue &image) {
  NormalSum result{raw.take(), {}};
  logic.budget.spend(result.sum.summands.size());
  bool changed = false;
  for (auto &[term, coefficient] : result.sum.summands) {
    const ProvedValue normal = term == variable ? image : simplify(term);
    if (normal.proof)
      result.rewrites.push_back({normal.proof, coefficient});
    changed |= std::exchange(term, normal.value) != normal.value;
  }
  if (changed) {
    raw.addConstant(result.sum.constant);
    for (const auto &[term, coefficient] : result.sum.summands)
      raw.add(term, coefficient);
    result.sum = raw.take();
  }
  return result;
}

ProvedValue Simplifier::addUp(Term value) {
  Lineariser raw;
  raw.add(value, 1);
  const NormalSum normal = normalise(raw);
  Term result = termOf(normal.sum);
  return {result, equalSums(values, value, result, normal.rewritesTimes(-1))};
}

/// An operation that is not linear, on normal operands.
ProvedValue Simplifier::calculation(Term applied) {
  Term left = applied->inner()->left();
  Term right = applied->inner()->right();
  if (isNumeral(left) && isNumeral(right))
    return values.apply(applied->outer(), applied->inner());
  if (!isOperation(applied, Operator::Subtract) ||
      !isInjection(simplify(operate(context, Operator::LessOrEqual, right, left)).value))
    return {applied};
  Theorem definition = logic.kernel.define(applied);
  const ProvedValue larger = continueFrom({definition->rhs, values.proving ? definition : nullptr});
  Term result = termOf(differenceOf(larger.value, right));
  return {result, equalSums(values, applied, result, {{larger.proof, -1}})};
}

/// `if c then s + 1 else s` becomes `s + (if c then 1 else 0)`. Then the order of such steps no
/// longer matters, where a search would have to try all their outcomes.
std::optional<Merged> Simplifier::factorOut(const Fork &fork, Term whenTrue, Term whenFalse) {
  // Each step costs as much as the sum is long, so a longer one is left to start anew.
  constexpr size_t longestSum = 512;
  const LinearSum change = differenceOf(whenTrue, whenFalse);
  Term gain = termOf(change);
  if (gain == whenTrue)
    return std::nullopt;
  Term rest = context.ifThenElse(fork.test, gain, termOf(change, -1));
  Lineariser total;
  total.add(whenTrue, 1);
  total.add(gain, -1);
  total.add(rest, 1);
  const LinearSum sum = total.take();
  logic.budget.spend(sum.summands.size());
  if (sum.summands.size() > longestSum)
    return std::nullopt;
  normalForms.try_emplace(rest, ProvedValue{rest});
  Merged merged{termOf(sum), {}};
  for (size_t side : {0, 1})
    merged.proofs[side] = equalSums(values, merged.value, side == 0 ? whenTrue : whenFalse,
                                    {{branch(rest, side == 0, fork.guards[side]).proof, -1}});
  return merged;
}

/// `test === outcome`, because the opposite, with this multiplier, contradicts the facts.
ProvedValue Simplifier::decided(Term test, bool outcome, const Integer &multiplier,
                                Combination facts) {
  if (!values.proving)
    return {values.constant(outcome)};
  facts.push_back({suppose(values, test, !outcome), multiplier});
  return {values.constant(outcome),
          byContradiction(values, test, outcome, byFarkas(values, std::move(facts)))};
}

ProvedValue Simplifier::compare(Term test, Term variable, const ProvedValue &image) {
  const Operator op = test->outer()->arithmetic();
  const int sign = op == Operator::Greater || op == Operator::GreaterOrEqual ? -1 : 1;
  Lineariser raw;
  raw.add(test->inner()->left(), sign);
  raw.add(test->inner()->right(), -sign);
  if (op == Operator::Less || op == Operator::Greater)
    raw.addConstant(1);
  return op == Operator::Equal ? compareForEquality(test, normalise(raw, variable, image))
                               : compareForOrder(test, normalise(raw, variable, image));
}

/// The test holds where `difference` is zero.
ProvedValue Simplifier::compareForEquality(Term test, NormalSum difference) {
  LinearSum &sum = difference.sum;
  const int sign = sgn(sum.constant);
  if (sign == 0 && sum.summands.empty())
    return decided(test, true, 1, difference.rewritesTimes(-1));
  if (sign != 0 && allHaveSign(sum, sign))
    return decided(test, false, -sign, difference.rewritesTimes(sign));
  const Integer divisor = divideOut(sum, sum.constant);
  sum.constant /= divisor;
  Term left = termOf(sum);
  Term atom = operate(context, Operator::Equal, left, termOf(sum, -1));
  const ProvedValue result = byCases(test, atom, [&](bool outcome, Theorem assumed) {
    Combination facts = difference.rewritesTimes(-1);
    facts.push_back({assumed, -divisor});
    return decided(test, outcome, 1, std::move(facts));
  });
  if (sign != 0 || !allHaveSign(sum, 1))
    return result;
  // `x == 0` is `x <= 0`.
  const ProvedValue bound = byDefinition(atom);
  return {bound.value, logic.chain(result.proof, bound.proof)};
}

/// The test holds where `excess` is at most zero.
ProvedValue Simplifier::compareForOrder(Term test, NormalSum excess) {
  LinearSum &sum = excess.sum;
  auto rewritesFor = [&](bool outcome) { return excess.rewritesTimes(outcome ? -1 : 1); };
  if (const bool holds = sum.constant <= 0; allHaveSign(sum, holds ? -1 : 1))
    return decided(test, holds, 1, rewritesFor(holds));
  const Integer divisor = divideOut(sum, 0);
  const Integer scale = abs(divisor);
  const bool isNegated = divisor < 0;
  // Between integers, the bound can be rounded.
  mpz_cdiv_q(sum.constant.get_mpz_t(), sum.constant.get_mpz_t(), scale.get_mpz_t());
  if (isNegated)
    sum.constant = 1 - sum.constant;
  Term left = termOf(sum);
  Term atom = operate(context, Operator::LessOrEqual, left, termOf(sum, -1));
  return byCases(test, atom, [&](bool outcome, Theorem assumed) {
    Combination facts = rewritesFor(outcome != isNegated);
    facts.push_back({assumed, scale});
    return decided(test, outcome != isNegated, 1, std::move(facts));
  });
}

} // namespace excc::smt
