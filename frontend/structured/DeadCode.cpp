// Dead-store elimination. Liveness.cpp finds what is dead, and this takes it out of the tree.
#include "frontend/structured/DeadCode.h"

#include "support/Stack.h"

namespace excc::structured {

Expr *removeDeadCode(Builder &builder, Expr &expr) {
  if (expr.isDead && expr.isRemovable)
    return builder.unit();
  llvm::SmallVector<Expr *, 4> parts;
  for (Expr *operand : expr.operands) {
    const bool isStatement = expr.is(Form::Block) && operand != expr.operands.back();
    if (!isStatement || !operand->isDead || !operand->isRemovable)
      parts.push_back(withStack([&] { return removeDeadCode(builder, *operand); }));
  }
  if (expr.is(Form::Assign) && expr.isDead)
    return builder.drop(parts.front());
  if (expr.is(Form::Block)) {
    Expr *value = parts.pop_back_val();
    return builder.block(parts, value->isUnit() ? nullptr : value);
  }
  if (expr.is(Form::If) && parts.size() == 3 && parts.back()->isUnit())
    parts.pop_back();
  return builder.storage->make(expr, parts);
}

} // namespace excc::structured
