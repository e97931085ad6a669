#include "passes/prove/solver/Explainer.h"

#include "support/Stack.h"

namespace excc {

/// A projection or an Observer, applied.
static bool isElimination(Term value) {
  return endsIn(value, Kind::First) || endsIn(value, Kind::Second) || endsIn(value, Kind::Copair);
}

bool Explainer::isDecision(Term test, Term outcome) {
  const Level level = valuation.trail.levelOfTest(test);
  return level != 0 && values.constant(valuation.trail.at(level).outcome) == outcome;
}

/// A fact of level 0 holds on every path, so as a guard it would only be carried along.
bool Explainer::staysGuard(Term one, Term other, Level level) {
  return (level > 0 && level < from) || isDecision(one, other);
}

Theorem Explainer::close(Theorem theorem) {
  if (!theorem)
    return nullptr;
  for (Term guard : theorem->guards()) {
    Term one = guard->left();
    Term other = guard->right();
    if (!staysGuard(one, other, valuation.holds(one, other).value()))
      theorem = logic.kernel.cut(logic.orReflexive(equal(one, other), one), theorem);
  }
  return theorem;
}

Theorem Explainer::equal(Term one, Term other) {
  if (one == other)
    return nullptr;
  if (Theorem known = explained.lookup({one, other}))
    return known;
  const Level level = valuation.holds(one, other).value();
  if (staysGuard(one, other, level)) {
    Theorem assumed = assume(one, other);
    return explained[{one, other}] = assumed;
  }
  auto &proofs = level == 0 ? valuation.unconditional : explained;
  if (Theorem known = proofs.lookup({one, other}))
    return known;
  Theorem proof = withStack([&] { return explain(one, other); });
  return proofs[{one, other}] = proof;
}

/// By as few different guards as it can: one for two equal calls, whichever parts are used, and
/// one for a test, however many joins it settles. A joined test stays as it is, since many paths
/// give it this outcome.
Theorem Explainer::assume(Term one, Term other) {
  const std::optional<size_t> hop = valuation.findHop(one, other);
  if (hop == 0 && one->is(Kind::If) && !isOutcome(other))
    return explainStep(one);
  if (hop || isDecision(one, other))
    return logic.kernel.guard(one, other);
  if (isElimination(one) && other->is(Kind::Compose) && one->outer() == other->outer() &&
      valuation.hops(one).empty() && valuation.hops(other).empty() &&
      valuation.ground(one).term == valuation.ground(other).term)
    return withStack([&] { return byOperands(one, other); });
  return one->id < other->id ? logic.kernel.guard(one, other) : logic.flip(equal(other, one));
}

Theorem Explainer::explain(Term one, Term other) {
  if (const std::optional<size_t> index = valuation.findHop(one, other);
      index && !(isOutcome(other) && looksIntoRecentJoin(one)))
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

/// Whether `value` is a part of something that was resolved at this level.
bool Explainer::looksIntoRecentJoin(Term value) {
  if (!isElimination(value))
    return false;
  const llvm::ArrayRef<Hop> hops = valuation.hops(value->inner());
  return from > 0 && !hops.empty() && hops.back().stamp.level >= from;
}

/// All the way that was known below this level, or else one step. Going further would pass the
/// values at which the two programs' paths meet.
Theorem Explainer::towardsHead(Term value) {
  if (looksIntoRecentJoin(value))
    return logic.inside(value->outer(), withStack([&] { return towardsHead(value->inner()); }));
  Term known = valuation.furthestBelow(value, from);
  return equal(value, known ? known : valuation.hops(value).front().target);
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
