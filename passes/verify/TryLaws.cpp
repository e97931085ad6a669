#include "passes/verify/TryLaws.h"

namespace excc {

Theorem deriveTry0(Logic &logic, Term k, Term u) {
  Kernel &kernel = logic.kernel;
  return kernel.exceptionEq1(
      logic.chain({kernel.tryCore(logic.context.tryCore(u, k)),
                   logic.applied(kernel.catchValue(k), u), kernel.idAfter(u)}));
}

Theorem deriveTryOnRaiser(Logic &logic, Theorem onRaiser, Term u) {
  Context &context = logic.context;
  Term body = context.compose(onRaiser->lhs->inner(), u);
  return logic.kernel.exceptionEq1(
      logic.chain({logic.kernel.tryCore(context.tryCore(body, onRaiser->lhs->outer())),
                   logic.atHead(onRaiser, u)}));
}

} // namespace excc
