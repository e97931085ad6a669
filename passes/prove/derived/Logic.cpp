#include "passes/prove/derived/Logic.h"

namespace excc {

Theorem Logic::lemma(Lemma kind, Term subject, llvm::function_ref<Theorem()> derive) {
  if (const MaybeProof known = knownLemma(kind, subject))
    return *known;
  Theorem derived = derive();
  return lemmas[{subject, kind}] = derived;
}

MaybeProof Logic::knownLemma(Lemma kind, Term subject) const {
  if (Theorem own = lemmas.lookup({subject, kind}))
    return own;
  return parent ? parent->knownLemma(kind, subject) : MaybeProof();
}

Theorem Logic::chain(Theorem first, Theorem second) {
  budget.spend();
  if (!first || !second)
    return first ? first : second;
  const Relation common = meet(first->relation, second->relation);
  if (first->relation != common)
    first = kernel.weaken(first, common);
  if (second->relation != common)
    second = kernel.weaken(second, common);
  return kernel.transitive(first, second);
}

Theorem Logic::chain(std::initializer_list<Theorem> steps) {
  Theorem result = nullptr;
  for (Theorem step : steps)
    if (step)
      result = chain(result, step);
  return result;
}

Theorem Logic::atHead(Theorem equation, Term inner) {
  Term head = equation->lhs;
  return chain(
      {flip(kernel.associate(head->outer(), head->inner(), inner)), applied(equation, inner)});
}

Theorem Logic::inPair(Term left, Theorem onLeft, Term right, Theorem onRight) {
  if (!onLeft && !onRight)
    return nullptr;
  onLeft = orReflexive(onLeft, left);
  return kernel.pairBoth(onLeft, orReflexive(onRight, right));
}

Theorem Logic::strengthen(Theorem equation) {
  if (!equation)
    return nullptr;
  Relation best = equation->relation;
  if (!equation->lhs->isCatcher() && !equation->rhs->isCatcher())
    best = join(best, Relation::OnResults);
  if (!equation->lhs->isModifier() && !equation->rhs->isModifier())
    best = join(best, Relation::OnValues);
  return as(best, equation);
}

Theorem Logic::as(Relation relation, Theorem equation) {
  if (!equation)
    return nullptr;
  if (coversIncoming(relation) && !coversIncoming(equation->relation))
    equation = kernel.exceptionEq1(equation);
  if (coversFinalState(relation) && !coversFinalState(equation->relation))
    equation = kernel.stateEq1(equation);
  return equation->relation == relation ? equation : kernel.weaken(equation, relation);
}

Theorem Logic::meaningOf(Term term) {
  switch (term->kind) {
  case Kind::Reference:
    return kernel.unfold(term);
  case Kind::Throw:
  case Kind::Try:
    return kernel.lower(term);
  case Kind::TryCore:
    return kernel.tryCore(term);
  case Kind::Untag: {
    Term recovering = context.catchCore(Clause{term->exception(), context.id(term->target)});
    return flip(chain({kernel.catchException(recovering), kernel.idAfter(term)}));
  }
  default:
    return kernel.expand(term);
  }
}

Theorem Logic::dispatch(Term k) {
  return lemma(Dispatch, k, [&] {
    const Exception *any = context.signature().anyException;
    Theorem expanded = kernel.expand(context.compose(k, context.initial(k->source)));
    Term handlers = expanded->rhs->outer();
    return chain({atHead(expanded, context.tag(any)),
                  kernel.associate(handlers, expanded->rhs->inner(), context.tag(any)),
                  inside(handlers, kernel.untagTag(any)), kernel.idBefore(handlers)});
  });
}

Theorem Logic::passesOn(Term a) {
  Term never = context.compose(a, context.initial(a->source));
  if (never->isPure())
    return kernel.initial(never);
  return kernel.exceptionEq1(kernel.emptyWeak(never, context.initial(a->target)));
}

Theorem Logic::isDiscard(Term a) {
  if (a->is(Kind::Terminal))
    return nullptr;
  return a->isPure() ? kernel.unit(a) : kernel.stateEq1(kernel.unitWeak(a));
}

Theorem Logic::byExceptions(Theorem onValues, llvm::ArrayRef<Theorem> onEachName) {
  llvm::SmallVector<Theorem, 4> regrouped;
  for (Theorem onName : onEachName) {
    Term never = onName->lhs->inner()->outer();
    Term tag = onName->lhs->inner()->inner();
    regrouped.push_back(
        as(Relation::OnValues, chain({kernel.associate(onValues->lhs, never, tag), onName,
                                      flip(kernel.associate(onValues->rhs, never, tag))})));
  }
  Theorem onExceptions = kernel.exceptionEq3(regrouped);
  return kernel.exceptionEq2(as(Relation::OnValues, onValues), onExceptions);
}

} // namespace excc
