#include "frontend/exc/fn/Function.h"

#include "frontend/exc/fn/Checker.h"
#include "frontend/exc/fn/Translation.h"

namespace excc {

static void recordVariables(const FunctionTree &tree, Unifier &unifier, InferredTypes &types) {
  std::vector<const Expr *> pending(tree.parameters.begin(), tree.parameters.end());
  for (pending.push_back(tree.body); !pending.empty();) {
    const Expr &expr = *pending.back();
    pending.pop_back();
    if (expr.is(Form::Bind) && expr.data != symbols::Wildcard)
      types.variables[expr.offset] = unifier.finish(expr.type);
    pending.insert(pending.end(), expr.operands.begin(), expr.operands.end());
  }
}

Definition FunctionCompiler::compile(const Declaration &function, SourceDetail detail) {
  FunctionTree tree(function.body, scope.reporter);
  if (!checkFunction(scope, unifier, function, tree))
    return {};

  Definition result;
  for (const Expr *parameter : tree.parameters)
    result.parameters.push_back(scope.text((*parameter)[0].data).str());
  const bool withLines = detail != SourceDetail::None;
  const structured::Elaboration terms =
      translateFunction(scope, unifier, throwSets, tree, withLines);
  result.body = terms.body;
  result.located = withLines ? terms.located : nullptr;
  if (detail == SourceDetail::Marks)
    result.marked = markFunction(scope, unifier, throwSets, tree, result.marks);
  if (scope.inferred)
    recordVariables(tree, unifier, *scope.inferred);
  return result;
}

} // namespace excc
