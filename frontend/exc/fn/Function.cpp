#include "frontend/exc/fn/Function.h"

#include "frontend/exc/fn/Checker.h"
#include "frontend/exc/fn/Elaborator.h"

namespace excc {

Definition FunctionCompiler::compile(const Declaration &function) {
  FunctionTree tree(function.body, scope.syntax.symbols.size(), scope.reporter);
  if (!checkFunction(scope, unifier, function, tree))
    return {};

  Context &context = scope.context;
  Definition result;
  Type source = nullptr;
  for (const Expr *parameter : llvm::reverse(tree.parameters)) {
    Type type = unifier.finish((*parameter)[0].type);
    source = source ? context.product(type, source) : type;
  }
  for (const Expr *parameter : tree.parameters)
    result.parameters.push_back(scope.text((*parameter)[0].data).str());
  result.located = Elaborator(context, unifier, thrown, scope.reporter, tree)
                       .run(source ? source : context.unitType());
  result.body = stripLocations(context, result.located);
  return result;
}

} // namespace excc
