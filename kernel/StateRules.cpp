// The rules for state. They are dual to those of the core language, but a term that throws is not
// weakly `<>`, and `lookup` does not run after it.
#include "kernel/Kernel.h"

namespace excc {

Theorem Kernel::unitWeak(Term f) {
  require(!f->usesExceptions(), "the term must not use exceptions");
  require(!f->loops, "the term must not loop");
  return conclude(Rule::UnitWeak, {f, context.terminal(f->source), Relation::OnResults}, {}, {f});
}

Theorem Kernel::lookupUpdate(const Location *name) {
  Term lookup = context.lookup(name);
  return conclude(
      Rule::LookupUpdate,
      {context.compose(lookup, context.update(name)), context.id(name->type), Relation::OnResults},
      {}, {lookup});
}

Theorem Kernel::lookupOther(const Location *read, const Location *written) {
  require(read != written && !read->isWhole() && !written->isWhole(),
          "the locations must be distinct");
  Term lookup = context.lookup(read);
  return conclude(Rule::LookupOther,
                  {context.compose(lookup, context.update(written)),
                   context.compose(lookup, context.terminal(written->type)), Relation::OnResults},
                  {}, {lookup, context.lookup(written)});
}

Theorem Kernel::stateEq1(Theorem equation) {
  require(!equation->lhs->isModifier() && !equation->rhs->isModifier(),
          "neither side may be a modifier");
  return conclude(Rule::StateEq1,
                  {equation->lhs, equation->rhs, join(equation->relation, Relation::OnValues)},
                  {equation}, {}, equation->guards());
}

Theorem Kernel::stateEq2(Theorem onResults, Theorem onState) {
  requirePlain(onResults, Relation::OnResults);
  requirePlain(onState, Relation::Strong);
  const Equation goal = withoutOuter(onState, context.terminal(onResults->lhs->target));
  require(goal.lhs == onResults->lhs && goal.rhs == onResults->rhs,
          "the premises must be about the same terms");
  return conclude(Rule::StateEq2, goal, {onResults, onState}, {});
}

Theorem Kernel::stateEq3(llvm::ArrayRef<Theorem> onEachLocation) {
  llvm::ArrayRef<const Location *> names = context.signature().locations;
  require(!onEachLocation.empty(), "every location must be covered");
  Term sample = onEachLocation.front()->lhs;
  if (sample->is(Kind::Compose) &&
      sample->outer() == context.lookup(context.signature().wholeState))
    names = context.signature().wholeState;
  require(onEachLocation.size() == names.size(), "every location must be covered");
  const Equation goal = withoutOuter(onEachLocation.front(), context.lookup(names.front()));
  require(!goal.lhs->usesExceptions() && !goal.rhs->usesExceptions(),
          "the terms must not use exceptions");
  // No lookup sees the calls of a run that never ends.
  require(!holdsLoop(goal), "the terms must not loop");
  for (auto [premise, name] : llvm::zip(onEachLocation, names)) {
    requirePlain(premise, Relation::OnResults);
    require(withoutOuter(premise, context.lookup(name)) == goal,
            "the premises must be about the same terms");
  }
  return conclude(Rule::StateEq3, {goal.lhs, goal.rhs}, onEachLocation, {});
}

} // namespace excc
