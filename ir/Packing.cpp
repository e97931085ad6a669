#include "ir/Packing.h"

namespace excc {

static Type typeOf(const EffectName *name) { return name->type; }

llvm::SmallVector<bool, 16> packedPath(size_t index, size_t count) {
  llvm::SmallVector<bool, 16> turns;
  while (count > 1) {
    const size_t onLeft = leftCount(count);
    turns.push_back(index < onLeft);
    count = turns.back() ? onLeft : count - onLeft;
    index -= turns.back() ? 0 : onLeft;
  }
  return turns;
}

Type packedSum(Context &context, llvm::ArrayRef<const Exception *> names) {
  return foldPacked(names, typeOf, [&](Type a, Type b) { return context.sum(a, b); });
}

Type packedProduct(Context &context, llvm::ArrayRef<const Location *> names) {
  return foldPacked(names, typeOf, [&](Type a, Type b) { return context.product(a, b); });
}

Type modelSource(Context &context, const Operation &operation) {
  if (operation.reads.empty())
    return operation.source;
  return context.product(operation.source, packedProduct(context, operation.reads));
}

Type modelTarget(Context &context, const Operation &operation) {
  Type result = operation.target;
  if (!operation.throws.empty())
    result = context.sum(result, packedSum(context, operation.throws));
  if (!operation.writes.empty())
    result = context.product(result, packedProduct(context, operation.writes));
  return result;
}

} // namespace excc
