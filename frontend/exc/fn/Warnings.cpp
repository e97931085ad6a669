#include "frontend/exc/fn/Warnings.h"

namespace excc {

void warnIfIdle(Scope &scope, const Expr &call) {
  Term callee = call.term;
  if (callee->usesExceptions() || callee->isModifier() || callee->loops)
    return;
  const std::string name = scope.quoted(call.data);
  scope.reporter.warning(
      call.offset,
      "this call has no effect, and " +
          llvm::Twine(callee->target->is(TypeKind::Unit) ? "gives no value"
                                                         : "its value is dropped") +
          (callee->is(Kind::Operation)
               ? "; if " + name + " does something, declare it with 'writes'"
               : "; " + name + " changes no location, and calls no 'op' that has 'writes'"));
}

bool warnIfHidden(Scope &scope, const Expr &name,
                  const llvm::SmallDenseSet<const Exception *, 4> &earlier, bool isAlone) {
  const Exception *above = name.exception ? name.exception->parent : nullptr;
  while (above && !earlier.contains(above))
    above = above->parent;
  if (above)
    scope.reporter.warning(name.offset, llvm::Twine(isAlone ? "this clause can never fire: "
                                                            : "this name can never match: ") +
                                            scope.quoted(name.data) + " extends " +
                                            quote(above->name) + ", which an earlier clause takes");
  return above != nullptr;
}

void warnOfIdleClause(Scope &scope, const Expr &clause, bool isFirst) {
  if (clause.isHidden)
    return;
  std::string reason = "nothing is left for it to catch";
  if (clause.exception) {
    reason = "the block of 'try' cannot throw " + quote(clause.exception->name);
    for (const Expr *alternative : clause.alternatives())
      reason += " or " + quote(alternative->exception->name);
    if (!isFirst && !scope.context.signature().children[clause.exception->index].empty())
      reason += ", but for what earlier clauses take";
  } else if (isFirst) {
    reason = "the block of 'try' throws nothing; an 'op' throws only if it is declared with "
             "'throws'";
  }
  scope.reporter.warning(clause.offset, "this clause can never fire: " + reason);
}

} // namespace excc
