// The part of RuleTrials that aims at (instance) and at the laws of iteration.
#include "kernel/Bisimulation.h"
#include "test/unit/RuleTrials.h"

namespace excc::test {

std::optional<Trial> RuleTrials::schematic(Rule rule) {
  if (rule != Rule::Instance)
    return std::nullopt;
  const Signature &signature = context.signature();
  Type source = terms.type();
  Operation declared{"unknown", source, terms.inhabitedType(), {}, {}, {}};
  if (!random.oneIn(3))
    declared.throws = {random.oneIn(4) ? exception() : signature.anyException};
  if (!random.oneIn(3))
    (random.oneIn(2) ? declared.reads : declared.writes) = {signature.wholeState};
  Term variable = context.operation(context.declareOperation(std::move(declared)));
  // Each of these leans on an effect that the operation lacks, or on what it is in this model.
  Theorem schema = kernel.idAfter(variable);
  if (random.oneIn(6))
    schema = about(variable);
  else if (!variable->isPure() && random.oneIn(6))
    schema = kernel.expand(variable);
  else if (!variable->usesExceptions() && !variable->isModifier())
    schema = kernel.second(context.pair(variable, propagator(source)));
  else if (!variable->usesExceptions())
    schema = kernel.unitWeak(context.compose(context.terminal(variable->target), variable));
  return Trial{{schema}, {variable, any(source, variable->target)}};
}

std::optional<Trial> RuleTrials::iteration(Rule rule) {
  if (rule != Rule::LoopBody && rule != Rule::Bisimulation)
    return std::nullopt;
  Type source = terms.inhabitedType();
  Type target = terms.inhabitedType();
  Type step = context.sum(target, source);
  if (rule == Rule::LoopBody) {
    Term body = propagator(source, step);
    return Trial{{premise(body, variant(body), Relation::Strong)}};
  }

  // Two loops over one pure body, each followed by a term of its own. The invariant is random,
  // or true.
  Term next = random.oneIn(4) ? context.inr(step) : pure(source, step);
  Term invariant = random.oneIn(2) ? constant(true, source) : pure(source, context.boolType());
  Term atExit = constant(!random.oneIn(4), target);
  Term after = propagator(target);
  const std::array afters{after, random.oneIn(3) ? after : variant(after)};
  if (afters[1]->isCatcher())
    return iteration(rule);
  Term loop = context.loop(next);
  Term id = context.id(source);
  const bool stays = random.oneIn(4);

  Trial trial;
  for (Term last : afters) {
    Term side = context.compose(last, loop);
    trial.arguments.push_back(side);
    if (stays) {
      // A cycle that gets nowhere: it does not unroll, or it rolls the loop up again.
      trial.premises.push_back(
          random.oneIn(2)
              ? kernel.weaken(kernel.symmetric(kernel.idBefore(side)), Relation::OnValues)
              : kernel.assume(
                    {unrolled(context, side), context.compose(side, id), Relation::OnValues}));
      continue;
    }
    Term again = unrolled(context, loop)->outer();
    Term onward = context.copair(last, side);
    auto onSide = [&](Theorem chosen, Theorem tidied, Theorem wanted) {
      Theorem reached = kernel.transitive(kernel.associate(last, again, chosen->lhs->inner()),
                                          kernel.replace(last, chosen));
      return kernel.transitive(kernel.transitive(reached, tidied), kernel.symmetric(wanted));
    };
    Theorem pushed = kernel.sumCases(
        onSide(kernel.copairLeft(again), kernel.idBefore(last), kernel.copairLeft(onward)),
        onSide(kernel.copairRight(again), kernel.reflexive(side), kernel.copairRight(onward)));
    trial.premises.push_back(
        kernel.weaken(kernel.transitive(kernel.symmetric(kernel.associate(last, again, next)),
                                        kernel.substitute(pushed, next)),
                      Relation::OnValues));
  }
  trial.arguments.insert(trial.arguments.end(), {invariant, afters[0], afters[1], atExit});
  Term kept = stays ? context.compose(invariant, id)
                    : context.compose(context.copair(atExit, invariant), next);
  trial.premises.push_back(premise(kept, constant(true, source), Relation::Strong));
  trial.premises.push_back(premise(afters[0], afters[1], Relation::OnValues));
  return trial;
}

} // namespace excc::test
