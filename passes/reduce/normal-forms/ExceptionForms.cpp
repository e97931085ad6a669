#include "passes/reduce/normal-forms/ExceptionForms.h"

#include "passes/reduce/normal-forms/PurePath.h"
#include "support/Stack.h"

namespace excc {
namespace {

/// A term up to this size is treated again rather than looked up.
constexpr uint32_t smallTerm = 64;

bool isRaiser(Term term) {
  return term->is(Kind::Throw) || (endsIn(term, Kind::Initial) && term->inner()->is(Kind::Tag));
}

} // namespace

PathEnding ExceptionForms::ofTerm(Term f) {
  if (!f->isCatcher())
    return ofPropagator(f);
  Theorem padding = logic.flip(kernel.idBefore(f));
  return then(padding, ofApplication(f, context.id(f->source)));
}

PathEnding ExceptionForms::onIncoming(Term f, const Exception *name) {
  Theorem padding = logic.flip(kernel.idBefore(coreRaiser(name, f->source)));
  return continued(f, {padding->rhs, padding});
}

PathEnding ExceptionForms::inLanguage(bool core, PathEnding ending) {
  if (!ending.isThrown() || ending.inCore() == core)
    return ending;
  Theorem lowering = kernel.lower(context.throwing(ending.name(), ending.term->target));
  Theorem step = logic.applied(core ? lowering : logic.flip(lowering), ending.value());
  return {step->rhs, logic.chain(ending.proof, step)};
}

PathEnding ExceptionForms::ofPropagator(Term a) {
  if (a->isPure())
    return {a};
  if (isRaiser(a)) {
    Theorem padding = logic.flip(kernel.idBefore(a));
    return {padding->rhs, padding};
  }
  const bool worthKeeping = a->is(Kind::Reference) || a->size > smallTerm;
  if (worthKeeping)
    if (auto found = known.find(a); found != known.end())
      return found->second;
  const PathEnding ending = withStack([&] {
    switch (a->kind) {
    case Kind::Compose:
      return ofComposition(a);
    case Kind::Try:
      return ofTry(a);
    case Kind::TryCore:
      return ofTryCore(a);
    case Kind::Tag:
      return ofTag(a);
    default:
      Theorem unfolding = kernel.unfold(a);
      return then(unfolding, ofPropagator(unfolding->rhs));
    }
  });
  if (worthKeeping)
    known.try_emplace(a, ending);
  return ending;
}

PathEnding ExceptionForms::ofComposition(Term a) {
  llvm::SmallVector<Term, 16> spine;
  Term first = a;
  for (; first->is(Kind::Compose) && !first->isPure() && !isRaiser(first); first = first->inner())
    spine.push_back(first);
  PathEnding ending = ofPropagator(first);
  while (!spine.empty() && !ending.isThrown()) {
    Term outer = spine.pop_back_val()->outer();
    if (outer->is(Kind::Tag) && !spine.empty() && spine.back()->outer()->is(Kind::Initial)) {
      Term never = spine.pop_back_val()->outer();
      Theorem step = logic.chain({logic.inside(never, logic.inside(outer, ending.proof)),
                                  logic.flip(kernel.associate(never, outer, ending.term))});
      ending = {step->rhs, step};
    } else {
      ending = continued(outer, ending);
    }
  }
  if (spine.empty())
    return ending;
  // All that follows a throw is gathered into one term, which one step then drops.
  Term skipped = a->outer();
  Theorem regrouping = nullptr;
  for (Term link : llvm::drop_begin(spine)) {
    Theorem step = kernel.associate(skipped, link->outer(), link->inner());
    regrouping = logic.chain(step, regrouping);
    skipped = step->lhs->outer();
  }
  regrouping = logic.flip(regrouping);
  return then(regrouping, continued(skipped, ending));
}

PathEnding ExceptionForms::ofTry(Term t) {
  const PathEnding body = inLanguage(false, ofPropagator(t->body()));
  Theorem inBody = body.proof ? kernel.tryBody(t, body.proof) : nullptr;
  t = resultOf(inBody, t);
  if (!body.isThrown())
    return {body.term, logic.chain(inBody, kernel.try0(t))};
  Term handler = t->handlerFor(body.name());
  if (!handler)
    return {body.term, logic.chain(inBody, kernel.try2(t))};
  Theorem caught = logic.chain(inBody, kernel.try1(t));
  return then(caught, applyPropagator(handler, {body.value()}));
}

PathEnding ExceptionForms::ofTryCore(Term t) {
  Theorem opened = kernel.tryCore(t);
  const PathEnding ending = then(opened, continued(t->catcher(), ofPropagator(t->body())));
  return {ending.term, kernel.exceptionEq1(ending.proof)};
}

Theorem ExceptionForms::padded(Term tag) {
  Theorem idIsInitial = kernel.initial(context.id(context.emptyType()));
  return logic.chain({logic.flip(kernel.idAfter(tag)), logic.applied(idIsInitial, tag)});
}

PathEnding ExceptionForms::ofTag(Term tag) {
  Theorem raiser = padded(tag);
  return then(raiser, ofPropagator(raiser->rhs));
}

PathEnding ExceptionForms::continued(Term outer, PathEnding before) {
  Theorem earlier = logic.inside(outer, before.proof);
  return then(earlier, ofApplication(outer, before.term));
}

PathEnding ExceptionForms::ofApplication(Term f, Term before) {
  if (!f->isCatcher())
    return applyPropagator(f, {before});
  requireUnfoldable(f);
  /// A composition whose inner part is running, and the steps that led to it.
  struct Waiting {
    Term outer;
    Theorem done;
  };
  llvm::SmallVector<Waiting, 8> waiting;
  Theorem done = nullptr;
  while (true) {
    if (f->isCatcher() && f->is(Kind::Reference)) {
      done = logic.chain(done, logic.applied(kernel.unfold(f), before));
      f = f->definition()->body;
    } else if (f->isCatcher() && f->is(Kind::Compose)) {
      done = logic.chain(done, kernel.associate(f->outer(), f->inner(), before));
      waiting.push_back({f->outer(), std::exchange(done, nullptr)});
      f = f->inner();
    } else {
      const PathEnding ending = then(done, applyFactor(f, {before}));
      if (waiting.empty())
        return ending;
      const Waiting next = waiting.pop_back_val();
      f = next.outer;
      before = ending.term;
      done = logic.chain(next.done, logic.inside(f, ending.proof));
    }
  }
}

PathEnding ExceptionForms::applyFactor(Term f, PathEnding before) {
  if (f->is(Kind::CatchCore))
    return applyCatch(f, before);
  // No value of Empty comes from an inhabited source, so `untag` always meets an exception.
  return f->is(Kind::Untag) ? applyToThrown(f, inLanguage(true, before))
                            : applyPropagator(f, before);
}

PathEnding ExceptionForms::applyToThrown(Term f, PathEnding before) {
  Theorem earlier = logic.inside(f, before.proof);
  Theorem step = logic.chain(earlier, logic.atHead(lawOnRaiser(f, before), before.value()));
  return {step->rhs, step};
}

Theorem ExceptionForms::lawOnRaiser(Term f, PathEnding thrown) {
  Theorem &law = laws[{f, thrown.raiser()}];
  if (law)
    return law;
  const Exception *name = thrown.name();
  if (f->is(Kind::CatchCore))
    return law = catchLaw(f, name);
  if (f->is(Kind::Untag))
    return law = logic.chain({logic.inside(f, logic.flip(padded(context.tag(name)))),
                              f->exception() == name ? kernel.untagTag(name)
                                                     : kernel.untagOther(f->exception(), name)});
  return law = thrown.inCore() ? logic.atHead(logic.passesOn(f), thrown.raiser()->inner())
                               : kernel.propagate(f, name);
}

PathEnding ExceptionForms::applyPropagator(Term a, PathEnding before) {
  if (before.isThrown())
    return applyToThrown(a, before);
  if (a->isPure() || isRaiser(a))
    return {context.compose(a, before.term)};
  const PathEnding own = ofPropagator(a);
  Theorem step = logic.applied(own.proof, before.term);
  if (own.isThrown())
    step = logic.chain(step, kernel.associate(own.raiser(), own.value(), before.term));
  return {step->rhs, step};
}

PathEnding ExceptionForms::applyCatch(Term k, PathEnding before) {
  if (!before.isThrown())
    return {before.term, logic.chain({logic.applied(kernel.catchValue(k), before.term),
                                      kernel.idAfter(before.term)})};
  before = inLanguage(true, before);
  const PathEnding caught = applyToThrown(k, before);
  Term handler = k->handlerFor(before.name());
  return handler ? then(caught.proof, applyPropagator(handler, {before.value()})) : caught;
}

Theorem ExceptionForms::catchLaw(Term k, const Exception *name) {
  if (k->clauses().size() > 1 || k->clauses().front().exception != name)
    return kernel.catchName(k, name);
  // The paper has one clause, and goes by (CATCH) and (ax).
  Term tag = context.tag(name);
  Term handler = k->clauses().front().handler;
  return logic.chain({logic.atHead(kernel.catchException(k), tag),
                      kernel.associate(handler, context.untag(name), tag),
                      logic.inside(handler, kernel.untagTag(name)), kernel.idBefore(handler)});
}

} // namespace excc
