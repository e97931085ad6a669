#include "passes/prove/symbolic/PureImage.h"

namespace excc {

static Type inputType(Context &context, Type argument, bool withState) {
  return withState ? context.product(argument, context.signature().wholeState->type) : argument;
}

PureImage::PureImage(Logic &logic, const Equation &equation)
    : source(equation), usesState(equation.lhs->usesState() || equation.rhs->usesState()),
      values(logic, inputType(logic.context, equation.lhs->source, usesState)), logic(logic),
      endings(values) {
  Context &context = logic.context;
  Type input = values.input()->source;
  toArgument = values.normalise(usesState ? context.first(input) : context.id(input)).proof;
  if (usesState)
    toState = values.normalise(context.second(input)).proof;
  start = {Ending::Returns, equation.lhs->source, toArgument->rhs, resultOf(toState, nullptr)};

  Executor executor(endings);
  for (size_t side : {0, 1})
    ends[side] = executor.run(side == 0 ? equation.lhs : equation.rhs, start);
  if (ends[0].ending.shape != Ending::Returns || ends[1].ending.shape != Ending::Returns)
    for (Reached &end : ends) {
      const Reached widened = endings.widen(end.ending);
      end = {widened.ending, logic.chain(end.proof, widened.proof)};
    }
  auto observed = [&](const Ending &end) {
    return comparesStates() ? context.pair(end.value, end.state) : end.value;
  };
  pure = {observed(ends[0].ending), observed(ends[1].ending)};
}

bool PureImage::comparesStates() const {
  return coversFinalState(source.relation) && ends[0].ending.state != ends[1].ending.state;
}

Theorem PureImage::lift(Theorem image) {
  Stores &stores = endings.stores;
  const Ending &left = ends[0].ending;
  const Ending &right = ends[1].ending;
  Theorem sameEnd = nullptr;
  if (comparesStates()) {
    Theorem sameValue = values.onComponent(image, true);
    sameEnd = endings.rewrite(left, sameValue, values.onComponent(image, false));
  } else if (left.state == right.state) {
    sameEnd = endings.rewrite(left, image, nullptr);
  } else {
    sameEnd =
        logic.chain({stores.forget(left.state, endings.resultTerm(left)),
                     endings.rewrite({left.shape, left.type, left.value, nullptr}, image, nullptr),
                     logic.flip(stores.forget(right.state, endings.resultTerm(right)))});
  }
  return stores.fromAnyState(logic.chain({ends[0].proof, sameEnd, logic.flip(ends[1].proof)}),
                             toArgument, toState);
}

Theorem PureImage::descend(Theorem given, llvm::function_ref<Theorem(Term raise)> reify) {
  Stores &stores = endings.stores;
  const Ending &left = ends[0].ending;
  const Ending &right = ends[1].ending;
  Theorem sameEnd = logic.chain(
      {logic.flip(ends[0].proof), logic.applied(given, endings.term(start)), ends[1].proof});
  if (left.shape == Ending::Either) {
    Term raise = endings.raise(left.type);
    Theorem undoesRaise = reify(raise);
    Term catcher = undoesRaise->lhs->outer();
    auto caught = [&](const Ending &end) {
      Term unraised = stores.after(end.state, end.value);
      return logic.chain(
          {logic.inside(catcher, logic.flip(stores.enter(raise, end.state, end.value))),
           logic.atHead(undoesRaise, unraised), logic.kernel.idAfter(unraised)});
    };
    sameEnd =
        logic.chain({logic.flip(caught(left)), logic.inside(catcher, sameEnd), caught(right)});
  }
  Theorem sameValue =
      logic.as(Relation::Strong, logic.chain({logic.flip(stores.forget(left.state, left.value)),
                                              sameEnd, stores.forget(right.state, right.value)}));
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

Theorem byOrdinaryParts(Logic &logic, const Equation &goal,
                        llvm::function_ref<Theorem(const Equation &part, bool incoming)> prove) {
  const OrdinaryParts parts(logic.context, goal);
  Theorem onValues = goal.lhs->source->inhabited ? prove(parts.onValues, false)
                                                 : logic.kernel.emptyWeak(goal.lhs, goal.rhs);
  if (!onValues || !parts.onExceptions)
    return logic.as(goal.relation, onValues);
  Theorem onExceptions = prove(*parts.onExceptions, true);
  return onExceptions ? logic.byExceptions(onValues, onExceptions) : nullptr;
}

std::vector<Equation> pureImages(Logic &logic, const Equation &equation) {
  const OrdinaryParts parts(logic.context, equation);
  std::vector<Equation> images;
  if (equation.lhs->source->inhabited)
    images.push_back(PureImage(logic, parts.onValues).pure);
  if (parts.onExceptions)
    images.push_back(PureImage(logic, *parts.onExceptions).pure);
  return images;
}

} // namespace excc
