#include "frontend/exc/fn/Function.h"

#include "frontend/exc/fn/Checker.h"
#include "frontend/exc/fn/Translation.h"

namespace excc {

Definition FunctionCompiler::compile(const Declaration &function, bool withMarks) {
  FunctionTree tree(function.body, scope.reporter);
  if (!checkFunction(scope, unifier, function, tree))
    return {};

  Definition result;
  for (const Expr *parameter : tree.parameters)
    result.parameters.push_back(scope.text((*parameter)[0].data).str());
  const structured::Elaboration terms = translateFunction(scope, unifier, throwSets, tree);
  result.body = terms.body;
  result.located = terms.located;
  if (withMarks)
    result.marked = markFunction(scope, unifier, throwSets, tree, result.marks);
  return result;
}

} // namespace excc
