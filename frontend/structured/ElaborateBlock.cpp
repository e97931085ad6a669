// A block is a composition with one piece for each statement. A piece takes the variables that are
// live before its statement to those that are live after it.
#include "frontend/structured/Elaborator.h"

namespace excc::structured {
namespace {

/// After a statement that may jump, the rest of the block is the other side of a copair, so a jump
/// skips it at once. A block with more such statements than this would print too deeply nested, so
/// it is cut into groups of a few, each of which passes a sum on to the next.
constexpr long maxNestedForks = 2048;
constexpr long forksInAGroup = 128;

/// `if c { ...; return x; }`
bool isGuard(const Expr &expr) {
  return expr.is(Form::If) && expr.operands.size() == 2 && expr[1].leaves;
}

/// `try { f(x) } catch E { break pad; }`, as Unwinding.h makes many. One that only returns is left
/// to the general case, which keeps its handlers inside the `try`.
bool isGuardingTry(const Expr &expr) {
  return expr.is(Form::Try) && expr.operands.size() > 1 && expr.jumps->highest != 0 &&
         !expr[0].jumps && !expr[0].passed && !expr[0].leaves &&
         llvm::all_of(expr.operands.drop_front(), Builder::leaves);
}

} // namespace

struct Elaborator::Statement {
  const Expr &value;
  Environment before;
  /// The earlier variables that are still needed.
  Environment kept;
  /// The variables that it binds, and the term from its value to the live ones.
  Environment bound;
  Term binding;
};

/// `[whenLeaving | whenStaying] . test`, or its mirror image.
struct Elaborator::Fork {
  Term test;
  Term whenLeaving;
  Term whenStaying;
  bool staysOnLeft = false;
};

Elaborator::Statement Elaborator::prepare(Expr &expr, Environment before) {
  const Expr &value = expr.statementValue();
  Environment kept = balanced(environments.narrow(before, expr.liveAfter), environments);
  Term binding = context.id(value.type);
  if (!expr.is(Form::Let))
    return {value, before, kept, nullptr, binding};
  Environment all = environments.regroup(environments.ofPattern(expr[0]), binding);
  Environment bound = environments.narrow(all, expr.liveAfter);
  return {value, before, kept, bound, plumbing.after(environments.convert(all, bound), binding)};
}

/// Where a statement that assigns gives its value, along with all the variables that are kept.
Exits Elaborator::exitOf(const Statement &statement) {
  return trees.leaf(liveIn(statement.bound) ? statement.value.type : nullptr, statement.kept);
}

/// From the pair of the kept variables and the value to the variables after the statement.
Term Elaborator::bindAfter(const Statement &statement) {
  Type kept = environments.typeOf(statement.kept);
  Term keep = plumbing.onFirst(context.id(kept), statement.value.type);
  return liveIn(statement.bound) ? plumbing.pair(keep, plumbing.onSecond(kept, statement.binding))
                                 : keep;
}

Term Elaborator::plainStatement(const Statement &statement) {
  if (statement.value.passed) {
    Exits exit = exitOf(statement);
    Term term = emit(statement.value, statement.before, {exit, exit});
    return exit->hasValue ? plumbing.after(bindAfter(statement), term) : term;
  }
  Term computed = plumbing.after(statement.binding, value(statement.value, statement.before));
  if (!liveIn(statement.kept))
    return computed;
  Term keep = environments.convert(statement.before, statement.kept);
  return liveIn(statement.bound) ? plumbing.pair(keep, computed)
                                 : plumbing.keepFirst(keep, computed);
}

Elaborator::Fork Elaborator::guard(const Statement &statement, Goal goal) {
  const Expr &leaving = statement.value[1];
  Environment both = part(statement.before, leaving.bounds.with(liveIn(statement.kept)));
  Term test = value(statement.value[0], statement.before);
  Term whenLeaving = emit(leaving, both, goal);
  Term whenStaying = environments.convert(both, statement.kept);
  if (!liveIn(both))
    return {test, whenLeaving, whenStaying};
  Type unit = context.unitType();
  return {plumbing.distribute(environments.convert(statement.before, both), test),
          plumbing.onFirst(whenLeaving, unit), plumbing.onFirst(whenStaying, unit)};
}

Elaborator::Fork Elaborator::guardingTry(const Statement &statement, Goal goal) {
  const Expr &attempt = statement.value;
  Bounds needed = Bounds().with(liveIn(statement.kept));
  for (const Expr *clause : attempt.operands.drop_front())
    if (part(statement.before, clause->bounds))
      needed = needed.with(clause->bounds);
  Environment both = part(statement.before, needed);
  const auto [tried, handlers] = deferAll(attempt, value(attempt[0], statement.before), both, goal);
  if (!liveIn(both))
    return {tried, handlers, statement.binding, true};
  Term keep = plumbing.onFirst(environments.convert(both, statement.kept), attempt.type);
  Term bind = plumbing.onSecond(environments.typeOf(both), statement.binding);
  return {plumbing.distribute(environments.convert(statement.before, both), tried), handlers,
          !liveIn(statement.bound)  ? keep
          : !liveIn(statement.kept) ? bind
                                    : plumbing.pair(keep, bind),
          true};
}

Elaborator::Fork Elaborator::jumpingStatement(const Statement &statement, Goal goal) {
  const Expr &value = statement.value;
  if (isGuard(value) && !liveIn(statement.bound))
    return guard(statement, goal);
  if (isGuardingTry(value))
    return guardingTry(statement, goal);
  const Goal own = ownGoal(value, goal, value.passed ? exitOf(statement) : trees.leaf(value.type));
  Term outcome = emit(value, statement.before, own);
  Term onward = trees.forward(own.all->left, goal.all);
  if (value.passed)
    return {outcome, onward,
            own.value->hasValue ? bindAfter(statement) : context.id(own.value->type)};
  if (!liveIn(statement.kept))
    return {outcome, onward, statement.binding};
  return {plumbing.distribute(environments.convert(statement.before, statement.kept), outcome),
          plumbing.onSecond(environments.typeOf(statement.kept), onward), bindAfter(statement)};
}

/// `statements`, and then `last`.
Term Elaborator::group(llvm::ArrayRef<Statement> statements, Type source, Goal goal,
                       llvm::function_ref<Term()> last) {
  Term current = context.id(source);
  std::vector<Fork> forks;
  for (const Statement &statement : statements) {
    if (!statement.value.jumps) {
      current = plumbing.after(plainStatement(statement), current);
      continue;
    }
    Fork &fork = forks.emplace_back(jumpingStatement(statement, goal));
    fork.test = plumbing.after(fork.test, current);
    current = fork.whenStaying;
  }
  Term result = plumbing.after(last(), current);
  for (const Fork &fork : llvm::reverse(forks))
    result = plumbing.after(fork.staysOnLeft ? plumbing.copair(result, fork.whenLeaving)
                                             : plumbing.copair(fork.whenLeaving, result),
                            fork.test);
  return result;
}

Term Elaborator::block(const Expr &expr, Environment environment, Goal goal) {
  const auto statements = expr.operands.drop_back();
  const bool isCut = llvm::count_if(statements, [](const Expr *statement) {
                       return statement->jumps;
                     }) > maxNestedForks;

  std::vector<Statement> waiting;
  long forks = 0;
  Type source = environments.typeOf(environment);
  Exits jumps = isCut ? jumpsOf(expr, goal) : nullptr;
  Term earlier = nullptr;
  auto closeGroup = [&](Goal towards, llvm::function_ref<Term()> last) {
    Term next = group(waiting, source, towards, last);
    if (!earlier)
      return next;
    return plumbing.after(plumbing.copair(trees.forward(jumps, towards.all), next), earlier);
  };
  for (Expr *next : statements) {
    if (isCut && next->jumps && ++forks > forksInAGroup) {
      Exits rest = trees.leaf(nullptr, environment);
      Exits onward = trees.join(jumps, rest);
      earlier = closeGroup({onward, rest}, [&] { return trees.forward(rest, onward); });
      waiting.clear();
      forks = 1;
      source = rest->type;
    }
    const Statement &statement = waiting.emplace_back(prepare(*next, environment));
    environment = environments.join(statement.kept, statement.bound);
  }
  return closeGroup(goal, [&] { return emit(*expr.operands.back(), environment, goal); });
}

} // namespace excc::structured
