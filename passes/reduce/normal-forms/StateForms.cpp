#include "passes/reduce/normal-forms/StateForms.h"

#include "passes/reduce/normal-forms/PurePath.h"

namespace excc {

/// Whether one step shows what `f` does to `later`.
static bool isOneStep(ValueOrigin later, Term f) {
  if (!f->is(Kind::Compose) && !f->is(Kind::Reference))
    return true;
  return later.isRead() ? !f->isModifier() : f->isPure() || f->target->is(TypeKind::Unit);
}

ValueOrigin StateForms::ofTerm(Term f) {
  if (f->isPure())
    return {f};
  return trace(logic.flip(kernel.idAfter(f)), {context.id(f->target)}, f);
}

ValueOrigin StateForms::ofContent(const Location *name, Term f) {
  Theorem padding = logic.flip(kernel.idAfter(reader(name, f->target)));
  return trace(logic.applied(padding, f), {padding->rhs}, f);
}

Theorem StateForms::padded(Term lookup) {
  Theorem &padding = known[{lookup, nullptr}];
  if (!padding)
    padding = logic.chain({logic.flip(kernel.idBefore(lookup)),
                           logic.inside(lookup, kernel.unit(context.id(context.unitType())))});
  return padding;
}

ValueOrigin StateForms::trace(Theorem done, ValueOrigin later, Term f) {
  /// A composition whose outer part is being traced, and the steps that led to it.
  struct Waiting {
    Term inner;
    Theorem done;
  };
  llvm::SmallVector<Waiting, 8> waiting;
  while (true) {
    if (isOneStep(later, f)) {
      Theorem step = traceFactor(later, f);
      later = {step ? step->rhs : context.compose(later.term, f)};
      done = logic.chain(done, step);
      if (waiting.empty())
        return {later.term, done};
      const Waiting next = waiting.pop_back_val();
      f = next.inner;
      done = logic.chain(next.done, logic.applied(done, f));
      continue;
    }
    requireUnfoldable(f);
    if (f->is(Kind::Reference)) {
      done = logic.chain(done, logic.inside(later.term, kernel.unfold(f)));
      f = f->definition()->body;
    } else {
      done = logic.chain(done, logic.flip(kernel.associate(later.term, f->outer(), f->inner())));
      waiting.push_back({f->inner(), std::exchange(done, nullptr)});
      f = f->outer();
    }
  }
}

Theorem StateForms::traceFactor(ValueOrigin later, Term f) {
  // A location that nothing writes meets the same few factors all along a path.
  if (!later.isRead() || !later.function()->is(Kind::Id))
    return deriveFactor(later, f);
  Theorem step = known.lookup({later.term, f});
  if (!step) {
    step = deriveFactor(later, f);
    known[{later.term, f}] = step;
  }
  return step;
}

Theorem StateForms::deriveFactor(ValueOrigin later, Term f) {
  Term u = later.function();
  if (later.isRead())
    return logic.chain(
        {kernel.associate(u, later.reader(), f), logic.inside(u, readAfter(later.reader(), f))});
  if (f->isPure())
    return nullptr;
  return logic.inside(u, f->is(Kind::Lookup) ? padded(f) : kernel.unitWeak(f));
}

Theorem StateForms::readAfter(Term reader, Term f) {
  Term lookup = reader->outer();
  if (!f->isModifier())
    return logic.chain(
        {kernel.associate(lookup, reader->inner(), f),
         logic.inside(lookup, logic.isDiscard(context.compose(reader->inner(), f)))});
  Theorem bare = logic.applied(logic.flip(padded(lookup)), f);
  return logic.chain(bare, lookup->location() == f->location()
                               ? kernel.lookupUpdate(f->location())
                               : kernel.lookupOther(lookup->location(), f->location()));
}

} // namespace excc
