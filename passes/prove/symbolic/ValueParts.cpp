// Taking values of product and sum types apart.
#include "passes/prove/symbolic/Values.h"

namespace excc {

static bool isConstant(Term term, Kind leaf) {
  return endsIn(term, leaf) && term->inner()->is(Kind::Terminal);
}

Observer observerKind(Term term) {
  if (!term->is(Kind::Copair))
    return Observer::None;
  if (term->left()->is(Kind::Id) && isConstant(term->right(), Kind::Some))
    return Observer::Left;
  if (term->right()->is(Kind::Id) && isConstant(term->left(), Kind::Some))
    return Observer::Right;
  return isConstant(term->left(), Kind::Inl) && isConstant(term->right(), Kind::Inr)
             ? Observer::IsLeft
             : Observer::None;
}

Term Values::observerFor(Observer observer, Type sum) {
  auto filler = [&](Type source, Type target) {
    Term discard = context.terminal(source);
    return context.compose(context.some(target), discard);
  };
  if (observer == Observer::IsLeft) {
    Term onLeft = logic.constant(true, sum->left);
    return context.copair(onLeft, logic.constant(false, sum->right));
  }
  Term kept = context.id(observer == Observer::Left ? sum->left : sum->right);
  return observer == Observer::Left ? context.copair(kept, filler(sum->right, sum->left))
                                    : context.copair(filler(sum->left, sum->right), kept);
}

Term Values::observe(Observer observer, Term sum) {
  Term function = observerFor(observer, sum->target);
  return function->target->is(TypeKind::Unit) ? unit() : context.compose(function, sum);
}

Term Values::component(Term product, bool onLeft) {
  if (product->is(Kind::Pair))
    return onLeft ? product->left() : product->right();
  Term projection = onLeft ? context.first(product->target) : context.second(product->target);
  return projection->target->is(TypeKind::Unit) ? unit() : context.compose(projection, product);
}

Term Values::paired(Term product) {
  if (product->is(Kind::Pair))
    return product;
  Term left = component(product, true);
  return context.pair(left, component(product, false));
}

Theorem Values::asPair(Term product) {
  if (!proving || product->is(Kind::Pair))
    return nullptr;
  Theorem eta = kernel.pairEta(product->target);
  return logic.chain({logic.flip(kernel.idAfter(product)), logic.applied(logic.flip(eta), product),
                      apply(eta->lhs, product).proof});
}

Theorem Values::onBoth(Term function, Theorem equation) {
  return logic.chain({logic.flip(apply(function, equation->lhs).proof),
                      kernel.replace(function, equation), apply(function, equation->rhs).proof});
}

Theorem Values::onComponent(Theorem equation, bool onLeft) {
  Type product = equation->lhs->target;
  return onBoth(onLeft ? context.first(product) : context.second(product), equation);
}

Theorem Values::onPayload(Theorem equation) {
  const Observer side = endsIn(equation->lhs, Kind::Inl) ? Observer::Left : Observer::Right;
  return onBoth(observerFor(side, equation->lhs->target), equation);
}

Theorem Values::contradiction(Theorem equation) {
  return onBoth(observerFor(Observer::IsLeft, equation->lhs->target),
                endsIn(equation->lhs, Kind::Inl) ? equation : logic.flip(equation));
}

Alternatives Values::alternatives(Term sum) {
  if (endsIn(sum, Kind::Inl))
    return {nullptr, sum->inner(), nullptr};
  if (endsIn(sum, Kind::Inr))
    return {nullptr, nullptr, sum->inner()};
  if (isSplitSum(sum))
    return {sum->condition(), sum->whenTrue()->inner(), sum->whenFalse()->inner()};
  Term left = sum->target->left->inhabited ? observe(Observer::Left, sum) : nullptr;
  Term right = sum->target->right->inhabited ? observe(Observer::Right, sum) : nullptr;
  return {left && right ? observe(Observer::IsLeft, sum) : nullptr, left, right};
}

Theorem Values::asInjection(Term sum, bool onLeft, Theorem outcome) {
  if (!proving || isInjection(sum))
    return nullptr;
  if (isSplitSum(sum))
    return kernel.choose(sum, outcome);
  Theorem instance = injections.lookup({sum, onLeft});
  if (!instance) {
    instance = instantiate(injectionLemma(sum->target, onLeft), sum);
    injections[{sum, onLeft}] = instance;
  }
  return outcome && outcome->rule != Rule::Guard ? kernel.cut(outcome, instance) : instance;
}

/// `f === g` for pure terms from a sum, which evaluate alike on each side of it.
Theorem Values::byCases(Term f, Term g) {
  auto onSide = [&](Term injection) {
    Term lhs = context.compose(f, injection);
    Term rhs = context.compose(g, injection);
    if (!injection->source->inhabited)
      return kernel.exceptionEq1(kernel.emptyWeak(lhs, rhs));
    Values side(logic, injection->source);
    return logic.chain({side.normalise(lhs).proof, logic.flip(side.normalise(rhs).proof)});
  };
  Theorem onLeft = onSide(context.inl(f->source));
  return kernel.sumCases(onLeft, onSide(context.inr(f->source)));
}

/// `id === inl . Left` under the guard that IsLeft holds, if it need not; likewise for the right.
Theorem Values::injectionLemma(Type sum, bool onLeft) {
  auto rebuilt = [&](bool left) {
    return inject(sum, left, observerFor(left ? Observer::Left : Observer::Right, sum));
  };
  Term id = context.id(sum);
  if (!sum->left->inhabited || !sum->right->inhabited)
    return byCases(id, rebuilt(onLeft));
  Term test = observerFor(Observer::IsLeft, sum);
  Theorem either = logic.lemma(Logic::Injection, id, [&] {
    Term left = rebuilt(true);
    return byCases(id, context.ifThenElse(test, left, rebuilt(false)));
  });
  return logic.chain(either,
                     kernel.choose(either->rhs, kernel.guard(test, logic.constant(onLeft, sum))));
}

Term originOf(Term value) {
  while (value->is(Kind::Compose) &&
         (value->outer()->is(Kind::First) || value->outer()->is(Kind::Second) ||
          observerKind(value->outer()) != Observer::None))
    value = value->inner();
  return value;
}

} // namespace excc
