// A handler of the term language sees only its exception's parameter. So a clause that needs
// variables, or that serves several names, only records what was caught, in a sum; its block runs
// after the `try`. `finally` keeps the pending outcome in the same way.
#include "frontend/exc/fn/Elaborator.h"

#include "ir/Packing.h"
#include "support/Error.h"
#include "support/Limits.h"

namespace excc {
namespace {

/// A handler this small is written out for each name of `catch _`, rather than shared.
constexpr uint32_t maxCopiedSize = 4;

/// The `rethrow` of a clause that does nothing else.
const Expr *onlyRethrow(const Expr &clause) {
  const Expr &block = clause[1];
  return block.operands.size() == 1 && block[0].is(Form::Rethrow) ? &block[0] : nullptr;
}

} // namespace

struct Elaborator::Handling {
  /// A clause whose block runs after the `try`.
  struct Deferred {
    std::vector<const Exception *> names;
    /// Whether the block is given what was caught, or only Unit.
    bool takesParameter;
    Term handler;
  };

  Goal goal;
  /// What the deferred blocks need of the environment.
  Environment kept;
  std::vector<Clause> direct;
  std::vector<Deferred> deferred;
  /// The clauses as they are written, by name; `catch _` is under null.
  llvm::SmallDenseMap<const Exception *, const Expr *, 4> written{};

  bool needsVariables(const Expr &clause) const { return kept && clause.lowest <= kept->last; }
};

void Elaborator::countClauses(size_t count) {
  clauseCount += count;
  if (clauseCount > limits::termSize / 2)
    throw LimitExceeded(
        "with a clause for each exception name, this function is past the limit of " +
        std::to_string(limits::termSize) + " factors and forms");
}

/// Adds a clause for each name, which puts its parameter in their packed sum and goes on `into`.
void Elaborator::addInjections(llvm::ArrayRef<const Exception *> names, Term into,
                               std::vector<Clause> &clauses) {
  if (names.size() == 1) {
    clauses.push_back({names.front(), into});
    return;
  }
  addInjections(halfOf(names, true), context.compose(into, context.inl(into->source)), clauses);
  addInjections(halfOf(names, false), context.compose(into, context.inr(into->source)), clauses);
}

/// From the packed sum of `names`. `written` is the user's `rethrow`, if this is one.
Term Elaborator::throwAgain(llvm::ArrayRef<const Exception *> names, Type target,
                            const Expr *written) {
  countClauses(names.size());
  return foldPacked(
      names,
      [&](const Exception *name) {
        Term throwing = context.throwing(name, target);
        return written ? located(*written, throwing) : throwing;
      },
      [&](Term left, Term right) { return context.copair(left, right); });
}

Term Elaborator::rethrow(const Expr &expr, Environment environment, Goal goal) {
  const Caught &taken = caught.find(expr.clause)->second;
  return plumbing.after(throwAgain(taken.names, goal.type, &expr),
                        environments.convert(environment, taken.parameter));
}

void Elaborator::addClause(Handling &handling, const Expr &clause) {
  Environment parameter = environments.ofPattern(clause[0], clause.exception->type);
  if (clause.isRethrown)
    caught[&clause] = {{clause.exception}, parameter};
  if (!handling.needsVariables(clause)) {
    handling.direct.push_back({clause.exception, emit(clause[1], parameter, handling.goal)});
    return;
  }
  Term handler = emit(clause[1], environments.join(handling.kept, parameter), handling.goal);
  handling.deferred.push_back({{clause.exception}, true, handler});
}

void Elaborator::addCatchAll(Handling &handling, const Expr &clause, const NameSet &left) {
  const std::vector<const Exception *> names = left.list(context.signature());
  if (names.empty()) {
    reporter.warning(clause.offset, "this clause can never fire: nothing is left for it to catch");
    return;
  }
  countClauses(names.size());
  if (const Expr *only = onlyRethrow(clause)) {
    for (const Exception *name : names)
      handling.direct.push_back({name, throwAgain(name, handling.goal.type, only)});
    return;
  }
  Environment parameter = environments.ofPattern(
      clause[0], clause.isRethrown ? packedSum(context, names) : context.unitType());
  if (clause.isRethrown)
    caught[&clause] = {names, parameter};
  if (handling.needsVariables(clause)) {
    Term handler = emit(clause[1], environments.join(handling.kept, parameter), handling.goal);
    handling.deferred.push_back({names, clause.isRethrown, handler});
    return;
  }
  Term handler = emit(clause[1], parameter, handling.goal);
  if (names.size() > 1 && (clause.isRethrown || handler->size > maxCopiedSize)) {
    handling.deferred.push_back(
        {names, clause.isRethrown,
         handling.kept ? plumbing.onSecond(handling.kept->type, handler) : handler});
    return;
  }
  for (const Exception *name : names)
    handling.direct.push_back({name, clause.isRethrown
                                         ? handler
                                         : plumbing.after(handler, context.terminal(name->type))});
}

/// A `try` in which each handler has the line of the clause that it comes from.
Term Elaborator::withClauses(const Handling &handling, Term body, std::vector<Clause> clauses) {
  for (Clause &clause : clauses) {
    const Expr *named = handling.written.lookup(clause.exception);
    clause.handler = located(named ? *named : *handling.written.lookup(nullptr), clause.handler);
  }
  return context.tryCatch(body, clauses);
}

/// `[snd | handlers] . dist . <kept, try (inl . body) catch[E] (inr . ...) ...>`
Term Elaborator::assemble(Handling &handling, Term body, Environment environment) {
  using Deferred = llvm::ArrayRef<Handling::Deferred>;
  Type kept = handling.kept ? handling.kept->type : nullptr;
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
    } else if (group.front().takesParameter) {
      addInjections(group.front().names, into, clauses);
    } else {
      for (const Exception *name : group.front().names)
        clauses.push_back({name, plumbing.after(into, context.terminal(name->type))});
    }
  };
  record(record, handling.deferred, context.inr(outcome));

  Term attempt =
      withClauses(handling, plumbing.after(context.inl(outcome), body), std::move(clauses));
  Term pass = context.id(body->target);
  if (!kept)
    return context.compose(context.copair(pass, handlers), attempt);
  return plumbing.after(
      context.copair(plumbing.onSecond(kept, pass), handlers),
      plumbing.distribute(environments.convert(environment, handling.kept), attempt));
}

Term Elaborator::tryCatch(const Expr &expr, Environment environment, Goal goal) {
  Term body = emit(expr[0], environment, goal);
  const NameSet possible = thrown.by(body);
  Variable lowest = noVariable;
  Variable highest = 0;
  for (const Expr *clause : expr.operands.drop_front()) {
    if (environment && clause->lowest <= environment->last) {
      lowest = std::min(lowest, clause->lowest);
      highest = std::max(highest, clause->highest);
    }
  }
  Handling handling{goal, Environments::cover(environment, lowest, highest), {}, {}};
  std::vector<const Exception *> listed;
  for (const Expr *clause : expr.operands.drop_front()) {
    handling.written[clause->exception] = clause;
    if (!clause->exception) {
      addCatchAll(handling, *clause, possible.without(NameSet::of(listed)));
      continue;
    }
    if (!possible.contains(clause->exception))
      reporter.warning(clause->offset,
                       "this clause can never fire: the block of 'try' cannot throw " +
                           quote(clause->exception->name));
    listed.push_back(clause->exception);
    addClause(handling, *clause);
  }
  if (!handling.deferred.empty())
    return assemble(handling, body, environment);
  return handling.direct.empty() ? body : withClauses(handling, body, handling.direct);
}

/// `[id | throw ...] . fst . <try (inl . body) catch[E] (inr . ...) ..., cleanup>`: a pair runs its
/// second part after its first, on the same environment.
Term Elaborator::tryFinally(const Expr &expr, Environment environment, Goal goal) {
  const Expr &cleanup = expr[1];
  Term pending = emit(expr[0], environment, cleanup.leaves ? ownGoal(expr[0]) : goal);
  const std::vector<const Exception *> names = thrown.by(pending).list(context.signature());
  std::vector<Clause> clauses;

  if (cleanup.leaves) {
    countClauses(names.size());
    for (const Exception *name : names)
      clauses.push_back({name, plumbing.drop(context.id(name->type))});
    pending = plumbing.drop(pending);
    if (!names.empty())
      pending = located(expr, context.tryCatch(pending, clauses));
    return plumbing.after(emit(cleanup, environment, goal),
                          plumbing.keepFirst(context.id(pending->source), pending));
  }

  Term resume = context.id(goal.type);
  if (!names.empty()) {
    Type outcome = context.sum(goal.type, packedSum(context, names));
    addInjections(names, context.inr(outcome), clauses);
    pending =
        located(expr, context.tryCatch(plumbing.after(context.inl(outcome), pending), clauses));
    resume = context.copair(resume, throwAgain(names, goal.type, nullptr));
  }
  Term ending = emit(cleanup, environment, ownGoal(cleanup));
  if (!cleanup.mayReturn)
    return plumbing.after(resume, plumbing.keepFirst(pending, ending));
  return plumbing.after(context.copair(plumbing.onSecond(pending->target, giveResult(goal)),
                                       plumbing.onFirst(resume, context.unitType())),
                        plumbing.distribute(pending, ending));
}

} // namespace excc
