#include "passes/prove/symbolic/Executor.h"

#include "passes/prove/derived/Catchers.h"
#include "support/Stack.h"

namespace excc {

static MergedState returning(Term value, Term store) {
  return {MergedState::Returns, value->target, value, store};
}

Executor::Executor(MergedStates &states)
    : states(states), stores(states.stores), logic(states.values.logic), context(logic.context),
      kernel(logic.kernel) {}

Reached Executor::run(Term term, const MergedState &from) {
  return withStack([&] {
    if (term->is(Kind::CatchCore))
      return runCatch(term, from);
    if (!term->isCatcher())
      return byShape(
          term, from, [&](const MergedState &value) { return runOnValue(term, value); },
          [&](const MergedState &thrown) { return propagate(term, thrown); });
    if (const MaybeProof onValues = passesValues(logic, term))
      return byShape(
          term, from, [&](const MergedState &value) { return passValue(*onValues, value); },
          [&](const MergedState &thrown) { return runSequence(term, thrown); });
    return term->is(Kind::Compose) ? runSequence(term, from) : runInstead(meaningOf(term), from);
  });
}

Reached Executor::byShape(Term term, const MergedState &from, Arm onValue, Arm onThrown) {
  return states.onEachShape(from, [&](const Reached &narrowed) -> Reached {
    const Reached end =
        (narrowed.state.shape == MergedState::Returns ? onValue : onThrown)(narrowed.state);
    return {end.state, logic.chain(logic.inside(term, narrowed.proof), end.proof)};
  });
}

Reached Executor::propagate(Term term, const MergedState &thrown) {
  Term result = states.resultTerm(thrown);
  Theorem passed = logic.atHead(logic.passesOn(term), result->inner());
  return {{MergedState::Throws, term->target, thrown.value, thrown.store},
          logic.chain({stores.enter(term, thrown.store, result),
                       stores.rewrite(thrown.store, nullptr, passed->lhs, passed)})};
}

Reached Executor::runOnValue(Term term, const MergedState &from) {
  if (from.store && !term->usesState())
    return runStateless(term, from);
  if (term->isPure()) {
    // The term that sets one location of many reaches each of the others by a shared way.
    Type store = context.signature().wholeState->type;
    const bool shared = store->size > 16 && term->target == store;
    const ProvedValue result = states.values.run(term, from.value, shared);
    return {returning(result.value, nullptr), result.proof};
  }
  const Signature &signature = context.signature();
  if (term->is(Kind::Tag) && term->exception() == signature.anyException) {
    Term thrown = context.compose(term, from.value);
    return {{MergedState::Throws, term->target, from.value, nullptr},
            logic.chain({logic.flip(kernel.idAfter(thrown)),
                         logic.applied(kernel.initial(context.id(term->target)), thrown)})};
  }
  if (term->is(Kind::Lookup) && term->location() == signature.wholeState) {
    Theorem &known = lookups[from.store];
    if (!known)
      known = stores.lookup(from.store);
    return {returning(from.store, from.store), known};
  }
  if (term->is(Kind::Update) && term->location() == signature.wholeState)
    return {returning(states.values.unit(), from.value), stores.update(from.store, from.value)};
  switch (term->kind) {
  case Kind::Compose:
    return runSequence(term, from);
  case Kind::Pair:
    return runPair(term, from);
  case Kind::Copair:
    return runCopair(term, from);
  default: {
    const Reached end = runInstead(meaningOf(term), from);
    return {end.state, logic.as(Relation::Strong, end.proof)};
  }
  }
}

Reached Executor::runStateless(Term term, const MergedState &from) {
  Reached end = runOnValue(term, returning(from.value, nullptr));
  end.state.store = from.store;
  return {end.state, logic.chain({stores.enter(term, from.store, from.value),
                                  stores.rewrite(from.store, nullptr,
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

Reached Executor::runInstead(Theorem meaning, const MergedState &from) {
  const Reached end = run(meaning->rhs, from);
  return {end.state, logic.chain(logic.applied(meaning, states.term(from)), end.proof)};
}

Reached Executor::runSequence(Term term, const MergedState &from) {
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
  Term start = states.term(from);
  const Reached middle = run(term->inner(), from);
  Theorem toMiddle = logic.chain({logic.applied(regrouped, start),
                                  kernel.associate(term->outer(), term->inner(), start),
                                  logic.inside(term->outer(), middle.proof)});
  const Reached end = run(term->outer(), middle.state);
  return {end.state, logic.chain(toMiddle, end.proof)};
}

Reached Executor::runPair(Term pair, const MergedState &from) {
  Theorem spread = kernel.pairSubstitute(pair, from.value);
  Term left = spread->rhs->left();
  Term right = spread->rhs->right();
  const Reached first = run(pair->left(), from);
  Theorem ranLeft =
      logic.chain({logic.flip(stores.enter(pair->left(), from.store, from.value)), first.proof});
  Theorem started = logic.chain({stores.enter(pair, from.store, from.value),
                                 stores.rewrite(from.store, nullptr, spread->lhs, spread),
                                 logic.flip(stores.floatLeft(from.store, left, right)),
                                 logic.inPair(nullptr, ranLeft, right, nullptr)});
  const Reached end = states.onEachShape(first.state, [&](const Reached &narrowed) -> Reached {
    const MergedState &now = narrowed.state;
    Term result = states.resultTerm(now);
    Theorem floated = logic.chain({logic.inPair(nullptr, narrowed.proof, right, nullptr),
                                   stores.floatLeft(now.store, result, right)});
    if (now.shape == MergedState::Returns) {
      const Reached both = runSecondOfPair(result, pair->right(), from.value, now.store);
      return {both.state, logic.chain(floated, both.proof)};
    }
    Theorem aborted = kernel.abortLeft(context.pair(result, right));
    return {{MergedState::Throws, pair->target, now.value, now.store},
            logic.chain(floated, stores.rewrite(now.store, nullptr, aborted->lhs, aborted))};
  });
  return {end.state, logic.chain(started, end.proof)};
}

/// Runs `store ; <first, second . argument>`, where `first` is a value.
Reached Executor::runSecondOfPair(Term first, Term second, Term argument, Term store) {
  const Reached ran = run(second, returning(argument, store));
  Theorem ranRight = logic.chain({logic.flip(stores.enter(second, store, argument)), ran.proof});
  Theorem started =
      logic.chain({logic.flip(stores.floatRight(first, store, context.compose(second, argument))),
                   logic.inPair(first, nullptr, nullptr, ranRight)});
  const Reached end = states.onEachShape(ran.state, [&](const Reached &narrowed) -> Reached {
    const MergedState &now = narrowed.state;
    Term pair = context.pair(first, states.resultTerm(now));
    Theorem floated = logic.chain({logic.inPair(first, nullptr, nullptr, narrowed.proof),
                                   stores.floatRight(first, now.store, pair->right())});
    if (now.shape == MergedState::Returns)
      return {returning(pair, now.store), floated};
    return {
        {MergedState::Throws, pair->target, now.value, now.store},
        logic.chain(floated, stores.rewrite(now.store, nullptr, pair, kernel.abortRight(pair)))};
  });
  return {end.state, logic.chain(started, end.proof)};
}

Reached Executor::runCopair(Term copair, const MergedState &from) {
  if (copair->left()->is(Kind::Id) && copair == states.raise(copair->target))
    return {{MergedState::Either, copair->target, from.value, nullptr}};
  Theorem entered = stores.enter(copair, from.store, from.value);
  return states.onEachSide(from.value, [&](bool onLeft, Term payload, Theorem injected) -> Reached {
    Theorem chosen = onLeft ? kernel.copairLeft(copair) : kernel.copairRight(copair);
    Theorem selected = logic.chain({logic.inside(copair, injected), logic.atHead(chosen, payload)});
    const Reached end = run(chosen->rhs, returning(payload, from.store));
    return {end.state,
            logic.chain({entered, stores.rewrite(from.store, nullptr, selected->lhs, selected),
                         logic.flip(stores.enter(chosen->rhs, from.store, payload)), end.proof})};
  });
}

/// `k . raise ~e [id | dispatch]`: on a reified outcome, a `catch-core` is a plain copair.
Theorem Executor::asCopair(Term catcher) {
  Term raise = states.raise(catcher->source);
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
Reached Executor::passValue(Theorem onValues, const MergedState &from) {
  Term start = states.term(from);
  return {from, logic.chain({logic.applied(onValues, start), kernel.idAfter(start)})};
}

Reached Executor::runCatch(Term catcher, const MergedState &from) {
  if (from.shape == MergedState::Returns)
    return passValue(kernel.catchValue(catcher), from);
  const Reached widened = states.widen(from);
  const MergedState reified = returning(widened.state.value, from.store);
  Theorem raisedLast =
      logic.chain({widened.proof,
                   logic.flip(stores.enter(states.raise(from.type), from.store, reified.value))});
  Theorem copair = meaningOf(catcher);
  const Reached end = run(copair->rhs, reified);
  return {end.state, logic.chain({logic.inside(catcher, raisedLast),
                                  logic.atHead(copair, states.term(reified)), end.proof})};
}

} // namespace excc
