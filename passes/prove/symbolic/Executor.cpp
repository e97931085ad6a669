#include "passes/prove/symbolic/Executor.h"

#include "passes/prove/derived/Catchers.h"
#include "support/Stack.h"

namespace excc {

static Ending returning(Term value, Term state) {
  return {Ending::Returns, value->target, value, state};
}

Executor::Executor(Endings &endings)
    : endings(endings), stores(endings.stores), logic(endings.values.logic), context(logic.context),
      kernel(logic.kernel) {}

Reached Executor::run(Term term, const Ending &from) {
  return withStack([&] {
    if (term->is(Kind::CatchCore))
      return runCatch(term, from);
    if (!term->isCatcher())
      return byShape(
          term, from, [&](const Ending &value) { return runOnValue(term, value); },
          [&](const Ending &thrown) { return propagate(term, thrown); });
    if (Theorem onValues = passesValues(logic, term))
      return byShape(
          term, from, [&](const Ending &value) { return passValue(onValues, value); },
          [&](const Ending &thrown) { return runSequence(term, thrown); });
    return term->is(Kind::Compose) ? runSequence(term, from) : runInstead(meaningOf(term), from);
  });
}

Reached Executor::byShape(Term term, const Ending &from, Arm onValue, Arm onThrown) {
  return endings.onEachShape(from, [&](const Reached &narrowed) -> Reached {
    const Reached end =
        (narrowed.ending.shape == Ending::Returns ? onValue : onThrown)(narrowed.ending);
    return {end.ending, logic.chain(logic.inside(term, narrowed.proof), end.proof)};
  });
}

Reached Executor::propagate(Term term, const Ending &thrown) {
  Term result = endings.resultTerm(thrown);
  Theorem passed = logic.atHead(logic.passesOn(term), result->inner());
  return {{Ending::Throws, term->target, thrown.value, thrown.state},
          logic.chain({stores.enter(term, thrown.state, result),
                       stores.rewrite(thrown.state, nullptr, passed->lhs, passed)})};
}

Reached Executor::runOnValue(Term term, const Ending &from) {
  if (from.state && !term->usesState())
    return runStateless(term, from);
  if (term->isPure()) {
    // The term that sets one location of many reaches each of the others by a shared way.
    Type state = context.signature().wholeState->type;
    const bool shared = state->size > 16 && term->target == state;
    const ProvedValue result = endings.values.run(term, from.value, shared);
    return {returning(result.value, nullptr), result.proof};
  }
  const Signature &signature = context.signature();
  if (term->is(Kind::Tag) && term->exception() == signature.anyException) {
    Term thrown = context.compose(term, from.value);
    return {{Ending::Throws, term->target, from.value, nullptr},
            logic.chain({logic.flip(kernel.idAfter(thrown)),
                         logic.applied(kernel.initial(context.id(term->target)), thrown)})};
  }
  if (term->is(Kind::Lookup) && term->location() == signature.wholeState) {
    Theorem &known = lookups[from.state];
    if (!known)
      known = stores.lookup(from.state);
    return {returning(from.state, from.state), known};
  }
  if (term->is(Kind::Update) && term->location() == signature.wholeState)
    return {returning(endings.values.unit(), from.value), stores.update(from.state, from.value)};
  switch (term->kind) {
  case Kind::Compose:
    return runSequence(term, from);
  case Kind::Pair:
    return runPair(term, from);
  case Kind::Copair:
    return runCopair(term, from);
  default: {
    const Reached end = runInstead(meaningOf(term), from);
    return {end.ending, logic.as(Relation::Strong, end.proof)};
  }
  }
}

Reached Executor::runStateless(Term term, const Ending &from) {
  Reached end = runOnValue(term, returning(from.value, nullptr));
  end.ending.state = from.state;
  return {end.ending, logic.chain({stores.enter(term, from.state, from.value),
                                   stores.rewrite(from.state, nullptr,
                                                  context.compose(term, from.value), end.proof)})};
}

/// An equation from `term` to something nearer to what the executor runs directly.
Theorem Executor::meaningOf(Term term) {
  Theorem &meaning = meanings[term];
  if (!meaning && term->is(Kind::TryCore))
    meaning = flattenNest(logic, term);
  if (!meaning)
    meaning = term->is(Kind::CatchCore) ? asCopair(term) : logic.meaningOf(term);
  return meaning;
}

Reached Executor::runInstead(Theorem meaning, const Ending &from) {
  const Reached end = run(meaning->rhs, from);
  return {end.ending, logic.chain(logic.applied(meaning, endings.term(from)), end.proof)};
}

Reached Executor::runSequence(Term term, const Ending &from) {
  // Regrouped as `rest . first`, an exception skips the whole rest at once rather than factor by
  // factor. It could not skip a rest that holds a catcher.
  auto mayExitEarly = [](Term sequence) {
    Term inner = sequence->inner();
    return inner->usesExceptions() && (inner->is(Kind::Compose) || inner->is(Kind::Reference)) &&
           !sequence->outer()->isCatcher();
  };
  Theorem regrouped = nullptr;
  if (mayExitEarly(term)) {
    Theorem &known = regroupings[term];
    for (term = resultOf(known, term); mayExitEarly(term); term = known->rhs) {
      Term inner = term->inner();
      known = logic.chain(
          known, inner->is(Kind::Reference)
                     ? logic.inside(term->outer(), meaningOf(inner))
                     : logic.flip(kernel.associate(term->outer(), inner->outer(), inner->inner())));
    }
    regrouped = known;
  }
  Term start = endings.term(from);
  const Reached middle = run(term->inner(), from);
  Theorem toMiddle = logic.chain({logic.applied(regrouped, start),
                                  kernel.associate(term->outer(), term->inner(), start),
                                  logic.inside(term->outer(), middle.proof)});
  const Reached end = run(term->outer(), middle.ending);
  return {end.ending, logic.chain(toMiddle, end.proof)};
}

Reached Executor::runPair(Term pair, const Ending &from) {
  Theorem spread = kernel.pairSubstitute(pair, from.value);
  Term left = spread->rhs->left();
  Term right = spread->rhs->right();
  const Reached first = run(pair->left(), from);
  Theorem ranLeft =
      logic.chain({logic.flip(stores.enter(pair->left(), from.state, from.value)), first.proof});
  Theorem started = logic.chain({stores.enter(pair, from.state, from.value),
                                 stores.rewrite(from.state, nullptr, spread->lhs, spread),
                                 logic.flip(stores.floatLeft(from.state, left, right)),
                                 logic.inPair(nullptr, ranLeft, right, nullptr)});
  const Reached end = endings.onEachShape(first.ending, [&](const Reached &narrowed) -> Reached {
    const Ending &now = narrowed.ending;
    Term result = endings.resultTerm(now);
    Theorem floated = logic.chain({logic.inPair(nullptr, narrowed.proof, right, nullptr),
                                   stores.floatLeft(now.state, result, right)});
    if (now.shape == Ending::Returns) {
      const Reached both = runSecondOfPair(result, pair->right(), from.value, now.state);
      return {both.ending, logic.chain(floated, both.proof)};
    }
    Theorem aborted = kernel.abortLeft(context.pair(result, right));
    return {{Ending::Throws, pair->target, now.value, now.state},
            logic.chain(floated, stores.rewrite(now.state, nullptr, aborted->lhs, aborted))};
  });
  return {end.ending, logic.chain(started, end.proof)};
}

/// Runs `state ; <first, second . argument>`, where `first` is a value.
Reached Executor::runSecondOfPair(Term first, Term second, Term argument, Term state) {
  const Reached ran = run(second, returning(argument, state));
  Theorem ranRight = logic.chain({logic.flip(stores.enter(second, state, argument)), ran.proof});
  Theorem started =
      logic.chain({logic.flip(stores.floatRight(first, state, context.compose(second, argument))),
                   logic.inPair(first, nullptr, nullptr, ranRight)});
  const Reached end = endings.onEachShape(ran.ending, [&](const Reached &narrowed) -> Reached {
    const Ending &now = narrowed.ending;
    Term pair = context.pair(first, endings.resultTerm(now));
    Theorem floated = logic.chain({logic.inPair(first, nullptr, nullptr, narrowed.proof),
                                   stores.floatRight(first, now.state, pair->right())});
    if (now.shape == Ending::Returns)
      return {returning(pair, now.state), floated};
    return {
        {Ending::Throws, pair->target, now.value, now.state},
        logic.chain(floated, stores.rewrite(now.state, nullptr, pair, kernel.abortRight(pair)))};
  });
  return {end.ending, logic.chain(started, end.proof)};
}

Reached Executor::runCopair(Term copair, const Ending &from) {
  if (copair->left()->is(Kind::Id) && copair == endings.raise(copair->target))
    return {{Ending::Either, copair->target, from.value, nullptr}};
  Theorem entered = stores.enter(copair, from.state, from.value);
  return endings.onEachSide(
      from.value, [&](bool onLeft, Term payload, Theorem injected) -> Reached {
        Theorem chosen = onLeft ? kernel.copairLeft(copair) : kernel.copairRight(copair);
        Theorem selected =
            logic.chain({logic.inside(copair, injected), logic.atHead(chosen, payload)});
        const Reached end = run(chosen->rhs, returning(payload, from.state));
        return {
            end.ending,
            logic.chain({entered, stores.rewrite(from.state, nullptr, selected->lhs, selected),
                         logic.flip(stores.enter(chosen->rhs, from.state, payload)), end.proof})};
      });
}

/// `k . raise ~e [id | dispatch]`: on a reified ending, a `catch-core` is a plain copair.
Theorem Executor::asCopair(Term catcher) {
  Term raise = endings.raise(catcher->source);
  Theorem dispatched = logic.dispatch(catcher);
  Term copair = context.copair(raise->left(), dispatched->rhs);
  auto select = [&](Theorem chosen) {
    return logic.chain(
        {kernel.associate(catcher, raise, chosen->lhs->inner()), logic.inside(catcher, chosen)});
  };
  Theorem onValue =
      logic.chain({select(kernel.copairLeft(raise)), kernel.idBefore(catcher),
                   kernel.catchValue(catcher), logic.flip(kernel.copairLeft(copair))});
  Theorem onException = logic.chain(
      {select(kernel.copairRight(raise)), dispatched, logic.flip(kernel.copairRight(copair))});
  return kernel.sumCases(onValue, onException);
}

/// Given `catcher ~e id`.
Reached Executor::passValue(Theorem onValues, const Ending &from) {
  Term start = endings.term(from);
  return {from, logic.chain({logic.applied(onValues, start), kernel.idAfter(start)})};
}

Reached Executor::runCatch(Term catcher, const Ending &from) {
  if (from.shape == Ending::Returns)
    return passValue(kernel.catchValue(catcher), from);
  const Reached widened = endings.widen(from);
  const Ending reified = returning(widened.ending.value, from.state);
  Theorem raisedLast =
      logic.chain({widened.proof,
                   logic.flip(stores.enter(endings.raise(from.type), from.state, reified.value))});
  Theorem copair = meaningOf(catcher);
  const Reached end = run(copair->rhs, reified);
  return {end.ending, logic.chain({logic.inside(catcher, raisedLast),
                                   logic.atHead(copair, endings.term(reified)), end.proof})};
}

} // namespace excc
