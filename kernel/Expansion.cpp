#include "kernel/Expansion.h"

#include "ir/Packing.h"

namespace excc {
namespace {

using Factors = llvm::SmallVector<Term, 16>;

Term expandTag(Context &context, const Exception *name) {
  const Signature &signature = context.signature();
  Factors lastFirst{context.tag(signature.anyException)};
  for (bool left : packedPath(name->index, signature.exceptions.size())) {
    Type sum = lastFirst.back()->source;
    lastFirst.push_back(left ? context.inl(sum) : context.inr(sum));
  }
  std::reverse(lastFirst.begin(), lastFirst.end());
  return context.path(name->type, lastFirst);
}

/// Handles the `count` names from `begin` on, which `rethrow` raises. `clauses` are those for them.
Term dispatch(Context &context, llvm::ArrayRef<Clause> clauses, size_t begin, size_t count,
              Term rethrow) {
  if (clauses.empty())
    return rethrow;
  if (count == 1)
    return clauses.front().handler;
  const size_t onLeft = leftCount(count);
  auto forLeft = clauses.take_while(
      [&](const Clause &clause) { return clause.exception->index < begin + onLeft; });
  Term left = dispatch(context, forLeft, begin, onLeft,
                       context.compose(rethrow, context.inl(rethrow->source)));
  Term right = dispatch(context, clauses.drop_front(forLeft.size()), begin + onLeft, count - onLeft,
                        context.compose(rethrow, context.inr(rethrow->source)));
  return context.copair(left, right);
}

Term expandCatch(Context &context, Term k) {
  const Signature &signature = context.signature();
  llvm::SmallVector<Clause, 4> clauses(k->clauses().begin(), k->clauses().end());
  llvm::sort(clauses, [](const Clause &a, const Clause &b) {
    return a.exception->index < b.exception->index;
  });
  Term rethrow = context.compose(context.initial(k->target), context.tag(signature.anyException));
  Term handlers = dispatch(context, clauses, 0, signature.exceptions.size(), rethrow);
  return context.compose(handlers, context.untag(signature.anyException));
}

Term expandLookup(Context &context, const Location *name) {
  const Signature &signature = context.signature();
  Term part = context.lookup(signature.wholeState);
  for (bool left : packedPath(name->index, signature.locations.size()))
    part = context.compose(left ? context.first(part->target) : context.second(part->target), part);
  return part;
}

/// `part` of the state, with `value` at the end of `turns`.
Term assign(Context &context, Term part, llvm::ArrayRef<bool> turns, Term value) {
  if (turns.empty())
    return value;
  Term left = context.compose(context.first(part->target), part);
  Term right = context.compose(context.second(part->target), part);
  return turns.front() ? context.pair(assign(context, left, turns.drop_front(), value), right)
                       : context.pair(left, assign(context, right, turns.drop_front(), value));
}

/// `<id, read . <>>`
Term alongside(Context &context, Type source, Term read) {
  Term contents = context.compose(read, context.terminal(source));
  return context.pair(context.id(source), contents);
}

Term expandUpdate(Context &context, const Location *name) {
  const Signature &signature = context.signature();
  Term withState = alongside(context, name->type, context.lookup(signature.wholeState));
  Term value = context.first(withState->target);
  Term set = assign(context, context.second(withState->target),
                    packedPath(name->index, signature.locations.size()), value);
  return context.compose(context.update(signature.wholeState), set, withState);
}

Term readAll(Context &context, llvm::ArrayRef<const Location *> names) {
  return foldPacked(
      names, [&](const Location *name) { return context.lookup(name); },
      [&](Term left, Term right) { return context.pair(left, right); });
}

Term writeAll(Context &context, llvm::ArrayRef<const Location *> names) {
  return foldPacked(
      names, [&](const Location *name) { return context.update(name); },
      [&](Term left, Term right) {
        Type values = context.product(left->source, right->source);
        Term writeLeft = context.compose(left, context.first(values));
        Term both = context.pair(writeLeft, context.compose(right, context.second(values)));
        return context.compose(context.terminal(both->target), both);
      });
}

Term throwAny(Context &context, llvm::ArrayRef<const Exception *> names, Type target) {
  Term never = context.initial(target);
  return foldPacked(
      names, [&](const Exception *name) { return context.compose(never, context.tag(name)); },
      [&](Term left, Term right) { return context.copair(left, right); });
}

Term expandOperation(Context &context, const Operation &operation) {
  Factors steps;
  if (!operation.reads.empty())
    steps.push_back(alongside(context, operation.source, readAll(context, operation.reads)));
  steps.push_back(context.model(&operation));
  if (!operation.writes.empty()) {
    Type answer = steps.back()->target;
    Term write = writeAll(context, operation.writes);
    Term store = context.compose(write, context.second(answer));
    steps.push_back(context.pair(store, context.first(answer)));
    steps.push_back(context.second(steps.back()->target));
  }
  if (!operation.throws.empty()) {
    Term raise = throwAny(context, operation.throws, operation.target);
    steps.push_back(context.copair(context.id(operation.target), raise));
  }
  return context.path(operation.source, steps);
}

} // namespace

Term expansion(Context &context, Term f) {
  switch (f->kind) {
  case Kind::Tag:
    return f->exception()->isWhole() ? nullptr : expandTag(context, f->exception());
  case Kind::Compose:
    return f->outer()->is(Kind::CatchCore) && f->inner()->is(Kind::Initial)
               ? expandCatch(context, f->outer())
               : nullptr;
  case Kind::Lookup:
    return f->location()->isWhole() ? nullptr : expandLookup(context, f->location());
  case Kind::Update:
    return f->location()->isWhole() ? nullptr : expandUpdate(context, f->location());
  case Kind::Operation:
    return f->operation()->isPure() ? nullptr : expandOperation(context, *f->operation());
  default:
    return nullptr;
  }
}

} // namespace excc
