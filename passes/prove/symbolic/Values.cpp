// Applying a pure term to a value. ValueParts.cpp takes values apart; ValueMerging.cpp joins them.
#include "passes/prove/symbolic/Values.h"

#include "support/Stack.h"

#include "llvm/Support/SaveAndRestore.h"

namespace excc {

Values::Values(Logic &logic, Type inputType)
    : logic(logic), context(logic.context), kernel(logic.kernel),
      inputValue(inputType->is(TypeKind::Unit) ? context.terminal(inputType)
                                               : context.id(inputType)),
      unitValue(context.terminal(inputType)), trueValue(logic.constant(true, inputType)),
      falseValue(logic.constant(false, inputType)) {}

Term Values::inject(Type sum, bool onLeft, Term payload) {
  return context.compose(onLeft ? context.inl(sum) : context.inr(sum), payload);
}

Term Values::equality(Term one, Term other) {
  Term operands = context.pair(one, other);
  return context.compose(context.arithmetic(Operator::Equal), operands);
}

ProvedValue Values::normalise(Term pure) {
  const ProvedValue result = apply(pure, input());
  Theorem toInput = input()->is(Kind::Id) ? nullptr : kernel.unit(context.id(pure->source));
  return {result.value, logic.chain({logic.flip(kernel.idBefore(pure)), logic.inside(pure, toInput),
                                     result.proof})};
}

ProvedValue Values::run(Term program, Term value, bool shared) {
  const llvm::SaveAndRestore<bool> inProgram(isInProgram, true);
  return apply(program, value, shared);
}

ProvedValue Values::apply(Term pure, Term value, bool shared) {
  if (pure->target->is(TypeKind::Unit))
    return {unit(), proving ? kernel.unit(context.compose(pure, value)) : nullptr};
  constexpr uint32_t quickerThanLookUp = 8;
  if (!pure->is(Kind::Reference) && !(shared && pure->size > quickerThanLookUp))
    return withStack([&] { return evaluate(pure, value, shared); });
  if (auto known = applications.find({pure, value}); known != applications.end())
    return known->second;
  const ProvedValue result = withStack([&] { return evaluate(pure, value, shared); });
  return applications[{pure, value}] = result;
}

ProvedValue Values::evaluate(Term pure, Term value, bool shared) {
  switch (pure->kind) {
  case Kind::Id:
    return {value, proving ? kernel.idAfter(value) : nullptr};
  case Kind::Compose: {
    const ProvedValue inner = apply(pure->inner(), value, shared);
    const ProvedValue outer = apply(pure->outer(), inner.value, shared);
    if (!proving)
      return outer;
    return {outer.value, logic.chain({kernel.associate(pure->outer(), pure->inner(), value),
                                      logic.inside(pure->outer(), inner.proof), outer.proof})};
  }
  case Kind::Reference: {
    const ProvedValue body = apply(pure->definition()->body, value, shared);
    if (!proving)
      return body;
    return {body.value, logic.chain(logic.applied(kernel.unfold(pure), value), body.proof)};
  }
  case Kind::At: {
    assert(!proving && "no rule speaks of source lines");
    const ProvedValue body = apply(pure->body(), value, shared);
    onMark(pure, body.value);
    return body;
  }
  case Kind::Pair:
    return applyPair(pure, value, shared);
  case Kind::First:
    if (value->is(Kind::Pair))
      return {value->left(), proving ? kernel.first(value) : nullptr};
    break;
  case Kind::Second:
    if (value->is(Kind::Pair))
      return {value->right(), proving ? kernel.second(value) : nullptr};
    break;
  case Kind::Succ:
  case Kind::Pred:
  case Kind::Arithmetic:
    return applyArithmetic(pure, value);
  case Kind::Copair:
    return applyCopair(pure, value, shared);
  case Kind::Dist:
    return applyDist(pure, value);
  case Kind::If:
    return applyConditional(pure, value, shared);
  default:
    break;
  }
  return {context.compose(pure, value)};
}

ProvedValue Values::applyPair(Term pair, Term value, bool shared) {
  const ProvedValue left = apply(pair->left(), value, shared);
  const ProvedValue right = apply(pair->right(), value, shared);
  if (!proving)
    return {context.pair(left.value, right.value)};
  Theorem spread = kernel.pairSubstitute(pair, value);
  return {context.pair(left.value, right.value),
          logic.chain(spread, logic.inPair(spread->rhs->left(), left.proof, spread->rhs->right(),
                                           right.proof))};
}

ProvedValue Values::applyArithmetic(Term function, Term value) {
  const bool isBinary = function->is(Kind::Arithmetic);
  Term operands = isBinary ? paired(value) : value;
  const ProvedValue unfolded{context.compose(function, operands),
                             isBinary ? logic.inside(function, asPair(value)) : nullptr};
  if (isBinary ? !isNumeral(operands->left()) || !isNumeral(operands->right()) : !isNumeral(value))
    return unfolded;
  Term numerals = isBinary ? context.pair(operands->left()->outer(), operands->right()->outer())
                           : value->outer();
  Theorem computed = kernel.compute(context.compose(function, numerals));
  if (foldsBelow && computed->rhs->is(Kind::Number) && computed->rhs->number() >= *foldsBelow)
    return unfolded;
  if (!proving)
    return {context.compose(computed->rhs, unit())};
  Theorem gathered = isBinary ? logic.flip(kernel.pairSubstitute(numerals, unit())) : nullptr;
  Theorem proof = logic.chain({logic.inside(function, gathered), logic.atHead(computed, unit())});
  return {proof->rhs, proof};
}

ProvedValue Values::rejoin(const Fork &fork, const std::array<ProvedValue, 2> &arms,
                           const Merged &merged) {
  if (!proving)
    return {merged.value};
  auto closed = [&](size_t arm) {
    return logic.chain(arms[arm].proof, logic.flip(merged.proofs[arm]));
  };
  Theorem whenTrue = closed(0);
  return {merged.value, kernel.cases(fork.test, whenTrue, closed(1))};
}

/// Runs `arm(onLeft, payload, sum === its injection)` on each side that `sum` can take.
template <class Arm> ProvedValue Values::onSides(Term sum, const Arm &arm) {
  const Alternatives sides = alternatives(sum);
  if (!sides.test) {
    const bool onLeft = sides.left != nullptr;
    return arm(onLeft, sides.payload(onLeft), asInjection(sum, onLeft, nullptr));
  }
  const Fork split = fork(sides.test);
  const auto arms = bothOutcomes([&](bool onLeft) {
    return arm(onLeft, sides.payload(onLeft), asInjection(sum, onLeft, split.assuming(onLeft)));
  });
  return rejoin(split, arms, merge(split, arms[0].value, arms[1].value));
}

ProvedValue Values::applyCopair(Term copair, Term value, bool shared) {
  Type sum = copair->source;
  Observer observer = observerKind(copair);
  // Our own Left and Right are used only on their side of the sum, but a program's on either.
  if (isInProgram && observer != Observer::IsLeft)
    observer = Observer::None;
  const bool settledByType = !sum->left->inhabited || !sum->right->inhabited;
  if (observer != Observer::None && !isInjection(value) &&
      !(observer == Observer::IsLeft && settledByType))
    return {context.compose(copair, value)};
  return onSides(value, [&](bool onLeft, Term payload, Theorem injected) -> ProvedValue {
    const ProvedValue result = apply(onLeft ? copair->left() : copair->right(), payload, shared);
    if (!proving)
      return result;
    Theorem chosen = onLeft ? kernel.copairLeft(copair) : kernel.copairRight(copair);
    return {result.value, logic.chain({logic.inside(copair, injected),
                                       logic.atHead(chosen, payload), result.proof})};
  });
}

ProvedValue Values::applyDist(Term dist, Term value) {
  return onSides(component(value, false), [&](bool onLeft, Term payload, Theorem injected) {
    return distribute(dist, value, onLeft, payload, injected);
  });
}

ProvedValue Values::distribute(Term dist, Term value, bool onLeft, Term payload, Theorem injected) {
  Term pair = paired(value);
  if (!proving)
    return {inject(dist->target, onLeft, context.pair(pair->left(), payload))};
  Theorem opened =
      logic.chain({asPair(value), logic.inPair(pair->left(), nullptr, pair->right(), injected)});
  Theorem proof =
      logic.chain(logic.inside(dist, opened), kernel.distribute(resultOf(opened, value)));
  return {proof->rhs, proof};
}

ProvedValue Values::applyConditional(Term conditional, Term value, bool shared) {
  const ProvedValue test = apply(conditional->condition(), value, shared);
  auto arm = [&](bool outcome, Theorem settled) -> ProvedValue {
    if (!proving)
      return apply(outcome ? conditional->whenTrue() : conditional->whenFalse(), value, shared);
    Term assumed = logic.constant(outcome, conditional->source);
    Theorem chosen = kernel.choose(conditional, kernel.guard(conditional->condition(), assumed));
    const ProvedValue result = apply(chosen->rhs, value, shared);
    Theorem guardHolds =
        logic.chain({test.proof, settled, logic.flip(apply(assumed, value).proof)});
    return {result.value,
            logic.chain(kernel.cut(guardHolds, kernel.substitute(chosen, value)), result.proof)};
  };
  if (isInjection(test.value))
    return arm(test.value == constant(true), nullptr);
  const Fork split = fork(test.value);
  const auto arms =
      bothOutcomes([&](bool outcome) { return arm(outcome, split.assuming(outcome)); });
  return rejoin(split, arms, mergeWhole(split, arms[0].value, arms[1].value));
}

Theorem Values::instantiate(Theorem theorem, Term value) {
  const llvm::SaveAndRestore<bool> inLemma(isInProgram, false);
  Theorem instance = kernel.substitute(theorem, value);
  for (Term guard : theorem->guards()) {
    const ProvedValue left = apply(guard->left(), value, true);
    const ProvedValue right = apply(guard->right(), value, true);
    Theorem evaluated = left.value == right.value ? nullptr : kernel.guard(left.value, right.value);
    instance =
        kernel.cut(logic.orReflexive(logic.chain({left.proof, evaluated, logic.flip(right.proof)}),
                                     left.value),
                   instance);
  }
  return logic.chain({logic.flip(apply(theorem->lhs, value, true).proof), instance,
                      apply(theorem->rhs, value, true).proof});
}

} // namespace excc
