#include "frontend/structured/Clauses.h"

#include "ir/Packing.h"
#include "support/Error.h"
#include "support/Stack.h"

namespace excc::structured {
namespace {

void addInjections(Context &context, llvm::ArrayRef<const Exception *> names, Term into,
                   std::vector<Clause> &entries) {
  if (names.size() == 1) {
    entries.push_back({names.front(), into});
    return;
  }
  for (const bool onLeft : {true, false}) {
    Term side = onLeft ? context.inl(into->source) : context.inr(into->source);
    addInjections(context, halfOf(names, onLeft),
                  into->is(Kind::Id) ? side : context.compose(into, side), entries);
  }
}

} // namespace

void ClauseResolver::addThrown(const Expr &expr, NameSet &names) {
  if (expr.is(Form::Apply))
    throwSets.addThrown(expr.term, names);
  if (expr.is(Form::Throw) || expr.is(Form::Rethrow))
    for (const Clause &thrown : expr.names)
      names.insert(thrown.exception);
  auto add = [&](llvm::ArrayRef<Expr *> parts, NameSet &into) {
    for (const Expr *part : parts)
      withStack([&] { addThrown(*part, into); });
  };
  if (!expr.is(Form::Try) && !expr.is(Form::Finally))
    return add(expr.operands, names);
  if (!known.count(&expr)) {
    NameSet own;
    if (expr.is(Form::Try) || !expr[1].leaves)
      add(expr.operands.take_front(), own);
    if (expr.is(Form::Try))
      for (const Expr *clause : expr.operands.drop_front())
        for (const Clause &taken : clause->names)
          own.erase(taken.exception);
    add(expr.operands.drop_front(), own);
    known.try_emplace(&expr, std::move(own));
  }
  names.insert(known.find(&expr)->second);
}

std::vector<const Exception *> ClauseResolver::thrownBy(const Expr &expr) {
  NameSet names;
  addThrown(expr, names);
  return names.list(context.signature());
}

llvm::ArrayRef<Clause> ClauseResolver::injections(llvm::ArrayRef<const Exception *> names) {
  std::vector<Clause> entries;
  if (!names.empty())
    addInjections(context, names, context.id(packedSum(context, names)), entries);
  return builder.storage->keep(entries);
}

void ClauseResolver::resolve(Expr &expr) {
  if (!expr.holdsHandling)
    return;
  if (expr.is(Form::Try))
    return withStack([&] { resolveTry(expr); });
  for (Expr *operand : expr.operands)
    withStack([&] { resolve(*operand); });
  if (expr.is(Form::Finally))
    expr.names = injections(thrownBy(expr[0]));
  if (!expr.is(Form::Rethrow))
    return;
  if (!enclosing.clause)
    throw IllFormed("'rethrow' stands outside every clause");
  expr.names = enclosing.clause->names;
  builder.storage->countNames(expr.names.size());
  enclosing.rethrows.push_back(&expr);
}

void ClauseResolver::resolveTry(Expr &attempt) {
  resolve(attempt[0]);
  NameSet possible;
  addThrown(attempt[0], possible);
  NameSet untaken = NameSet::all();
  size_t kept = 1;
  for (Expr *clause : attempt.operands.drop_front()) {
    std::vector<const Exception *> names;
    if (clause->names.empty()) {
      names = std::exchange(possible, {}).list(context.signature());
      untaken = {};
    }
    for (const Clause &listed : clause->names) {
      if (possible.contains(listed.exception))
        names.push_back(listed.exception);
      possible.erase(listed.exception);
    }
    if (names.empty() && options.onIdleClause)
      options.onIdleClause(clause->span);
    // A clause for one name is a clause of the term, just as it is written, even if it is idle.
    if (names.empty() && clause->names.size() == 1 && untaken.contains(clause->names[0].exception))
      names.push_back(clause->names[0].exception);
    for (const Clause &listed : clause->names)
      untaken.erase(listed.exception);
    if (names.empty())
      continue;
    resolveClause(*clause, names);
    attempt.operands[kept++] = clause;
  }
  attempt.operands = attempt.operands.take_front(kept);
}

Expr *ClauseResolver::valueOfPattern(const Expr &pattern) {
  if (pattern.is(Form::Bind))
    return builder.read(pattern.variable);
  llvm::SmallVector<Expr *, 4> parts;
  for (const Expr *part : pattern.operands)
    parts.push_back(withStack([&] { return valueOfPattern(*part); }));
  return builder.tuple(parts);
}

void ClauseResolver::resolveClause(Expr &clause, llvm::ArrayRef<const Exception *> names) {
  Expr *const pattern = clause.operands[0];
  // A clause with no pattern has one of type Unit, which nothing reads.
  const bool isIgnored = clause.names.empty() || llvm::any_of(names, [&](const Exception *name) {
                           return name->type != pattern->type;
                         });
  llvm::SmallVector<Clause, 4> entries;
  for (const Exception *name : names)
    entries.push_back({name, isIgnored ? context.terminal(name->type) : context.id(name->type)});
  clause.names = builder.storage->keep(entries);

  Enclosing outer = std::exchange(enclosing, {&clause});
  resolve(clause[1]);
  const auto rethrows = std::exchange(enclosing, std::move(outer)).rethrows;
  const bool patternSaysAll = names.size() == 1 && !isIgnored && !bindsAssignedVariable(*pattern);
  if (!rethrows.empty() && !patternSaysAll) {
    clause.isPacked = true;
    clause.names = injections(names);
    Variable *caught = builder.variable(clause.names[0].handler->target);
    clause.operands[0] = builder.bind(caught);
    if (!isIgnored && !clause[1].is(Form::Rethrow)) {
      Term unpack = foldPacked(
          names, [&](const Exception *name) { return context.id(name->type); },
          [&](Term left, Term right) { return context.copair(left, right); });
      clause.operands[1] = builder.block(
          {builder.let(pattern, builder.apply(unpack, builder.read(caught)))}, &clause[1]);
    }
  }
  for (Expr *rethrow : rethrows) {
    rethrow->names = clause.names;
    *rethrow = *builder.storage->make(*rethrow, valueOfPattern(clause[0]));
  }
}

} // namespace excc::structured
