// The completeness theorem for states. By (state-eq2) and (state-eq3), an equation says that its
// sides return the same result and leave the same content in each location.
#include "passes/reduce/normal-forms/Paths.h"
#include "passes/reduce/normal-forms/PureEquations.h"
#include "passes/reduce/normal-forms/PurePath.h"
#include "passes/reduce/normal-forms/StateForms.h"

namespace excc {
namespace {

struct StateComparison {
  /// Null for the result.
  const Location *observed;
  ValueOrigin left;
  ValueOrigin right;
};

class StateReduction {
public:
  StateReduction(Logic &logic, const Equation &equation);

  Consequences consequences(Theorem given);
  MaybeProof derive(PureProver prover);

private:
  /// `accessors` is a strong equation between two origins.
  void analyse(Theorem accessors, PureFacts &facts);
  /// `accessors` on the argument `some`, after `prepare` has run, as a pure equation.
  Theorem probed(Theorem accessors, Term prepare);
  /// `left.term === right.term`
  Theorem agree(ValueOrigin left, ValueOrigin right, PureGoals &goals);
  /// From `origin.function() === c . <>` to `origin.term === c . <>`.
  Theorem isConstant(ValueOrigin origin, Theorem ofFunction, Term c);
  Theorem sameState(llvm::ArrayRef<Theorem> onEachLocation);

  /// `origin.function() . some`
  Term sample(ValueOrigin origin) {
    return context.compose(origin.function(), context.some(origin.function()->source));
  }
  Term always(Term c, Type source) { return context.compose(c, context.terminal(source)); }

  Logic &logic;
  Context &context;
  Kernel &kernel;
  const Equation equation;
  StateForms forms;
  llvm::SmallVector<StateComparison, 4> comparisons;
};

StateReduction::StateReduction(Logic &logic, const Equation &equation)
    : logic(logic), context(logic.context), kernel(logic.kernel), equation(equation), forms(logic) {
  const auto &[lhs, rhs, relation] = equation;
  const bool onState = coversFinalState(relation) && (lhs->isModifier() || rhs->isModifier());
  if (!onState || !lhs->target->is(TypeKind::Unit))
    comparisons.push_back({nullptr, forms.ofTerm(lhs), forms.ofTerm(rhs)});
  if (onState)
    for (const Location *name : context.signature().locations)
      comparisons.push_back({name, forms.ofContent(name, lhs), forms.ofContent(name, rhs)});
}

Consequences StateReduction::consequences(Theorem given) {
  PureFacts facts(logic);
  for (const auto &[observed, left, right] : comparisons) {
    if (left.term == right.term)
      continue;
    Theorem seen =
        observed ? logic.inside(forms.reader(observed, given->lhs->target), given) : given;
    analyse(logic.as(Relation::Strong, rewriteSides(logic, seen, left.proof, right.proof)), facts);
  }
  return facts.take();
}

void StateReduction::analyse(Theorem accessors, PureFacts &facts) {
  const ValueOrigin left{accessors->lhs};
  const ValueOrigin right{accessors->rhs};
  if (!left.isRead() && !right.isRead())
    return facts.add(accessors);
  if (!left.isRead())
    return analyse(logic.flip(accessors), facts);
  Term setLeft = context.update(left.location());
  if (left.location() == right.location())
    return facts.add(probed(accessors, setLeft));

  // The sides depend on different things, so both are constant.
  Term setRight = right.isRead() ? context.update(right.location()) : nullptr;
  Term c = sample(right);
  Theorem seen = probed(
      accessors,
      setRight ? context.compose(setRight, context.some(setRight->source), setLeft) : setLeft);
  Theorem onLeft = samePath(logic, seen->lhs, left.function());
  Theorem leftConstant =
      rewriteSides(logic, seen, onLeft, samePath(logic, seen->rhs, always(c, setLeft->source)));
  facts.add(leftConstant);
  Theorem rightConstant = logic.chain({logic.flip(accessors), isConstant(left, leftConstant, c)});
  facts.add(setRight ? probed(rightConstant, setRight) : rightConstant);
}

Theorem StateReduction::probed(Theorem accessors, Term prepare) {
  Type argument = accessors->lhs->source;
  if (!argument->is(TypeKind::Unit))
    prepare = context.compose(context.some(argument), prepare);
  Theorem run = logic.applied(accessors, prepare);
  Theorem onLeft = forms.ofTerm(run->lhs).proof;
  return logic.as(Relation::Strong, rewriteSides(logic, run, onLeft, forms.ofTerm(run->rhs).proof));
}

Theorem StateReduction::isConstant(ValueOrigin origin, Theorem ofFunction, Term c) {
  if (!origin.isRead())
    return ofFunction;
  Term drop = context.terminal(origin.reader()->target);
  return logic.chain({logic.applied(ofFunction, origin.reader()),
                      kernel.associate(c, drop, origin.reader()),
                      logic.inside(c, logic.isDiscard(context.compose(drop, origin.reader())))});
}

Theorem StateReduction::agree(ValueOrigin left, ValueOrigin right, PureGoals &goals) {
  if (left.location() == right.location()) {
    Theorem functions = goals.prove(left.function(), right.function());
    return left.isRead() ? logic.applied(functions, left.reader()) : functions;
  }
  if (!left.isRead())
    return logic.flip(agree(right, left, goals));
  Term c = sample(right);
  Theorem ofLeft = goals.prove(left.function(), always(c, left.function()->source));
  Theorem ofRight = goals.prove(right.function(), always(c, right.function()->source));
  if (goals.failed())
    return nullptr;
  return logic.chain({isConstant(left, ofLeft, c), logic.flip(isConstant(right, ofRight, c))});
}

MaybeProof StateReduction::derive(PureProver prover) {
  PureGoals goals(logic, prover);
  Theorem onResults = nullptr;
  llvm::SmallVector<Theorem, 4> onEachLocation;
  for (const auto &[observed, left, right] : comparisons) {
    Theorem agreement = agree(left, right, goals);
    if (goals.failed())
      return {};
    Theorem whole = restoreSides(logic, agreement, left.proof, right.proof);
    if (observed)
      onEachLocation.push_back(whole);
    else
      onResults = whole;
  }
  Theorem result = onEachLocation.empty() ? onResults : sameState(onEachLocation);
  if (onResults && !onEachLocation.empty())
    result = kernel.stateEq2(logic.as(Relation::OnResults, onResults), result);
  return logic.as(equation.relation, result);
}

/// `<> . lhs === <> . rhs`, or the goal itself if its target is Unit.
Theorem StateReduction::sameState(llvm::ArrayRef<Theorem> onEachLocation) {
  llvm::SmallVector<Theorem, 4> onEachLookup;
  for (Theorem onLocation : onEachLocation) {
    Term reader = onLocation->lhs->outer();
    auto regroup = [&](Term side) {
      return side->target->is(TypeKind::Unit)
                 ? logic.flip(logic.applied(forms.padded(reader->outer()), side))
                 : kernel.associate(reader->outer(), reader->inner(), side);
    };
    Theorem onLeft = regroup(equation.lhs);
    Theorem onLookup = rewriteSides(logic, onLocation, onLeft, regroup(equation.rhs));
    onEachLookup.push_back(logic.as(Relation::OnResults, onLookup));
  }
  return kernel.stateEq3(onEachLookup);
}

} // namespace

Consequences stateConsequences(Logic &logic, Theorem given) {
  if (!given->lhs->source->inhabited)
    return {};
  return StateReduction(logic, given->equation()).consequences(given);
}

MaybeProof deriveWithState(Logic &logic, const Equation &goal, PureProver prover) {
  if (!goal.lhs->source->inhabited)
    return logic.as(goal.relation, logic.kernel.emptyWeak(goal.lhs, goal.rhs));
  return StateReduction(logic, goal).derive(prover);
}

} // namespace excc
