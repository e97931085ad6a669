#include "frontend/exc/fn/Translation.h"

#include "frontend/exc/Builtins.h"
#include "frontend/exc/fn/Warnings.h"
#include "support/Stack.h"

namespace excc {
namespace {

class Translation {
public:
  using Output = structured::Expr *;

  Translation(Scope &scope, Unifier &unifier, Type result, bool withLines, std::vector<Mark> *marks)
      : scope(scope), context(scope.context), unifier(unifier), builder(context, result),
        withLines(withLines), marks(marks) {}

  structured::Elaboration run(const FunctionTree &tree, ThrowSets &throwSets) {
    llvm::SmallVector<Output, 4> parameters;
    for (const Expr *parameter : tree.parameters)
      parameters.push_back(pattern((*parameter)[0]));
    Output body = translate(*tree.body);
    structured::ElaborationOptions options{.throwSets = &throwSets};
    if (marks)
      options.mark = [&](structured::Span span) { return addMark({span.line, ""}); };
    else
      options.onIdleClause = [&](structured::Span span) { reportIdleClause(span.begin); };
    return structured::elaborate(builder, builder.function(builder.tuple(parameters), body),
                                 options);
  }

private:
  /// No term holds a column, so none is worked out.
  structured::Span span(const Expr &expr) const {
    return {.line = withLines ? scope.reporter.lineOf(expr.offset) : 0,
            .begin = expr.offset,
            .end = expr.offset};
  }

  uint32_t addMark(Mark mark) {
    marks->push_back(std::move(mark));
    return static_cast<uint32_t>(marks->size() - 1);
  }

  /// An identity that marks a test, an assigned value, or each part that a pattern binds.
  Term marker(const Expr &expr, Type type) {
    if (expr.is(Form::Bind) && expr.data == symbols::Wildcard)
      return context.id(type);
    if (expr.is(Form::Tuple))
      return tupleMarker(expr.operands, type);
    const bool isTest = !expr.is(Form::Bind) && !expr.is(Form::Assign);
    return context.at(addMark({span(expr).line, isTest ? "" : scope.text(expr.data).str()}),
                      context.id(type));
  }

  Term tupleMarker(llvm::ArrayRef<Expr *> parts, Type type) {
    return withStack([&] {
      if (parts.size() <= 1)
        return parts.empty() ? context.id(type) : marker(*parts.front(), type);
      Term first = context.compose(marker(*parts.front(), type->left), context.first(type));
      return context.pair(first, context.compose(tupleMarker(parts.drop_front(), type->right),
                                                 context.second(type)));
    });
  }

  Output marked(const Expr &expr, Output value) {
    if (!marks || structured::Builder::leaves(value))
      return value;
    return builder.apply(marker(expr, structured::Builder::typeOf(value)), value);
  }

  Output pattern(const Expr &expr) {
    if (expr.is(Form::Bind))
      return builder.bind(variables[&expr] = builder.variable(unifier.finish(expr.type)));
    llvm::SmallVector<Output, 4> parts;
    for (const Expr *part : expr.operands)
      parts.push_back(withStack([&] { return pattern(*part); }));
    return builder.tuple(parts);
  }

  structured::Label *label(const Expr &target) {
    structured::Label *&known = labels[&target];
    return known ? known : known = builder.label();
  }

  Output translate(const Expr &expr) {
    return withStack([&] { return translateForm(expr); });
  }

  llvm::SmallVector<Output, 4> translateAll(llvm::ArrayRef<Expr *> parts) {
    llvm::SmallVector<Output, 4> results;
    for (const Expr *part : parts)
      results.push_back(translate(*part));
    return results;
  }

  Output translateForm(const Expr &expr) {
    switch (expr.form) {
    case Form::Name:
    case Form::Number:
    case Form::Truth:
      return expr.isDropped ? builder.drop(value(expr, {})) : value(expr, {});
    case Form::Clause:
      return clause(expr);
    case Form::Let:
    case Form::Var:
      return builder.let(pattern(expr[0]), marked(expr[0], translate(expr[1])));
    case Form::Try:
      attempts.push_back(&expr);
      break;
    default:
      break;
    }
    const auto parts = translateAll(expr.operands);
    switch (expr.form) {
    case Form::Block:
      if (expr.blockHasValue())
        return builder.block(llvm::ArrayRef<Output>(parts).drop_back(), parts.back());
      return builder.block(parts);
    case Form::If: {
      Output result =
          builder.ifElse(marked(expr, parts[0]), parts[1], parts.size() == 3 ? parts[2] : nullptr);
      // The branches of `!`, `&&` and `||` give a Bool even where nothing takes it.
      return expr.isDropped && !expr.operands.back()->isDropped ? builder.drop(result) : result;
    }
    case Form::Loop:
      return builder.loop(label(expr), parts[0], span(expr));
    case Form::While:
      return builder.whileLoop(label(expr), marked(expr, parts[0]), parts[1], span(expr));
    case Form::Labelled:
      return builder.labelled(label(expr), parts[0]);
    case Form::Break:
      return builder.breakFrom(label(*expr.binder));
    case Form::Continue:
      return builder.continueAt(label(*expr.binder));
    case Form::Return:
      return builder.returning(parts[0]);
    case Form::Throw:
      return builder.throwing(expr.exception, parts[0], span(expr));
    case Form::Rethrow:
      return builder.rethrow(span(expr));
    case Form::Try:
      return builder.tryCatch(parts[0], llvm::ArrayRef<Output>(parts).drop_front());
    case Form::Finally:
      return builder.tryFinally(parts[0], parts[1], span(expr));
    default:
      if (expr.is(Form::Assign) && expr.binder)
        return builder.assign(variables.lookup(expr.binder), marked(expr, parts[0]));
      return expr.isDropped ? builder.drop(value(expr, parts)) : value(expr, parts);
    }
  }

  Output value(const Expr &expr, llvm::ArrayRef<Output> parts) {
    switch (expr.form) {
    case Form::Tuple:
      return builder.tuple(parts);
    case Form::Arithmetic:
      return builder.apply(operatorTerm(expr), builder.tuple(parts));
    case Form::Call:
    case Form::Assign:
      if (expr.term)
        return builder.apply(expr.term, parts[0], span(expr));
      return builder.apply(
          builtinTerm(context, expr.data, unifier.finish(expr[0].type), unifier.finish(expr.type)),
          parts[0]);
    default:
      return expr.binder ? builder.read(variables.lookup(expr.binder))
                         : builder.constant(expr.term);
    }
  }

  Term operatorTerm(const Expr &expr) {
    const auto op = static_cast<Operator>(expr.data);
    if (unifier.finish(expr[0].type) == context.natType())
      return context.arithmetic(op);
    Type truth = context.boolType();
    Term same = context.first(context.product(truth, context.unitType()));
    Term opposite =
        context.compose(context.copair(context.truth(false), context.truth(true)), same);
    return context.compose(op == Operator::Equal ? context.copair(same, opposite)
                                                 : context.copair(opposite, same),
                           context.dist(context.product(truth, truth)));
  }

  Output clause(const Expr &expr) {
    if (!expr.exception)
      return builder.catchAll(translate(expr[1]), span(expr));
    llvm::SmallVector<const Exception *, 4> names{expr.exception};
    for (const Expr *alternative : expr.alternatives())
      names.push_back(alternative->exception);
    const bool fitsAll = llvm::all_of(
        names, [&](const Exception *name) { return name->type == expr.exception->type; });
    Output parameter = fitsAll ? pattern(expr[0]) : nullptr;
    Output handler = translate(expr[1]);
    if (marks && parameter) {
      structured::Variable *caught = builder.variable(expr.exception->type);
      handler =
          builder.block({builder.let(parameter, marked(expr[0], builder.read(caught)))}, handler);
      parameter = builder.bind(caught);
    }
    return builder.clause(context.signature().withDescendants(names), parameter, handler,
                          span(expr));
  }

  void reportIdleClause(Offset offset) {
    for (; !attempts.empty(); attempts.pop_back())
      for (const Expr *clause : attempts.back()->operands.drop_front())
        clauses[clause->offset] = {clause, clause == attempts.back()->operands[1]};
    const auto [clause, isFirst] = clauses.lookup(offset);
    warnOfIdleClause(scope, *clause, isFirst);
  }

  Scope &scope;
  Context &context;
  Unifier &unifier;
  structured::Builder builder;
  bool withLines;
  /// Null unless the result is to be Definition::marked.
  std::vector<Mark> *marks;
  llvm::DenseMap<const Expr *, structured::Variable *> variables;
  llvm::DenseMap<const Expr *, structured::Label *> labels;
  std::vector<const Expr *> attempts;
  /// Those of `attempts` by offset, once a warning needs them, and whether each is the first.
  llvm::DenseMap<Offset, std::pair<const Expr *, bool>> clauses;
};

} // namespace

structured::Elaboration translateFunction(Scope &scope, Unifier &unifier, ThrowSets &throwSets,
                                          const FunctionTree &tree, bool withLines) {
  return Translation(scope, unifier, tree.result, withLines, nullptr).run(tree, throwSets);
}

Term markFunction(Scope &scope, Unifier &unifier, ThrowSets &throwSets, const FunctionTree &tree,
                  std::vector<Mark> &marks) {
  return Translation(scope, unifier, tree.result, true, &marks).run(tree, throwSets).located;
}

} // namespace excc
