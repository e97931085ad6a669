#include "passes/decide/Explainer.h"

#include "ir/Stack.h"

namespace excc {

bool Explainer::isDecision(Term test, Term outcome) {
  if (!test->is(Kind::Compose) || observerKind(test->outer()) != Observer::IsLeft)
    return false;
  const Level level = valuation.trail.levelOf(valuation.knownGround(test->inner()));
  return level != 0 && valuation.trail.at(level).test == test &&
         values.constant(valuation.trail.at(level).outcome) == outcome;
}

Theorem Explainer::close(Theorem theorem) {
  if (!theorem)
    return nullptr;
  for (Term guard : theorem->guards()) {
    Term one = guard->left();
    Term other = guard->right();
    if (one == other || (valuation.holds(one, other).value() >= from && !isDecision(one, other)))
      theorem = logic.kernel.cut(logic.orReflexive(equal(one, other), one), theorem);
  }
  return theorem;
}

Theorem Explainer::equal(Term one, Term other) {
  if (one == other)
    return nullptr;
  if (Theorem known = explained.lookup({one, other}))
    return known;
  Theorem proof = valuation.holds(one, other).value() < from || isDecision(one, other)
                      ? logic.kernel.guard(one, other)
                      : withStack([&] { return explain(one, other); });
  return explained[{one, other}] = proof;
}

Theorem Explainer::explain(Term one, Term other) {
  if (const std::optional<size_t> index = valuation.findHop(one, other))
    return explainHop(one, *index);
  const Evaluated left = valuation.ground(one);
  const Evaluated right = valuation.ground(other);
  if (left.term != right.term)
    return byParts(one, other);
  const bool leftIsHead = valuation.hops(one).empty();
  const bool rightIsHead = valuation.hops(other).empty();
  // Equal operands are a more general reason than the numerals or the call that they lead to.
  const bool sameFunction =
      (isCalculation(one) || isCall(one)) && other->is(Kind::Compose) &&
      one->outer() == other->outer() &&
      valuation.ground(one->inner()).term == valuation.ground(other->inner()).term;
  if (sameFunction || (leftIsHead && rightIsHead))
    return byOperands(one, other);
  if (!leftIsHead && (rightIsHead || left.level >= from)) {
    Theorem moved = towardsHead(one);
    return logic.chain(moved, equal(moved->rhs, other));
  }
  Theorem moved = towardsHead(other);
  return logic.chain(equal(one, moved->rhs), logic.flip(moved));
}

/// All the way that was known below this level, or else one step. Going further would pass the
/// values at which the two programs' paths meet.
Theorem Explainer::towardsHead(Term value) {
  const llvm::ArrayRef<Hop> hops = valuation.hops(value);
  const Hop *firstRecent =
      llvm::partition_point(hops, [&](const Hop &hop) { return hop.stamp.level < from; });
  return equal(value, (firstRecent == hops.begin() ? firstRecent : firstRecent - 1)->target);
}

Theorem Explainer::explainHop(Term value, size_t index) {
  const Hop hop = valuation.hops(value)[index];
  Term previous = index == 0 ? value : valuation.hops(value)[index - 1].target;
  return logic.chain({equal(value, previous),
                      hop.isShortcut ? equal(previous, hop.target) : explainStep(previous)});
}

Theorem Explainer::explainStep(Term value) {
  const Step step = *valuation.step(value);
  if (value->is(Kind::If))
    return logic.kernel.choose(value,
                               logic.orReflexive(equal(value->condition(), step.via), step.via));
  return logic.chain(
      {logic.inside(value->outer(), equal(value->inner(), step.via)), close(step.proof)});
}

Theorem Explainer::byOperands(Term one, Term other) {
  if (one->is(Kind::Compose))
    return logic.inside(one->outer(), equal(one->inner(), other->inner()));
  Theorem left = equal(one->left(), other->left());
  return logic.inPair(one->left(), left, one->right(), equal(one->right(), other->right()));
}

Theorem Explainer::asInjection(Term sum) {
  const Alternatives sides = values.alternatives(sum);
  Term side = valuation.side(sides).term;
  return values.asInjection(sum, side == values.constant(true),
                            sides.test ? equal(sides.test, side) : nullptr);
}

Theorem Explainer::byParts(Term one, Term other) {
  if (one->target->is(TypeKind::Nat)) {
    Theorem numbers = logic.kernel.equalNumbers(asInjection(valuation.equalityOf(one, other)));
    return numbers->lhs == one ? numbers : logic.flip(numbers);
  }
  auto open = [&](Term value) {
    return value->target->is(TypeKind::Product) ? values.asPair(value) : asInjection(value);
  };
  Theorem left = open(one);
  Theorem right = open(other);
  return logic.chain(
      {left, byOperands(resultOf(left, one), resultOf(right, other)), logic.flip(right)});
}

} // namespace excc
