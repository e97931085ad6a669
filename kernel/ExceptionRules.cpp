// The rules of the programmers' language and of the core language.
#include "kernel/Kernel.h"

namespace excc {

/// Whether `term` is `throw[E] . u`, where u does not use exceptions.
static bool throwsAtOnce(Term term) {
  return endsIn(term, Kind::Throw) && !term->inner()->usesExceptions();
}

Theorem Kernel::initial1(Term a) {
  require(!a->isCatcher(), "the term must not be a catcher");
  return law(Rule::Initial1, a, context.initial(a->target), {a});
}

Theorem Kernel::propagate(Term a, const Exception *name) {
  require(!a->isCatcher(), "the term must not be a catcher");
  return law(Rule::Propagate, context.compose(a, context.throwing(name, a->source)),
             context.throwing(name, a->target), {a, context.tag(name)});
}

Theorem Kernel::recover(Theorem equation) {
  requirePlain(equation, Relation::Strong);
  require(throwsAtOnce(equation->lhs), "the premise must be about 'throw'");
  const Equation parameters = withoutOuter(equation, equation->lhs->outer());
  require(parameters.lhs->isPure() && parameters.rhs->isPure(), "the parameters must be pure");
  return conclude(Rule::Recover, parameters, {equation}, {});
}

Theorem Kernel::tryBody(Term t, Theorem equation) {
  requirePlain(equation, Relation::Strong);
  require(t->is(Kind::Try) && t->body() == equation->lhs, "the premise must be about the body");
  return conclude(Rule::TryBody, {t, context.tryCatch(equation->rhs, t->clauses())}, {equation},
                  {t});
}

Theorem Kernel::try0(Term t) {
  require(t->is(Kind::Try) && !t->body()->usesExceptions(), "the body must not throw");
  return law(Rule::Try0, t, t->body(), {t});
}

Theorem Kernel::try1(Term t) {
  require(t->is(Kind::Try) && throwsAtOnce(t->body()), "the body must be a throw");
  Term handler = t->handlerFor(t->body()->outer()->exception());
  require(handler != nullptr, "there must be a clause for the name");
  return law(Rule::Try1, t, context.compose(handler, t->body()->inner()), {t});
}

Theorem Kernel::try2(Term t) {
  require(t->is(Kind::Try) && throwsAtOnce(t->body()), "the body must be a throw");
  require(!t->handlerFor(t->body()->outer()->exception()), "there must be no clause for the name");
  return law(Rule::Try2, t, t->body(), {t});
}

Theorem Kernel::lower(Term throwOrTry) {
  Term t = throwOrTry;
  require(t->is(Kind::Throw) || t->is(Kind::Try), "the term must be a 'throw' or a 'try'");
  Term lowered = t->is(Kind::Throw)
                     ? context.compose(context.initial(t->target), context.tag(t->exception()))
                     : context.tryCore(t->body(), context.catchCore(t->clauses()));
  return law(Rule::Lower, t, lowered, {t});
}

Theorem Kernel::emptyWeak(Term f, Term g) {
  require(!f->source->inhabited, "the source must be empty");
  return conclude(Rule::EmptyWeak, {f, g, Relation::OnValues}, {}, {f, g});
}

Theorem Kernel::untagTag(const Exception *name) {
  Term tag = context.tag(name);
  return conclude(
      Rule::UntagTag,
      {context.compose(context.untag(name), tag), context.id(name->type), Relation::OnValues}, {},
      {tag});
}

Theorem Kernel::untagOther(const Exception *caught, const Exception *thrown) {
  require(caught != thrown && !caught->isWhole() && !thrown->isWhole(),
          "the names must be distinct");
  Term tag = context.tag(thrown);
  return conclude(Rule::UntagOther,
                  {context.compose(context.untag(caught), tag),
                   context.compose(context.initial(caught->type), tag), Relation::OnValues},
                  {}, {context.tag(caught), tag});
}

Theorem Kernel::exceptionEq1(Theorem equation) {
  require(!equation->lhs->isCatcher() && !equation->rhs->isCatcher(),
          "neither side may be a catcher");
  return conclude(Rule::ExceptionEq1,
                  {equation->lhs, equation->rhs, join(equation->relation, Relation::OnResults)},
                  {equation}, {}, equation->guards());
}

Theorem Kernel::exceptionEq2(Theorem onValues, Theorem onExceptions) {
  requirePlain(onValues, Relation::OnValues);
  requirePlain(onExceptions, Relation::Strong);
  const Equation goal = withoutInner(onExceptions, context.initial(onValues->lhs->source));
  require(goal.lhs == onValues->lhs && goal.rhs == onValues->rhs,
          "the premises must be about the same terms");
  return conclude(Rule::ExceptionEq2, goal, {onValues, onExceptions}, {});
}

Theorem Kernel::exceptionEq3(llvm::ArrayRef<Theorem> onEachName) {
  llvm::ArrayRef<const Exception *> names = context.signature().exceptions;
  require(!onEachName.empty(), "every name must be covered");
  Term sample = onEachName.front()->lhs;
  if (sample->is(Kind::Compose) && sample->inner() == context.tag(context.signature().anyException))
    names = context.signature().anyException;
  require(onEachName.size() == names.size(), "every name must be covered");
  const Equation goal = withoutInner(onEachName.front(), context.tag(names.front()));
  for (auto [premise, name] : llvm::zip(onEachName, names)) {
    requirePlain(premise, Relation::OnValues);
    require(withoutInner(premise, context.tag(name)) == goal,
            "the premises must be about the same terms");
  }
  return conclude(Rule::ExceptionEq3, {goal.lhs, goal.rhs}, onEachName, {});
}

Theorem Kernel::catchValue(Term k) {
  require(k->is(Kind::CatchCore), "the term must be a 'catch-core'");
  return conclude(Rule::CatchValue, {k, context.id(k->source), Relation::OnValues}, {}, {k});
}

Theorem Kernel::catchException(Term k) {
  require(k->is(Kind::CatchCore) && k->clauses().size() == 1,
          "the term must be a 'catch-core' of one name");
  const auto &[name, handler] = k->clauses().front();
  return law(Rule::CatchException, context.compose(k, context.initial(k->source)),
             context.compose(handler, context.untag(name)), {k});
}

Theorem Kernel::catchName(Term k, const Exception *name) {
  require(k->is(Kind::CatchCore), "the term must be a 'catch-core'");
  require(!name->isWhole(), "the exception must have one name");
  Term thrown = context.compose(context.initial(k->source), context.tag(name));
  Term handler = k->handlerFor(name);
  return conclude(Rule::CatchName,
                  {context.compose(k, thrown), handler ? handler : thrown, Relation::OnValues}, {},
                  {k, context.tag(name)});
}

Theorem Kernel::tryCore(Term t) {
  require(t->is(Kind::TryCore), "the term must be a 'try-core'");
  return conclude(Rule::TryCore, {t, context.compose(t->catcher(), t->body()), Relation::OnValues},
                  {}, {t});
}

} // namespace excc
