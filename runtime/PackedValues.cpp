#include "runtime/PackedValues.h"

#include "ir/Packing.h"

namespace excc {

static Value replace(const Value &tree, llvm::ArrayRef<bool> turns, Value leaf) {
  if (turns.empty())
    return leaf;
  if (turns.front())
    return Value::pair(replace(tree.first(), turns.drop_front(), std::move(leaf)), tree.second());
  return Value::pair(tree.first(), replace(tree.second(), turns.drop_front(), std::move(leaf)));
}

Value readLocation(const Signature &signature, const Value &state, const Location *name) {
  if (name->isWhole())
    return state;
  const Value *part = &state;
  for (const bool left : packedPath(name->index, signature.locations.size()))
    part = left ? &part->first() : &part->second();
  return *part;
}

Value writeLocation(const Signature &signature, const Value &state, const Location *name,
                    Value content) {
  if (name->isWhole())
    return content;
  return replace(state, packedPath(name->index, signature.locations.size()), std::move(content));
}

Value readLocations(const Signature &signature, const Value &state,
                    llvm::ArrayRef<const Location *> names) {
  return foldPacked(
      names, [&](const Location *name) { return readLocation(signature, state, name); },
      Value::pair);
}

Value writeLocations(const Signature &signature, Value state,
                     llvm::ArrayRef<const Location *> names, const Value &contents) {
  if (names.size() == 1)
    return writeLocation(signature, state, names.front(), contents);
  state = writeLocations(signature, std::move(state), halfOf(names, true), contents.first());
  return writeLocations(signature, std::move(state), halfOf(names, false), contents.second());
}

void forEachDifference(llvm::ArrayRef<const Location *> names, const Value &state,
                       const Value &other,
                       llvm::function_ref<void(const Location *, const Value &)> visit) {
  if (state == other)
    return;
  if (names.size() == 1)
    return visit(names.front(), state);
  forEachDifference(halfOf(names, true), state.first(), other.first(), visit);
  forEachDifference(halfOf(names, false), state.second(), other.second(), visit);
}

Value packException(const Signature &signature, llvm::ArrayRef<const Exception *> names,
                    const Outcome &thrown) {
  names = signature.spelledOut(names);
  const auto *place = llvm::partition_point(
      names, [&](const Exception *name) { return name->index < thrown.exception->index; });
  const auto turns = packedPath(place - names.begin(), names.size());
  Value packed = thrown.value;
  for (const bool left : llvm::reverse(turns))
    packed = left ? Value::left(std::move(packed)) : Value::right(std::move(packed));
  return packed;
}

Outcome unpackException(const Signature &signature, llvm::ArrayRef<const Exception *> names,
                        Value packed) {
  names = signature.spelledOut(names);
  while (names.size() > 1) {
    names = halfOf(names, packed.isLeft());
    packed = packed.payload();
  }
  return {std::move(packed), names.front()};
}

} // namespace excc
