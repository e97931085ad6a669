// Runs a pair or a `try`. If the run stops inside one, the form stays around the residual: a pair
// becomes `<rest . fst, right . snd>` or `<fst, rest . snd>`, and the value holds what both need.
#include "passes/prove/symbolic/Stepper.h"

namespace excc {

/// `<a, b> . (s ; v) === <a . (s ; v), b . v>`
Theorem Stepper::spread(Term pair, const SymbolicState &from) {
  Theorem parts = kernel.pairSubstitute(pair, from.value);
  Term right = parts->rhs->right();
  Theorem entered = stores.enter(pair->left(), from.store, from.value);
  return logic.chain({applyPure(pair, from, {parts->rhs, parts}).proof,
                      logic.flip(stores.floatLeft(from.store, parts->rhs->left(), right)),
                      logic.inPair(nullptr, logic.flip(entered), right, nullptr)});
}

/// `<u, b> . (s ; v) === <left, b . (s ; v)>`, given `u . v === left`.
Theorem Stepper::spreadToRight(Term pair, const SymbolicState &from, const ProvedValue &left) {
  Theorem parts = kernel.pairSubstitute(pair, from.value);
  Term right = parts->rhs->right();
  parts = logic.chain(parts, logic.inPair(left.value, left.proof, right, nullptr));
  Theorem entered = stores.enter(pair->right(), from.store, from.value);
  return logic.chain({applyPure(pair, from, {parts->rhs, parts}).proof,
                      logic.flip(stores.floatRight(left.value, from.store, right)),
                      logic.inPair(left.value, nullptr, nullptr, logic.flip(entered))});
}

/// `(f . fst) . (s ; <a, b>) === f . (s ; a)`, and the same for `snd`.
Theorem Stepper::project(Term part, const SymbolicState &from) {
  Term projection = part->inner();
  const Stop projected = applyPure(projection, from, values.apply(projection, from.value));
  return logic.chain({kernel.associate(part->outer(), projection, term(from)),
                      logic.inside(part->outer(), projected.proof)});
}

Stop Stepper::runPair(Term pair, const SymbolicState &from) {
  if (!isOneStep(pair->left(), mergesPure))
    return runLeftOfPair(pair, from);
  const ProvedValue left = values.run(pair->left(), from.value, false);
  Stop end = runRightOfPair(left.value, pair->right(), from);
  if (values.proving)
    end.proof = logic.chain(spreadToRight(pair, from, left), end.proof);
  return end;
}

/// From `<left, right . from>`, where `left` is a value.
Stop Stepper::runRightOfPair(Term left, Term right, const SymbolicState &from) {
  const Stop ran = runOn(right, {Stop::Returned, from});
  Stop end = ran;
  end.proof = nullptr;
  if (ran.reason == Stop::Threw) {
    end = abandon(context.pair(left, term(ran.state)), ran, false);
  } else if (ran.reason == Stop::Returned) {
    end.state.value = context.pair(left, ran.state.value);
    if (values.proving)
      end.proof = stores.floatRight(left, ran.state.store, ran.state.value);
  } else {
    const SymbolicState both{nullptr, context.pair(left, ran.state.value), ran.state.store};
    Term first = context.first(both.value->target);
    Term frame =
        context.pair(first, context.compose(ran.state.residual, context.second(first->source)));
    end.state = {frame, both.value, both.store};
    if (values.proving)
      end.proof = logic.flip(
          logic.chain({spreadToRight(frame, both, values.apply(first, both.value)),
                       logic.inPair(left, nullptr, nullptr, project(frame->right(), both))}));
  }
  if (values.proving)
    end.proof = logic.chain(
        logic.inPair(left, nullptr, nullptr, logic.as(Relation::Strong, ran.proof)), end.proof);
  return end;
}

Stop Stepper::runLeftOfPair(Term pair, const SymbolicState &from) {
  const Stop ran = runOn(pair->left(), {Stop::Returned, from});
  Term right = pair->right();
  Term waiting = context.compose(right, from.value);
  Stop end = ran;
  if (ran.reason == Stop::Threw) {
    end = abandon(context.pair(term(ran.state), waiting), ran, true);
  } else if (ran.reason == Stop::Returned) {
    Term left = ran.state.value;
    Term store = ran.state.store;
    end = runRightOfPair(left, right, {nullptr, from.value, store});
    if (values.proving)
      end.proof = logic.chain(
          {stores.floatLeft(store, left, waiting),
           logic.flip(stores.floatRight(left, store, waiting)),
           logic.inPair(left, nullptr, nullptr, logic.flip(stores.enter(right, store, from.value))),
           end.proof});
  } else {
    // Taking off an earlier `snd` gives one residual, however often the run has stopped in here.
    ProvedValue kept{from.value};
    if (right->is(Kind::Compose) && right->inner()->is(Kind::Second)) {
      kept = values.apply(right->inner(), from.value);
      if (values.proving)
        kept.proof = logic.chain({kernel.associate(right->outer(), right->inner(), from.value),
                                  logic.inside(right->outer(), kept.proof)});
      right = right->outer();
    }
    const SymbolicState both{nullptr, context.pair(ran.state.value, kept.value), ran.state.store};
    Term second = context.second(both.value->target);
    Term onLeft = context.compose(ran.state.residual, context.first(second->source));
    Term frame = context.pair(onLeft, context.compose(right, second));
    end.state = {frame, both.value, both.store};
    if (values.proving) {
      Theorem onRight =
          logic.chain({kernel.associate(right, second, both.value),
                       logic.inside(right, kernel.second(both.value)), logic.flip(kept.proof)});
      end.proof = logic.flip(
          logic.chain({spread(frame, both), kernel.pairBoth(project(onLeft, both), onRight)}));
    }
  }
  if (values.proving)
    end.proof =
        logic.chain({spread(pair, from),
                     logic.inPair(nullptr, logic.as(Relation::Strong, ran.proof), waiting, nullptr),
                     end.proof});
  return end;
}

/// One part of `pair` is the term of `thrown`, and so is the whole, at another type.
Stop Stepper::abandon(Term pair, const Stop &thrown, bool onLeft) {
  Stop end{Stop::Threw, {rethrow(pair->target), thrown.state.value, thrown.state.store}};
  if (!values.proving)
    return end;
  Term start = stores.after(thrown.state.store, thrown.state.value);
  Theorem opened = kernel.associate(thrown.state.residual->outer(), tagAny, start);
  Theorem within = onLeft ? logic.inPair(nullptr, opened, pair->right(), nullptr)
                          : logic.inPair(pair->left(), nullptr, nullptr, opened);
  end.proof =
      logic.chain({within, onLeft ? kernel.abortLeft(within->rhs) : kernel.abortRight(within->rhs),
                   logic.flip(kernel.associate(end.state.residual->outer(), tagAny, start))});
  return end;
}

/// `try-core(a, k) . from ~e k . (a . from)`
Theorem Stepper::enterTry(Term attempt, const SymbolicState &from) {
  Term start = term(from);
  return logic.chain({logic.applied(kernel.tryCore(attempt), start),
                      kernel.associate(attempt->catcher(), attempt->body(), start)});
}

Stop Stepper::runTry(Term attempt, const SymbolicState &from) {
  Stop end = runOn(attempt->body(), {Stop::Returned, from});
  if (values.proving)
    end.proof = logic.chain(enterTry(attempt, from), logic.inside(attempt->catcher(), end.proof));
  if (end.hasEnded()) {
    Stop caught = runOn(attempt->catcher(), end);
    if (values.proving)
      caught.proof = logic.chain(end.proof, caught.proof);
    return caught;
  }
  SymbolicState &state = end.state;
  state.residual = context.tryCore(state.residual, attempt->catcher());
  if (values.proving)
    end.proof = logic.chain(
        end.proof, logic.flip(enterTry(state.residual, {nullptr, state.value, state.store})));
  return end;
}

} // namespace excc
