#include "frontend/exc/fn/Elaborator.h"

#include "frontend/exc/Builtins.h"
#include "support/Stack.h"

namespace excc {
namespace {

bool isNumeric(const Expr &expr) {
  return expr.is(Form::Arithmetic) && !isComparison(static_cast<Operator>(expr.data));
}

/// `a + b + c + ...`, too long to be written as pairs within pairs.
bool isLongChain(const Expr &expr) {
  constexpr int longest = 32;
  int length = 0;
  for (const Expr *link = &expr; isNumeric(*link) && length <= longest; link = link->operands[0])
    ++length;
  return length > longest;
}

} // namespace

Term Elaborator::run(Type source) {
  Term prologue = context.id(source);
  Environment parameters =
      environments.regroup(environments.ofPattern(*tree.pattern, source), prologue);
  return plumbing.after(emit(*tree.body, parameters, {tree.result}), prologue);
}

Term Elaborator::emit(const Expr &expr, Environment environment, Goal goal) {
  if (goal.isSum && !expr.mayReturn && !expr.leaves)
    return plumbing.after(giveValue(goal), emit(expr, environment, {goal.type->right}));
  return withStack([&] { return emitForm(expr, environment, goal); });
}

Term Elaborator::emitForm(const Expr &expr, Environment environment, Goal goal) {
  switch (expr.form) {
  case Form::Block:
    return block(expr, environment, goal);
  case Form::If:
    return conditional(expr, environment, goal);
  case Form::Try:
    return tryCatch(expr, environment, goal);
  case Form::Finally:
    return tryFinally(expr, environment, goal);
  case Form::Rethrow:
    return rethrow(expr, environment, goal);
  case Form::Throw:
    return plumbing.after(located(expr, context.throwing(expr.exception, goal.type)),
                          value(expr[0], environment));
  case Form::Return:
    if (expr[0].leaves)
      return emit(expr[0], environment, goal);
    return plumbing.after(giveResult(goal), value(expr[0], environment));
  default:
    break;
  }
  if (expr.leaves && goal.type != valueType(expr))
    return leaveInOperand(expr, environment, goal);
  Term term = strictValue(expr, environment);
  return expr.isDropped ? plumbing.drop(term) : term;
}

Term Elaborator::strictValue(const Expr &expr, Environment environment) {
  switch (expr.form) {
  case Form::Tuple:
    return tuple(expr.operands, environment);
  case Form::Arithmetic:
    return isLongChain(expr) ? chain(expr, environment) : arithmetic(expr, environment);
  case Form::Call:
  case Form::Assign: {
    Term argument = value(expr[0], environment);
    return plumbing.after(
        expr.term ? located(expr, expr.term)
                  : builtinTerm(context, expr.data, argument->target, unifier.finish(expr.type)),
        argument);
  }
  default:
    if (expr.variable != noVariable)
      return environments.access(environment, expr.variable);
    return plumbing.after(expr.term, environments.convert(environment, nullptr));
  }
}

Term Elaborator::tuple(llvm::ArrayRef<Expr *> parts, Environment environment) {
  if (parts.empty())
    return environments.convert(environment, nullptr);
  Term result = value(*parts.back(), environment);
  for (const Expr *part : llvm::reverse(parts.drop_back()))
    result = plumbing.pair(value(*part, environment), result);
  return result;
}

Term Elaborator::arithmetic(const Expr &expr, Environment environment) {
  const auto op = static_cast<Operator>(expr.data);
  Term left = value(expr[0], environment);
  Term right = value(expr[1], environment);
  if (left->target == context.natType())
    return plumbing.after(context.arithmetic(op), plumbing.pair(left, right));
  Term same = context.id(context.boolType());
  Term opposite = context.copair(context.truth(false), context.truth(true));
  return op == Operator::Equal ? branch(left, right, same, opposite)
                               : branch(left, right, opposite, same);
}

/// One step for each operator, on the pair of the environment and the value so far.
Term Elaborator::chain(const Expr &expr, Environment environment) {
  std::vector<const Expr *> links;
  for (const Expr *link = &expr; isNumeric(*link); link = link->operands[0])
    links.push_back(link);
  Term result = context.pair(context.id(environments.typeOf(environment)),
                             value((*links.back())[0], environment));
  Term variables = context.first(result->target);
  Term soFar = context.second(result->target);
  for (const Expr *link : llvm::reverse(links)) {
    Term operand = plumbing.after(value((*link)[1], environment), variables);
    Term next = context.compose(context.arithmetic(static_cast<Operator>(link->data)),
                                context.pair(soFar, operand));
    result = context.compose(context.pair(variables, next), result);
  }
  return plumbing.after(soFar, result);
}

/// An operand throws, so the form itself is never reached and its type does not matter.
Term Elaborator::leaveInOperand(const Expr &expr, Environment environment, Goal goal) {
  const auto earlier = expr.operands.take_until([](const Expr *part) { return part->leaves; });
  Term effects = tuple(earlier, environment);
  return plumbing.after(emit(expr[earlier.size()], environment, goal),
                        plumbing.keepFirst(context.id(effects->source), effects));
}

/// `[whenTrue . fst | whenFalse . fst] . dist . <kept, test>`; `kept` may be null.
Term Elaborator::branch(Term kept, Term test, Term whenTrue, Term whenFalse) {
  if (!kept)
    return plumbing.after(plumbing.copair(whenTrue, whenFalse), test);
  Type unit = context.unitType();
  return plumbing.after(
      context.copair(plumbing.onFirst(whenTrue, unit), plumbing.onFirst(whenFalse, unit)),
      plumbing.distribute(kept, test));
}

Term Elaborator::conditional(const Expr &expr, Environment environment, Goal goal) {
  if (expr[0].leaves)
    return emit(expr[0], environment, goal);
  const Expr &last = *expr.operands.back();
  Environment kept = Environments::cover(environment, std::min(expr[1].lowest, last.lowest),
                                         std::max(expr[1].highest, last.highest));
  // The branches of `!`, `&&` and `||` give a Bool even where nothing takes it.
  const bool dropsAfter = expr.isDropped && !last.isDropped && !expr.leaves;
  const Goal inner = !dropsAfter      ? goal
                     : expr.mayReturn ? sumGoal(context.boolType())
                                      : Goal{context.boolType()};
  Term test = value(expr[0], environment);
  Term whenTrue = emit(expr[1], kept, inner);
  Term whenFalse = expr.operands.size() == 3
                       ? emit(expr[2], kept, inner)
                       : plumbing.after(giveValue(goal), environments.convert(kept, nullptr));
  Term result =
      branch(kept ? environments.convert(environment, kept) : nullptr, test, whenTrue, whenFalse);
  if (!dropsAfter)
    return result;
  Term dropped = plumbing.after(giveValue(goal), context.terminal(context.boolType()));
  return plumbing.after(inner.isSum ? context.copair(giveResult(goal), dropped) : dropped, result);
}

} // namespace excc
