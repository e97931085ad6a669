// A block is a composition with one piece for each statement. A piece takes the variables that are
// live before its statement to those that are live after it.
#include "frontend/exc/fn/Elaborator.h"

namespace excc {
namespace {

/// After a statement that may return, the rest of the block is the other side of a copair, so a
/// return skips it at once. A block with more such statements than this would print too deeply
/// nested, so it is cut into groups of a few, each of which passes a sum on to the next.
constexpr long maxNestedReturns = 2048;
constexpr long returnsInAGroup = 128;

/// `if c { ...; return x; }`
bool isGuard(const Expr &expr) {
  return expr.is(Form::If) && expr.operands.size() == 2 && expr[1].leaves;
}

const Expr &valueOf(const Expr &statement) {
  return statement.is(Form::Let) ? statement[1] : statement;
}

} // namespace

struct Elaborator::Statement {
  const Expr &value;
  Environment before;
  /// The earlier variables that are still needed.
  Environment kept;
  /// The live variables that it binds, and the term from its value to them.
  Environment bound;
  Term binding;
};

/// `[whenReturned | whenContinued] . test`
struct Elaborator::Fork {
  Term test;
  Term whenReturned;
  Term whenContinued;
};

Elaborator::Statement Elaborator::prepare(const Expr &expr, Environment before, Environment kept,
                                          UseRange rest) {
  const Expr &value = valueOf(expr);
  Term binding = context.id(valueType(value));
  if (!expr.is(Form::Let))
    return {value, before, kept, nullptr, binding};
  Environment all = environments.regroup(environments.ofPattern(expr[0], binding->source), binding);
  Environment bound = environments.narrow(all, rest);
  return {value, before, kept, bound, plumbing.after(environments.convert(all, bound), binding)};
}

Term Elaborator::plainStatement(const Statement &statement) {
  Term computed = plumbing.after(statement.binding, value(statement.value, statement.before));
  if (!statement.kept)
    return computed;
  Term keep = environments.convert(statement.before, statement.kept);
  return statement.bound ? plumbing.pair(keep, computed) : plumbing.keepFirst(keep, computed);
}

Elaborator::Fork Elaborator::guard(const Statement &statement, Goal goal) {
  const Expr &leaving = statement.value[1];
  Environment kept = statement.kept;
  Environment both = Environments::cover(statement.before,
                                         std::min(leaving.lowest, kept ? kept->first : noVariable),
                                         std::max(leaving.highest, kept ? kept->last : 0));
  Term test = value(statement.value[0], statement.before);
  Term whenReturned = emit(leaving, both, goal);
  Term whenContinued = environments.convert(both, kept);
  if (!both)
    return {test, whenReturned, whenContinued};
  Type unit = context.unitType();
  return {plumbing.distribute(environments.convert(statement.before, both), test),
          plumbing.onFirst(whenReturned, unit), plumbing.onFirst(whenContinued, unit)};
}

Elaborator::Fork Elaborator::returningStatement(const Statement &statement, Goal goal) {
  if (isGuard(statement.value) && !statement.bound)
    return guard(statement, goal);
  Term outcome = emit(statement.value, statement.before, ownGoal(statement.value));
  if (!statement.kept)
    return {outcome, giveResult(goal), statement.binding};
  Type kept = statement.kept->type;
  Term keep = plumbing.onFirst(context.id(kept), statement.binding->source);
  return {plumbing.distribute(environments.convert(statement.before, statement.kept), outcome),
          plumbing.onSecond(kept, giveResult(goal)),
          statement.bound ? plumbing.pair(keep, plumbing.onSecond(kept, statement.binding)) : keep};
}

/// `statements`, and then `last`, which is given what has run since the last fork.
Term Elaborator::group(llvm::ArrayRef<Statement> statements, Type source, Goal goal,
                       llvm::function_ref<Term(Term)> last) {
  Term current = context.id(source);
  std::vector<Fork> forks;
  for (const Statement &statement : statements) {
    if (!statement.value.mayReturn) {
      current = plumbing.after(plainStatement(statement), current);
      continue;
    }
    Fork &fork = forks.emplace_back(returningStatement(statement, goal));
    fork.test = plumbing.after(fork.test, current);
    current = fork.whenContinued;
  }
  Term result = last(current);
  for (const Fork &fork : llvm::reverse(forks))
    result = plumbing.after(plumbing.copair(fork.whenReturned, result), fork.test);
  return result;
}

Term Elaborator::block(const Expr &expr, Environment environment, Goal goal) {
  const auto statements =
      expr.operands.drop_back(expr.blockHasValue()).take_until([](const Expr *statement) {
        return statement->leaves;
      });
  const bool hasEnd = statements.size() < expr.operands.size();
  const Expr *end = hasEnd ? &valueOf(expr[statements.size()]) : nullptr;

  const bool isCut = llvm::count_if(statements, [](const Expr *statement) {
                       return statement->mayReturn;
                     }) > maxNestedReturns;

  std::vector<Statement> waiting;
  long returns = 0;
  Type source = environments.typeOf(environment);
  Term earlier = nullptr;
  auto closeGroup = [&](Goal towards, llvm::function_ref<Term(Term)> last) {
    Term next = group(waiting, source, towards, last);
    return earlier ? plumbing.after(plumbing.copair(giveResult(towards), next), earlier) : next;
  };
  for (const Expr *next : statements) {
    if (isCut && next->mayReturn && ++returns > returnsInAGroup) {
      const Goal onward = sumGoal(environments.typeOf(environment));
      earlier = closeGroup(
          onward, [&](Term current) { return plumbing.after(giveValue(onward), current); });
      waiting.clear();
      returns = 1;
      source = onward.type->right;
    }
    const UseRange rest{next->uses.end, end ? end->uses.end : expr.uses.end};
    Environment kept = next == statements.front()
                           ? environments.narrow(environment, rest)
                           : environments.retire(environment, next->uses, rest);
    const Statement &statement =
        waiting.emplace_back(prepare(*next, environment, environments.balance(kept), rest));
    environment = environments.join(statement.kept, statement.bound);
  }
  return closeGroup(goal, [&](Term current) {
    return plumbing.after(end ? emit(*end, environment, goal) : giveValue(goal),
                          end ? current : plumbing.drop(current));
  });
}

} // namespace excc
