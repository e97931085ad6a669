// Runs compositions, branches and primitives. StepperForms.cpp runs pairs and `try`.
#include "passes/prove/symbolic/Stepper.h"

#include "kernel/Expansion.h"
#include "passes/prove/derived/Catchers.h"
#include "passes/prove/symbolic/Executor.h"
#include "support/Stack.h"

namespace excc {

/// `primitive . (snd ; fst) ===` what an operation, a `lookup` or an `update` comes to.
static Theorem effectOf(Logic &logic, Term primitive) {
  Context &context = logic.context;
  Values values(logic, context.product(primitive->source, context.signature().wholeState->type));
  MergedStates states(values);
  Term argument = values.component(values.input(), true);
  Term store = values.component(values.input(), false);
  const Reached end =
      Executor(states).run(primitive, {MergedState::Returns, argument->target, argument, store});
  if (end.state.shape == MergedState::Returns)
    return end.proof;
  const Reached either = states.widen(end.state);
  Theorem entered =
      states.stores.enter(states.raise(primitive->target), either.state.store, either.state.value);
  return logic.chain({end.proof, either.proof, logic.flip(entered)});
}

/// The converse of Stepper::term().
static SymbolicState stateOf(Term term) {
  const bool hasResidual = term->inner()->is(Kind::Compose);
  Term parts = hasResidual ? term->inner()->inner() : term->inner();
  return {hasResidual ? term->outer() : nullptr, parts->right(), parts->left()->inner()};
}

/// One composition on its way: `rest . (head . now)`, where either of the first two may be null.
class Stepper::Frame {
public:
  Frame(Stepper &stepper, Term program, const Stop &operand)
      : stepper(stepper), values(stepper.values), logic(stepper.logic), context(stepper.context),
        kernel(stepper.kernel), head(program), now{operand.reason, operand.state} {}

  Stop run() {
    while (now.hasEnded() && (head || rest)) {
      logic.budget.spend();
      if (!head)
        head = std::exchange(rest, nullptr);
      if (now.reason == Stop::Threw)
        stepOnException();
      else
        stepOnValue();
    }
    if (rest)
      takeInRest();
    now.proof = proof;
    return now;
  }

private:
  Term operand() { return stepper.term(now.state); }

  /// Adds a step, which rewrites `head . now`, to the proof.
  template <class Step> void note(const Step &step) {
    if (values.proving)
      proof = logic.chain(proof, rest ? logic.inside(rest, step()) : step());
  }
  void replaceHead(Theorem equation) {
    note([&] { return logic.applied(equation, operand()); });
    head = equation->rhs;
  }
  /// `head . now` equals `next`, and then `after` is to run.
  void reach(const Stop &next, Term after = nullptr) {
    note([&] { return next.proof; });
    now = next;
    head = after;
  }
  void suspend(Stop::Reason reason, Term form, Term subject) {
    now = {reason, {head, now.state.value, now.state.store}, nullptr, form, subject};
  }

  void takeInRest() {
    Term residual = now.state.residual;
    Term start =
        values.proving ? stepper.term({nullptr, now.state.value, now.state.store}) : nullptr;
    Term after = std::exchange(rest, nullptr);
    note([&] { return logic.flip(kernel.associate(after, residual, start)); });
    now.state.residual = context.compose(after, residual);
    if (!after->isCatcher())
      return;
    // A residual must not be a catcher, since it may have to stand in a pair or a copair.
    if (after->source != after->target)
      throw NoResidual();
    now.state.residual = context.tryCore(residual, after);
    note([&] { return logic.flip(logic.applied(kernel.tryCore(now.state.residual), start)); });
  }

  /// Moves the later half of the head onto `rest`, which thus nests to the left: its next factor
  /// is at hand, and an exception skips all of it at once.
  void push() {
    Term later = head->outer();
    head = head->inner();
    note([&] { return kernel.associate(later, head, operand()); });
    Term earlier = std::exchange(rest, rest ? context.compose(rest, later) : later);
    if (earlier && values.proving)
      proof = logic.chain(
          proof, logic.flip(kernel.associate(earlier, later, context.compose(head, operand()))));
  }

  /// What is the same for a value and for an exception.
  void open() {
    if (head->is(Kind::Compose))
      return push();
    if (!head->is(Kind::At))
      return replaceHead(logic.meaningOf(head));
    values.onMark(head, nullptr);
    head = head->body();
  }

  void stepOnException() {
    if (head->isCatcher() && !head->is(Kind::CatchCore))
      return open();
    const SymbolicState raised{nullptr, now.state.value, now.state.store};
    Term next = head->is(Kind::CatchCore) ? head : nullptr;
    note([&] {
      Theorem passed =
          next ? logic.dispatch(next) : logic.atHead(logic.passesOn(head), stepper.tagAny);
      return logic.atHead(passed, stepper.term(raised));
    });
    if (next) {
      head = expansion(context, context.compose(next, context.initial(next->source)))->outer();
      now = {Stop::Returned, raised};
    } else {
      now.state.residual = stepper.rethrow(std::exchange(head, nullptr)->target);
    }
  }

  void stepOnValue() {
    if (isOneStep(head, stepper.mergesPure))
      return stepPurely();
    if (const MaybeProof passes = passesValues(logic, head))
      return replaceHead(*passes);
    switch (head->kind) {
    case Kind::Pair:
      return reach(withStack([&] { return stepper.runPair(head, now.state); }));
    case Kind::TryCore:
      if (Theorem flattened = flattenNest(logic, head))
        return replaceHead(flattened);
      return reach(withStack([&] { return stepper.runTry(head, now.state); }));
    case Kind::Copair:
      return branch(head, now.state.value);
    case Kind::Loop:
      return suspend(Stop::Loop, head, nullptr);
    case Kind::Operation:
    case Kind::Lookup:
    case Kind::Update:
      return perform();
    default:
      return head == stepper.tagAny ? raise() : open();
    }
  }

  void stepPurely() {
    // Merged, `dist` would hide the variables inside a conditional just when the path is to fork.
    Term next = rest;
    while (next && next->is(Kind::Compose))
      next = next->inner();
    if (next && next->is(Kind::Copair) && !isOneStep(next, stepper.mergesPure)) {
      if (head->is(Kind::Dist))
        return branch(next, values.component(now.state.value, false));
      if (endsIn(head, Kind::Dist))
        return push();
    }
    if (head->is(Kind::Id)) {
      note([&] { return kernel.idAfter(operand()); });
      head = nullptr;
      return;
    }
    reach(stepper.applyPure(head, now.state, values.run(head, now.state.value, false)));
  }

  /// The head is `copair`, or the `dist` before it, and `sum` decides which way it goes.
  void branch(Term copair, Term sum) {
    const Alternatives sides = values.alternatives(sum);
    const std::optional<TestOutcome> outcome =
        sides.test ? stepper.known(sides.test) : TestOutcome{sides.left != nullptr, nullptr};
    if (!outcome)
      return suspend(Stop::Test, copair, sides.test);
    const bool onLeft = outcome->isTrue;
    Term payload = sides.payload(onLeft);
    Theorem injected = values.asInjection(sum, onLeft, outcome->proof);
    if (head != copair)
      return reach(stepper.applyPure(
          head, now.state, values.distribute(head, now.state.value, onLeft, payload, injected)));
    head = onLeft ? copair->left() : copair->right();
    note([&] {
      Theorem chosen = onLeft ? kernel.copairLeft(copair) : kernel.copairRight(copair);
      Theorem selected =
          logic.chain({logic.inside(copair, injected), logic.atHead(chosen, payload)});
      return logic.chain({stepper.applyPure(copair, now.state, {selected->rhs, selected}).proof,
                          logic.flip(stepper.stores.enter(head, now.state.store, payload))});
    });
    now.state.value = payload;
  }

  void raise() {
    note([&] {
      Term none = context.id(context.emptyType());
      Theorem emptied = logic.chain(
          {logic.flip(kernel.idAfter(head)), logic.applied(kernel.initial(none), head)});
      return logic.applied(emptied, operand());
    });
    now.reason = Stop::Threw;
    now.state.residual = stepper.rethrow(std::exchange(head, nullptr)->target);
  }

  void perform() {
    if (stepper.stopsAtCalls && head->is(Kind::Operation) && head->operation()->writesWorld()) {
      const std::optional<Passage> same = std::exchange(stepper.passage, std::nullopt);
      if (!same)
        return suspend(Stop::Call, head, now.state.value);
      note([&] {
        return stepper.rewrite({head, now.state.value, now.state.store}, same->argument.proof,
                               same->store.proof);
      });
      now.state = {nullptr, same->argument.value, same->store.value};
    }
    Stop done = stepper.applyPrimitive(head, now.state);
    Term raise = std::exchange(done.state.residual, nullptr);
    reach(done, raise);
  }

  Stepper &stepper;
  Values &values;
  Logic &logic;
  Context &context;
  Kernel &kernel;
  Term rest = nullptr;
  Term head;
  Stop now;
  Theorem proof = nullptr;
};

Stepper::Stepper(Values &values)
    : values(values), logic(values.logic), context(logic.context), kernel(logic.kernel),
      stores(logic), tagAny(context.tag(context.signature().anyException)) {}

Stop Stepper::run(const SymbolicState &from, Oracle oracle, std::optional<Passage> through) {
  known = oracle;
  passage = through;
  return runOn(from.residual, {Stop::Returned, {nullptr, from.value, from.store}});
}

Stop Stepper::runOn(Term program, const Stop &operand) {
  return Frame(*this, program, operand).run();
}

Term Stepper::term(const SymbolicState &state) {
  Term start = stores.after(state.store, state.value);
  return state.residual ? context.compose(state.residual, start) : start;
}

Theorem Stepper::rewrite(const SymbolicState &state, Theorem onValue, Theorem onStore) {
  Theorem start = stores.rewrite(state.store, onStore, state.value, onValue);
  return state.residual ? logic.inside(state.residual, start) : start;
}

Stop Stepper::substitute(const SymbolicState &state, Term tuple) {
  const ProvedValue value = values.apply(state.value, tuple, true);
  const ProvedValue store = values.apply(state.store, tuple, true);
  Stop result{Stop::Returned, {state.residual, value.value, store.value}};
  if (!values.proving)
    return result;
  Term start = stores.after(state.store, state.value);
  Term write = start->inner()->left();
  Theorem written = logic.chain({kernel.associate(write->outer(), state.store, tuple),
                                 logic.inside(write->outer(), store.proof)});
  Theorem parts = kernel.pairSubstitute(start->inner(), tuple);
  parts = logic.chain(parts, logic.inPair(nullptr, written, parts->rhs->right(), value.proof));
  result.proof = logic.chain({kernel.associate(start->outer(), start->inner(), tuple),
                              logic.inside(start->outer(), parts)});
  if (state.residual)
    result.proof = logic.chain({kernel.associate(state.residual, start, tuple),
                                logic.inside(state.residual, result.proof)});
  return result;
}

Stop Stepper::applyPrimitive(Term primitive, const SymbolicState &from) {
  Term operands = context.pair(from.value, from.store);
  if (const auto done = performed.find({primitive, operands}); done != performed.end())
    return done->second;
  Theorem effect =
      logic.lemma(Logic::Effect, primitive, [&] { return effectOf(logic, primitive); });
  Stop done = substitute(stateOf(effect->rhs), operands);
  if (values.proving)
    done.proof = logic.chain({logic.flip(substitute(stateOf(effect->lhs), operands).proof),
                              logic.applied(effect, operands), done.proof});
  return performed[{primitive, operands}] = done;
}

/// `function . (store ; value) === store ; result`, given `function . value === result`.
Stop Stepper::applyPure(Term function, const SymbolicState &from, const ProvedValue &result) {
  Stop applied{Stop::Returned, {nullptr, result.value, from.store}};
  if (values.proving)
    applied.proof = logic.chain(
        {stores.enter(function, from.store, from.value),
         stores.rewrite(from.store, nullptr, context.compose(function, from.value), result.proof)});
  return applied;
}

} // namespace excc
