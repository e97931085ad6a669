#include "frontend/structured/Elaborator.h"

#include "frontend/structured/DeadCode.h"
#include "frontend/structured/Liveness.h"
#include "frontend/structured/Unwinding.h"
#include "support/Stack.h"

namespace excc::structured {
namespace {

bool isNumeric(const Expr &expr) {
  return expr.is(Form::Apply) && expr.term->is(Kind::Arithmetic) &&
         !isComparison(expr.term->arithmetic()) && expr[0].is(Form::Tuple) &&
         expr[0].operands.size() == 2;
}

/// `a + b + c + ...`, too long to be written as pairs within pairs.
bool isLongChain(const Expr &expr) {
  constexpr int longest = 32;
  int length = 0;
  for (const Expr *link = &expr; isNumeric(*link) && length <= longest; link = &(*link)[0][0])
    ++length;
  return length > longest;
}

} // namespace

Elaboration elaborate(Builder &builder, Function function, const ElaborationOptions &options) {
  ClauseResolver resolver(builder, options);
  resolver.resolve(*function.body);
  // A function with no assignment keeps all that is written in it.
  const Removal removal = options.dropsPureCalls           ? Removal::Pure
                          : function.body->holdsAssignment ? Removal::Inert
                                                           : Removal::Nothing;
  // One round takes out the stores, and the next their variables. What is left costs only size.
  int removalsLeft = 4;
  while (true) {
    const LivenessResult found =
        analyseLiveness(builder, function, removalsLeft > 0 ? removal : Removal::Nothing);
    if (found.hasDeadCode) {
      --removalsLeft;
      function.body = removeDeadCode(builder, *function.body);
    } else if (found.needsUnwinding) {
      function.body = makeUnwindingExplicit(builder, resolver, *function.body);
    } else {
      break;
    }
  }
  return Elaborator(builder, options).run(function);
}

Elaboration Elaborator::run(const Function &function) {
  Term prologue = context.id(function.parameter->type);
  Environment parameters =
      environments.regroup(environments.ofPattern(*function.parameter), prologue);
  Exits exit = targets[function.exit->index] = trees.leaf(function.exit->type);
  Term term = plumbing.after(emit(*function.body, parameters, {exit, exit}), prologue);
  return {hasLocations ? stripLocations(context, term) : term, term};
}

Term Elaborator::emit(const Expr &expr, Environment environment, Goal goal) {
  if (!expr.leaves && !expr.jumps && !expr.passed)
    return give(value(expr, environment), environment, goal);
  if (!expr.leaves && expr.passed != liveIn(goal.value->variables))
    return throughWiderJoin(expr, environment, goal);
  if (!expr.leaves && !expr.jumps && goal.all != goal.value)
    return plumbing.after(trees.forward(goal.value, goal.all),
                          emit(expr, environment, {goal.value, goal.value}));
  return withStack([&] { return emitForm(expr, environment, goal); });
}

Term Elaborator::value(const Expr &expr, Environment environment, Type type) {
  return withStack([&] {
    if (expr.is(Form::Read) || expr.is(Form::Apply) || expr.is(Form::Tuple))
      return strictValue(expr, environment, type);
    Exits exit = trees.leaf(type);
    return emitForm(expr, environment, {exit, exit});
  });
}

Term Elaborator::give(Term value, Environment environment, Goal goal) {
  if (Environment variables = goal.value->variables; liveIn(variables)) {
    Term keep = environments.convert(environment, variables);
    value = goal.value->hasValue ? plumbing.pair(keep, value) : plumbing.keepFirst(keep, value);
  }
  return goal.all == goal.value ? value
                                : plumbing.after(trees.forward(goal.value, goal.all), value);
}

Exits Elaborator::jumpsOf(const Expr &expr, Goal goal) {
  llvm::SmallVector<Exits, 8> leaves;
  for (const uint32_t label : members(expr.jumps))
    leaves.push_back(targets[label]);
  return balanced(trees.select(goal.all, leaves), trees);
}

/// Liveness has given `expr` a join with more variables than the goal wants.
Term Elaborator::throughWiderJoin(const Expr &expr, Environment environment, Goal goal) {
  Environment wide = balanced(environments.narrow(environment, expr.passed), environments);
  const Goal own = ownGoal(expr, goal, trees.leaf(expr.type, wide));
  Term first = emit(expr, environment, own);
  Term rest = environments.convert(wide, goal.value->variables);
  rest = plumbing.onFirst(rest, expr.type);
  if (goal.value->hasValue)
    rest = plumbing.pair(rest, context.second(rest->source));
  rest = plumbing.after(trees.forward(goal.value, goal.all), rest);
  return plumbing.after(
      expr.jumps ? plumbing.copair(trees.forward(own.all->left, goal.all), rest) : rest, first);
}

Term Elaborator::emitForm(const Expr &expr, Environment environment, Goal goal) {
  switch (expr.form) {
  case Form::Assign:
    return assignment(expr, environment, goal);
  case Form::Block:
    return block(expr, environment, goal);
  case Form::If:
    return conditional(expr, environment, goal);
  case Form::Match:
    return match(expr, environment, goal);
  case Form::Labelled:
    targets[expr.label->index] = goal.value;
    return emit(expr[0], environment, goal);
  case Form::Loop:
    return loop(expr, environment, goal);
  case Form::Jump:
    return emit(expr[0], environment, {goal.all, targets[expr.label->index]});
  case Form::Throw: {
    const Exception *name = expr.names.front().exception;
    return plumbing.after(located(expr.span, context.throwing(name, goal.type())),
                          value(expr[0], environment, name->type));
  }
  case Form::Rethrow:
    return plumbing.after(throwAgain(expr.names, goal.type(), expr.span),
                          value(expr[0], environment));
  case Form::Try:
    return tryCatch(expr, environment, goal);
  case Form::Finally:
    return tryFinally(expr, environment, goal);
  default:
    assert(expr.leaves);
    return strictValue(expr, environment, goal.type());
  }
}

/// `type` is that of `expr`, unless an operand leaves. Then the form itself is never reached.
Term Elaborator::strictValue(const Expr &expr, Environment environment, Type type) {
  if (expr.is(Form::Read))
    return environments.access(environment, expr.variable->index);
  if (expr.is(Form::Tuple))
    return expr.leaves ? leavingTuple(expr, environment, type) : tuple(expr.operands, environment);
  if (type != expr.type)
    return value(expr[0], environment, type);
  if (!expr.leaves && isLongChain(expr))
    return chain(expr, environment);
  return plumbing.after(isInert(expr.term) ? expr.term : located(expr.span, expr.term),
                        value(expr[0], environment, expr.term->source));
}

Term Elaborator::tuple(llvm::ArrayRef<Expr *> parts, Environment environment) {
  if (parts.empty())
    return environments.convert(environment, nullptr);
  Term result = value(*parts.back(), environment);
  for (const Expr *part : llvm::reverse(parts.drop_back()))
    result = plumbing.pair(value(*part, environment), result);
  return result;
}

/// The parts up to the first that leaves.
Term Elaborator::leavingTuple(const Expr &expr, Environment environment, Type type) {
  const auto earlier = expr.operands.take_until(Builder::leaves);
  Term effects = tuple(earlier, environment);
  return plumbing.after(value(expr[earlier.size()], environment, type),
                        plumbing.keepFirst(context.id(effects->source), effects));
}

/// One step for each operator, on the pair of the environment and the value so far.
Term Elaborator::chain(const Expr &expr, Environment environment) {
  std::vector<const Expr *> links;
  for (const Expr *link = &expr; isNumeric(*link); link = &(*link)[0][0])
    links.push_back(link);
  Term result = context.pair(context.id(environments.typeOf(environment)),
                             value((*links.back())[0][0], environment));
  Term variables = context.first(result->target);
  Term soFar = context.second(result->target);
  for (const Expr *link : llvm::reverse(links)) {
    Term operand = plumbing.after(value((*link)[0][1], environment), variables);
    Term next = context.compose(link->term, context.pair(soFar, operand));
    result = context.compose(context.pair(variables, next), result);
  }
  return plumbing.after(soFar, result);
}

Term Elaborator::assignment(const Expr &expr, Environment environment, Goal goal) {
  assert(goal.all == goal.value);
  auto computed = [&](Environment from) { return value(expr[0], from); };
  if (!expr.passed)
    return plumbing.drop(computed(environment));
  Term result = environments.assign(environment, goal.value->variables, expr.variable->index,
                                    expr[0].bounds, computed);
  return goal.value->hasValue ? context.pair(result, context.terminal(result->source)) : result;
}

/// `[whenTrue . fst | whenFalse . fst] . dist . <kept, test>`
Term Elaborator::conditional(const Expr &expr, Environment environment, Goal goal) {
  Environment kept =
      part(environment, needs(expr[1], goal)
                            .with(expr.operands.size() == 3 ? needs(expr[2], goal)
                                                            : Bounds().with(expr.passed)));
  Term test = value(expr[0], environment);
  Term whenTrue = emit(expr[1], kept, goal);
  Term whenFalse = expr.operands.size() == 3
                       ? emit(expr[2], kept, goal)
                       : give(environments.convert(kept, nullptr), kept, goal);
  if (!liveIn(kept))
    return plumbing.after(plumbing.copair(whenTrue, whenFalse), test);
  Type unit = context.unitType();
  return plumbing.after(
      context.copair(plumbing.onFirst(whenTrue, unit), plumbing.onFirst(whenFalse, unit)),
      plumbing.distribute(environments.convert(environment, kept), test));
}

/// `[whenLeft | whenRight] . dist . <kept, value>`
Term Elaborator::match(const Expr &expr, Environment environment, Goal goal) {
  Environment kept = part(environment, needs(expr[2], goal).with(needs(expr[4], goal)));
  Term sum = value(expr[0], environment);
  auto arm = [&](size_t index) {
    return emit(expr[index + 1], environments.join(kept, environments.ofPattern(expr[index])),
                goal);
  };
  Term whenLeft = arm(1);
  return plumbing.after(
      plumbing.copair(whenLeft, arm(3)),
      liveIn(kept) ? plumbing.distribute(environments.convert(environment, kept), sum) : sum);
}

/// `loop(body)`, where the body takes its jumps on the left and the next round on the right.
Term Elaborator::loop(const Expr &expr, Environment environment, Goal goal) {
  Environment head = balanced(environments.narrow(environment, expr.label->live), environments);
  Exits out = expr.jumps ? jumpsOf(expr, goal) : goal.all;
  Exits again = targets[expr.label->index] = trees.leaf(nullptr, head);
  Term body = emit(expr[0], head, {trees.join(out, again), again});
  return plumbing.after(trees.forward(out, goal.all), located(expr.span, context.loop(body)),
                        environments.convert(environment, head));
}

} // namespace excc::structured
