// Bottom-up rewriting with hash-consing. SimplifierNumbers.cpp has the rules for numbers.
#include "passes/prove/solver/Simplifier.h"

#include "support/Stack.h"

#include <cassert>

namespace excc::smt {

Simplifier::Simplifier(Logic &logic, Type inputType)
    : values(logic, inputType), logic(logic), context(logic.context) {
  values.proving = false;
}

// A proof is made by taking the same step again, on the normal forms that were found without one.
ProvedValue Simplifier::simplify(Term value) {
  const ProvedValue known = normalForms.lookup(value);
  if (known.value && (!values.proving || known.value == value))
    return {known.value};
  if (known.proof)
    return known;
  logic.budget.spend();
  ProvedValue result = withStack([&] { return rewrite(value); });
  assert((!known.value || known.value == result.value) && "rewriting must be deterministic");
  if (result.value == value)
    result.proof = nullptr;
  normalForms[value] = result;
  normalForms.try_emplace(result.value, ProvedValue{result.value});
  return result;
}

ProvedValue Simplifier::continueFrom(const ProvedValue &step) {
  const ProvedValue rest = simplify(step.value);
  return {rest.value, logic.chain(step.proof, rest.proof)};
}

ProvedValue Simplifier::byDefinition(Term applied) {
  Theorem definition = logic.kernel.define(applied);
  return continueFrom({definition->rhs, values.proving ? definition : nullptr});
}

ProvedValue Simplifier::rewrite(Term value) {
  if (value->is(Kind::Pair)) {
    const ProvedValue left = simplify(value->left());
    const ProvedValue right = simplify(value->right());
    return {context.pair(left.value, right.value),
            logic.inPair(left.value, left.proof, right.value, right.proof)};
  }
  if (value->is(Kind::If))
    return conditional(value);
  if (!value->is(Kind::Compose) || isNumeral(value))
    return {value};
  if (isLinearOperation(value))
    return addUp(value);
  if (endsIn(value, Kind::Pred) || isOperation(value, Operator::NotEqual))
    return byDefinition(value);
  if (endsIn(value, Kind::Arithmetic) && value->target->isBool())
    return compare(value);

  const ProvedValue argument = simplify(value->inner());
  if (argument.value != value->inner())
    return continueFrom({context.compose(value->outer(), argument.value),
                         logic.inside(value->outer(), argument.proof)});
  if (endsIn(value, Kind::Arithmetic))
    return calculation(value);
  if (endsIn(value, Kind::Same))
    return equate(value);
  return isCall(value) || isInjection(value) ? ProvedValue{value} : project(value);
}

Term Simplifier::positive(Term test) const {
  const bool isNegation = test->is(Kind::If) && test->whenTrue() == values.constant(false) &&
                          test->whenFalse() == values.constant(true);
  return isNegation ? test->condition() : test;
}

ProvedValue Simplifier::branch(Term conditional, bool outcome, Theorem settled) {
  return {outcome ? conditional->whenTrue() : conditional->whenFalse(),
          values.proving ? logic.kernel.choose(conditional,
                                               logic.orReflexive(settled, conditional->condition()))
                         : nullptr};
}

ProvedValue Simplifier::settle(Term value, Term test, bool outcome, Theorem assumed) {
  if (value == test)
    return {values.constant(outcome), assumed};
  if (value->is(Kind::If) && value->condition() == test)
    return branch(value, outcome, assumed);
  return {value};
}

/// `arm` gives the normal form of `whole` for each outcome of `test`.
ProvedValue Simplifier::byCases(Term whole, Term test, Arm arm) {
  const Fork fork = values.fork(test);
  std::array<ProvedValue, 2> arms{};
  for (size_t side : {0, 1}) {
    const ProvedValue reached = arm(side == 0, fork.guards[side]);
    arms[side] = settle(reached.value, test, side == 0, fork.guards[side]);
    arms[side].proof = logic.chain(reached.proof, arms[side].proof);
  }
  const Merged merged = merge(fork, arms[0].value, arms[1].value);
  if (!values.proving)
    return {merged.value};
  auto closed = [&](size_t side) {
    return logic.orReflexive(logic.chain(arms[side].proof, logic.flip(merged.proofs[side])), whole);
  };
  Theorem whenTrue = closed(0);
  return {merged.value, logic.kernel.cases(test, whenTrue, closed(1))};
}

Merged Simplifier::merge(const Fork &fork, Term whenTrue, Term whenFalse) {
  if (whenTrue == whenFalse)
    return {whenTrue, {}};
  if (whenTrue == values.constant(true) && whenFalse == values.constant(false))
    return {fork.test, fork.guards};
  if (isLinearOperation(whenTrue) || isLinearOperation(whenFalse))
    if (const std::optional<Merged> factored = factorOut(fork, whenTrue, whenFalse))
      return *factored;
  Term value = context.ifThenElse(fork.test, whenTrue, whenFalse);
  return {value,
          {branch(value, true, fork.guards[0]).proof, branch(value, false, fork.guards[1]).proof}};
}

ProvedValue Simplifier::conditional(Term value) {
  const ProvedValue condition = simplify(value->condition());
  auto taking = [&](const ProvedValue &settled) {
    return continueFrom(branch(value, settled.value == values.constant(true),
                               logic.chain(condition.proof, settled.proof)));
  };
  if (isInjection(condition.value))
    return taking({condition.value});
  Term test = positive(condition.value);
  return byCases(value, test, [&](bool outcome, Theorem assumed) {
    return taking(settle(condition.value, test, outcome, assumed));
  });
}

/// A projection or an Observer, applied to a normal value.
ProvedValue Simplifier::project(Term applied) {
  Term function = applied->outer();
  Term whole = applied->inner();
  auto appliedTo = [&](const ProvedValue &known) {
    return continueFrom(
        {context.compose(function, known.value), logic.inside(function, known.proof)});
  };
  // On a Bool, that can only be IsLeft, which changes nothing.
  if (whole->target->isBool() && !isInjection(whole)) {
    if (!values.proving)
      return {whole};
    const Fork fork = values.fork(whole);
    auto closed = [&](Theorem assumed) {
      return logic.chain(appliedTo({assumed->rhs, assumed}).proof, logic.flip(assumed));
    };
    Theorem whenTrue = closed(fork.guards[0]);
    return {whole, logic.kernel.cases(whole, whenTrue, closed(fork.guards[1]))};
  }
  if (whole->is(Kind::If))
    return byCases(applied, whole->condition(), [&](bool outcome, Theorem assumed) {
      return appliedTo(branch(whole, outcome, assumed));
    });
  projected.insert(whole);
  return values.apply(function, whole);
}

/// Same, applied to two normal values.
ProvedValue Simplifier::equate(Term applied) {
  Term one = applied->inner()->left();
  Term other = applied->inner()->right();
  auto both = [&](Kind kind) { return one->is(kind) && other->is(kind); };
  if (one == other || both(Kind::Pair) || (isInjection(one) && isInjection(other)))
    return byDefinition(applied);
  return {applied};
}

ProvedValue Simplifier::substitute(Term atom, Term operand, const ProvedValue &replacement) {
  if (atom == operand)
    return continueFrom(replacement);
  if (endsIn(atom, Kind::Arithmetic))
    return compare(atom, operand, continueFrom(replacement));
  auto image = [&](Term side) { return side == operand ? replacement : ProvedValue{side}; };
  const ProvedValue left = image(atom->inner()->left());
  const ProvedValue right = image(atom->inner()->right());
  return continueFrom({equalityTest(context, left.value, right.value),
                       logic.inside(atom->outer(), logic.inPair(left.value, left.proof, right.value,
                                                                right.proof))});
}

} // namespace excc::smt
