#include "passes/prove/symbolic/Stores.h"

namespace excc {

Stores::Stores(Logic &logic)
    : logic(logic), context(logic.context), kernel(logic.kernel),
      lookupAll(context.lookup(context.signature().wholeState)),
      updateAll(context.update(context.signature().wholeState)),
      axiom(kernel.lookupUpdate(context.signature().wholeState)) {}

Term Stores::after(Term s, Term m) {
  if (!s)
    return m;
  Term pair = context.pair(write(s), m);
  return context.compose(context.second(pair->target), pair);
}

Theorem Stores::rewrite(Term s, Theorem onState, Term m, Theorem onRest) {
  if (!s || (!onState && !onRest))
    return onRest;
  Term store = write(s);
  if (!onState && resultOf(sameWrite, nullptr) != store)
    sameWrite = kernel.reflexive(store);
  Theorem inPair =
      logic.inPair(store, onState ? kernel.replace(updateAll, onState) : sameWrite, m, onRest);
  return kernel.replace(context.second(inPair->lhs->target), inPair);
}

Theorem Stores::enter(Term a, Term s, Term m) {
  return s ? kernel.sequence(a, write(s), m) : nullptr;
}

Theorem Stores::floatLeft(Term s, Term f, Term g) {
  return s ? kernel.floatLeft(write(s), f, g) : nullptr;
}

Theorem Stores::floatRight(Term u, Term s, Term g) {
  return s ? kernel.floatRight(u, write(s), g) : nullptr;
}

Theorem Stores::forget(Term s, Term m) {
  return s ? kernel.secondWeak(context.pair(write(s), m)) : nullptr;
}

/// `lookup[*] . update[*] . s ~s s`
Theorem Stores::readBack(Term s) {
  return logic.chain({logic.atHead(axiom, s), kernel.idAfter(s)});
}

/// `s ; <> === update[*] . s`
Theorem Stores::justWrite(Term s) {
  Term store = write(s);
  Term pair = context.pair(store, context.terminal(s->source));
  Theorem sameProjection = logic.chain({kernel.unit(context.second(pair->target)),
                                        logic.flip(kernel.unit(context.first(pair->target)))});
  return logic.chain({logic.applied(sameProjection, pair), kernel.first(pair)});
}

/// `<> . (s ; u) === update[*] . s`
Theorem Stores::effectOf(Term s, Term u) {
  Term discard = context.terminal(u->target);
  Term dropped = context.compose(discard, u);
  return logic.chain(
      {enter(discard, s, u), rewrite(s, nullptr, dropped, kernel.unit(dropped)), justWrite(s)});
}

Theorem Stores::lookup(Term s) {
  Theorem sameResult = logic.chain({readBack(s), logic.flip(forget(s, s))});
  Theorem readIsNothing =
      logic.chain({logic.isDiscard(context.compose(context.terminal(s->target), lookupAll)),
                   logic.flip(kernel.unit(context.id(context.unitType())))});
  Theorem sameEffect = logic.chain({logic.atHead(readIsNothing, write(s)), kernel.idAfter(write(s)),
                                    logic.flip(effectOf(s, s))});
  return logic.chain(
      {logic.inside(lookupAll, justWrite(s)), kernel.stateEq2(sameResult, sameEffect)});
}

Theorem Stores::update(Term s, Term v) {
  Theorem lastWins = logic.chain({readBack(after(s, v)), forget(s, v), logic.flip(readBack(v))});
  return logic.chain({kernel.stateEq3(lastWins), logic.flip(justWrite(v))});
}

Theorem Stores::statesAgree(Theorem equation) {
  Term discard = context.terminal(equation->lhs->target);
  auto toState = [&](Term side) {
    Term s = side->inner()->left()->inner();
    return logic.chain({logic.inside(lookupAll, effectOf(s, side->inner()->right())), readBack(s)});
  };
  return logic.as(Relation::Strong,
                  logic.chain({logic.flip(toState(equation->lhs)),
                               logic.inside(lookupAll, logic.inside(discard, equation)),
                               toState(equation->rhs)}));
}

Theorem Stores::fromAnyState(Theorem equation, Theorem argument, Theorem state) {
  Theorem startIsId = state ? logic.lemma(Logic::AnyState, argument->lhs,
                                          [&] { return roundTrip(argument, state); })
                            : logic.flip(argument);
  Term entry = state ? startIsId->lhs->inner() : nullptr;
  auto dropStart = [&](Term started) {
    Term side = started->outer();
    return logic.chain({entry ? kernel.associate(side, started->inner(), entry) : nullptr,
                        logic.inside(side, startIsId), kernel.idBefore(side)});
  };
  return logic.chain({logic.flip(dropStart(equation->lhs)),
                      entry ? logic.applied(equation, entry) : equation, dropStart(equation->rhs)});
}

Theorem Stores::roundTrip(Theorem argument, Theorem state) {
  Term v = argument->rhs;
  Term s = state->rhs;
  Term id = context.id(v->target);
  Term discard = context.terminal(v->target);
  Term entry = context.pair(id, context.compose(lookupAll, discard));
  Theorem sameResult =
      logic.chain({logic.applied(logic.chain({forget(s, v), logic.flip(argument)}), entry),
                   kernel.first(entry)});
  Theorem fundamental =
      kernel.stateEq3(logic.chain({readBack(lookupAll), logic.flip(kernel.idBefore(lookupAll))}));
  Theorem readsState = logic.chain({logic.applied(logic.flip(state), entry), kernel.second(entry)});
  Theorem sameEffect =
      logic.chain({logic.atHead(effectOf(s, v), entry), kernel.associate(updateAll, s, entry),
                   logic.inside(updateAll, readsState), logic.atHead(fundamental, discard),
                   kernel.idAfter(discard), logic.flip(kernel.idBefore(discard))});
  return kernel.stateEq2(sameResult, sameEffect);
}

} // namespace excc
