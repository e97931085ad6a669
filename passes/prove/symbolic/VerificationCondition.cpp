#include "passes/prove/symbolic/VerificationCondition.h"

namespace excc {

static Type inputType(Context &context, Type argument, bool withState) {
  return withState ? context.product(argument, context.signature().wholeState->type) : argument;
}

VerificationCondition::VerificationCondition(Logic &logic, const Equation &equation)
    : source(equation), usesState(equation.lhs->usesState() || equation.rhs->usesState()),
      values(logic, inputType(logic.context, equation.lhs->source, usesState)), logic(logic),
      states(values) {
  Context &context = logic.context;
  Type input = values.input()->source;
  toArgument = values.normalise(usesState ? context.first(input) : context.id(input)).proof;
  if (usesState)
    toState = values.normalise(context.second(input)).proof;
  start = {MergedState::Returns, equation.lhs->source, toArgument->rhs, resultOf(toState, nullptr)};

  Executor executor(states);
  for (size_t side : {0, 1})
    ends[side] = executor.run(side == 0 ? equation.lhs : equation.rhs, start);
  if (ends[0].state.shape != MergedState::Returns || ends[1].state.shape != MergedState::Returns)
    for (Reached &end : ends) {
      const Reached widened = states.widen(end.state);
      end = {widened.state, logic.chain(end.proof, widened.proof)};
    }
  auto observed = [&](const MergedState &end) {
    return comparesStates() ? context.pair(end.value, end.store) : end.value;
  };
  pure = {observed(ends[0].state), observed(ends[1].state)};
}

bool VerificationCondition::comparesStates() const {
  return coversFinalState(source.relation) && ends[0].state.store != ends[1].state.store;
}

Theorem VerificationCondition::lift(Theorem condition) {
  Stores &stores = states.stores;
  const MergedState &left = ends[0].state;
  const MergedState &right = ends[1].state;
  Theorem sameEnd = nullptr;
  if (comparesStates()) {
    Theorem sameValue = values.onComponent(condition, true);
    sameEnd = states.rewrite(left, sameValue, values.onComponent(condition, false));
  } else if (left.store == right.store) {
    sameEnd = states.rewrite(left, condition, nullptr);
  } else {
    sameEnd = logic.chain(
        {stores.forget(left.store, states.resultTerm(left)),
         states.rewrite({left.shape, left.type, left.value, nullptr}, condition, nullptr),
         logic.flip(stores.forget(right.store, states.resultTerm(right)))});
  }
  return stores.fromAnyState(logic.chain({ends[0].proof, sameEnd, logic.flip(ends[1].proof)}),
                             toArgument, toState);
}

Theorem VerificationCondition::descend(Theorem given,
                                       llvm::function_ref<Theorem(Term raise)> reify) {
  Stores &stores = states.stores;
  const MergedState &left = ends[0].state;
  const MergedState &right = ends[1].state;
  Theorem sameEnd = logic.chain(
      {logic.flip(ends[0].proof), logic.applied(given, states.term(start)), ends[1].proof});
  if (left.shape == MergedState::Either) {
    Term raise = states.raise(left.type);
    Theorem undoesRaise = reify(raise);
    Term catcher = undoesRaise->lhs->outer();
    auto caught = [&](const MergedState &end) {
      Term unraised = stores.after(end.store, end.value);
      return logic.chain(
          {logic.inside(catcher, logic.flip(stores.enter(raise, end.store, end.value))),
           logic.atHead(undoesRaise, unraised), logic.kernel.idAfter(unraised)});
    };
    sameEnd =
        logic.chain({logic.flip(caught(left)), logic.inside(catcher, sameEnd), caught(right)});
  }
  Theorem sameValue =
      logic.as(Relation::Strong, logic.chain({logic.flip(stores.forget(left.store, left.value)),
                                              sameEnd, stores.forget(right.store, right.value)}));
  if (!comparesStates())
    return sameValue;
  return logic.kernel.pairBoth(sameValue, stores.statesAgree(logic.as(Relation::Strong, sameEnd)));
}

OrdinaryParts::OrdinaryParts(Context &context, const Equation &equation)
    : onValues{equation.lhs, equation.rhs, meet(equation.relation, Relation::OnValues)} {
  if (!coversIncoming(equation.relation) ||
      !(equation.lhs->isCatcher() || equation.rhs->isCatcher()))
    return;
  Term never = context.initial(equation.lhs->source);
  Term thrown = context.compose(never, context.tag(context.signature().anyException));
  onExceptions = {context.compose(equation.lhs, thrown), context.compose(equation.rhs, thrown),
                  onValues.relation};
}

MaybeProof
byOrdinaryParts(Logic &logic, const Equation &goal,
                llvm::function_ref<MaybeProof(const Equation &part, bool incoming)> prove) {
  const OrdinaryParts parts(logic.context, goal);
  const MaybeProof onValues = goal.lhs->source->inhabited
                                  ? prove(parts.onValues, false)
                                  : logic.kernel.emptyWeak(goal.lhs, goal.rhs);
  if (!onValues)
    return {};
  if (!parts.onExceptions)
    return logic.as(goal.relation, *onValues);
  return prove(*parts.onExceptions, true).then([&](Theorem onExceptions) {
    return logic.byExceptions(*onValues, onExceptions);
  });
}

std::vector<Equation> verificationConditions(Logic &logic, const Equation &equation) {
  const OrdinaryParts parts(logic.context, equation);
  std::vector<Equation> conditions;
  if (equation.lhs->source->inhabited)
    conditions.push_back(VerificationCondition(logic, parts.onValues).pure);
  if (parts.onExceptions)
    conditions.push_back(VerificationCondition(logic, *parts.onExceptions).pure);
  return conditions;
}

} // namespace excc
