// A handler of the term language sees only its exception's parameter. So a clause that needs
// variables, or that serves several names, only records what was caught, in a sum; its block runs
// after the `try`. `finally` keeps the pending outcome in the same way. Both get the variables as
// they were before the `try`: Unwinding.h has replaced those for which that would be wrong.
#include "frontend/structured/Elaborator.h"

#include "ir/Packing.h"

namespace excc::structured {

/// A handler this small is written out for each name of its clause, rather than shared.
constexpr uint32_t maxCopiedSize = 4;

struct Elaborator::Handling {
  /// A clause whose block runs after the `try`.
  struct Deferred {
    llvm::ArrayRef<Clause> names;
    Term handler;
  };

  Goal goal;
  /// What the deferred blocks need of the environment.
  Environment kept;
  std::vector<Clause> direct;
  std::vector<Deferred> deferred;
};

/// From the packed sum of `names`.
Term Elaborator::throwAgain(llvm::ArrayRef<Clause> names, Type target, Span span) {
  return foldPacked(
      names,
      [&](const Clause &name) { return located(span, context.throwing(name.exception, target)); },
      [&](Term left, Term right) { return context.copair(left, right); });
}

void Elaborator::addClause(Handling &handling, const Expr &clause) {
  const Expr &block = clause[1];
  if (block.is(Form::Rethrow) && block.names.data() == clause.names.data()) {
    for (const Clause &name : clause.names)
      handling.direct.push_back(
          {name.exception, throwAgain(name, handling.goal.type(), block.span)});
    return;
  }
  Environment kept = part(handling.kept, needs(block, handling.goal)) ? handling.kept : nullptr;
  Term handler =
      emit(block, environments.join(kept, environments.ofPattern(clause[0])), handling.goal);
  if (liveIn(kept)) {
    handling.deferred.push_back({clause.names, handler});
  } else if (clause.names.size() > 1 && (clause.isPacked || handler->size > maxCopiedSize)) {
    if (liveIn(handling.kept))
      handler = plumbing.onSecond(environments.typeOf(handling.kept), handler);
    handling.deferred.push_back({clause.names, handler});
  } else {
    for (const auto &[name, input] : clause.names)
      handling.direct.push_back({name, plumbing.after(handler, input)});
  }
}

/// A `try` in which each handler has the span of the clause that it comes from.
Term Elaborator::withClauses(const Expr &attempt, Term body, std::vector<Clause> clauses) {
  llvm::SmallDenseMap<const Exception *, const Expr *, 4> written;
  for (const Expr *clause : attempt.operands.drop_front())
    for (const Clause &name : clause->names)
      written[name.exception] = clause;
  for (Clause &clause : clauses)
    clause.handler = located(written.lookup(clause.exception)->span, clause.handler);
  return located(attempt.span, context.tryCatch(body, clauses));
}

/// `try (inl . body) catch[E] (inr . ...) ...`
Elaborator::Deferral Elaborator::assemble(const Expr &attempt, Handling &handling, Term body) {
  using Deferred = llvm::ArrayRef<Handling::Deferred>;
  Type kept = liveIn(handling.kept) ? environments.typeOf(handling.kept) : nullptr;
  Term handlers = foldPacked(
      Deferred(handling.deferred), [](const Handling::Deferred &one) { return one.handler; },
      [&](Term left, Term right) {
        Term either = context.copair(left, right);
        if (!kept)
          return either;
        Type recorded = context.sum(left->source->right, right->source->right);
        return context.compose(either, context.dist(context.product(kept, recorded)));
      });
  Type outcome = context.sum(body->target, kept ? handlers->source->right : handlers->source);

  std::vector<Clause> clauses = std::move(handling.direct);
  for (Clause &clause : clauses)
    clause.handler = plumbing.after(context.inl(outcome), clause.handler);
  auto record = [&](auto &self, Deferred group, Term into) -> void {
    if (group.size() > 1) {
      self(self, halfOf(group, true), plumbing.after(into, context.inl(into->source)));
      self(self, halfOf(group, false), plumbing.after(into, context.inr(into->source)));
      return;
    }
    for (const auto &[name, input] : group.front().names)
      clauses.push_back({name, plumbing.after(into, input)});
  };
  record(record, handling.deferred, context.inr(outcome));

  return {withClauses(attempt, plumbing.after(context.inl(outcome), body), std::move(clauses)),
          handlers};
}

Elaborator::Deferral Elaborator::deferAll(const Expr &attempt, Term body, Environment kept,
                                          Goal goal) {
  Handling handling{goal, kept, {}, {}};
  for (const Expr *clause : attempt.operands.drop_front()) {
    Environment both = environments.join(kept, environments.ofPattern((*clause)[0]));
    handling.deferred.push_back({clause->names, emit((*clause)[1], both, goal)});
  }
  return assemble(attempt, handling, body);
}

/// With deferred clauses, `[snd | handlers] . dist . <kept, tried>`.
Term Elaborator::tryCatch(const Expr &expr, Environment environment, Goal goal) {
  Term body = emit(expr[0], environment, goal);
  Bounds needed;
  for (const Expr *clause : expr.operands.drop_front())
    if (const Bounds own = needs((*clause)[1], goal); part(environment, own))
      needed = needed.with(own);
  Handling handling{goal, part(environment, needed), {}, {}};
  for (const Expr *clause : expr.operands.drop_front())
    addClause(handling, *clause);
  if (handling.deferred.empty())
    return handling.direct.empty() ? body : withClauses(expr, body, handling.direct);
  const auto [tried, handlers] = assemble(expr, handling, body);
  Term pass = context.id(body->target);
  if (!liveIn(handling.kept))
    return context.compose(context.copair(pass, handlers), tried);
  return plumbing.after(
      context.copair(plumbing.onSecond(environments.typeOf(handling.kept), pass), handlers),
      plumbing.distribute(environments.convert(environment, handling.kept), tried));
}

/// `[id | throw ...] . fst . <try (inl . body) catch[E] (inr . ...) ..., cleanup>`: a pair runs its
/// second part after its first, on the same environment.
Term Elaborator::tryFinally(const Expr &expr, Environment environment, Goal goal) {
  const Expr &body = expr[0];
  const Expr &cleanup = expr[1];
  std::vector<Clause> clauses;

  if (cleanup.leaves) {
    Type dropped = body.leaves ? context.unitType() : body.type;
    Term pending = plumbing.drop(emit(body, environment, ownGoal(body, goal, trees.leaf(dropped))));
    for (const Clause &name : expr.names)
      clauses.push_back({name.exception, plumbing.drop(context.id(name.exception->type))});
    if (!clauses.empty())
      pending = located(expr.span, context.tryCatch(pending, clauses));
    return plumbing.after(emit(cleanup, environment, goal),
                          plumbing.keepFirst(context.id(pending->source), pending));
  }

  Term pending = emit(body, environment, goal);
  Term resume = context.id(goal.type());
  if (!expr.names.empty()) {
    Type outcome = context.sum(goal.type(), expr.names.front().handler->target);
    for (const auto &[name, input] : expr.names)
      clauses.push_back({name, plumbing.after(context.inr(outcome), input)});
    pending = located(expr.span,
                      context.tryCatch(plumbing.after(context.inl(outcome), pending), clauses));
    resume = context.copair(resume, throwAgain(expr.names, goal.type(), {}));
  }
  const Goal own = ownGoal(cleanup, goal, trees.leaf(cleanup.type));
  Term ending = emit(cleanup, environment, own);
  if (!cleanup.jumps)
    return plumbing.after(resume, plumbing.keepFirst(pending, ending));
  return plumbing.after(
      context.copair(plumbing.onSecond(pending->target, trees.forward(own.all->left, goal.all)),
                     plumbing.onFirst(resume, context.unitType())),
      plumbing.distribute(pending, ending));
}

} // namespace excc::structured
