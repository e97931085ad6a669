#include "passes/axioms/models/Slots.h"

#include "support/Stack.h"

namespace excc {
namespace {

bool takesSlot(Type type) {
  return type->is(TypeKind::Nat) || type->is(TypeKind::Abstract) || offersChoice(type);
}

/// `value` is null on a side that is not taken.
void append(Row &row, const Value *value, Type type) {
  if (!type->inhabited)
    return;
  if (takesSlot(type))
    row.push_back(!value                         ? Natural(0)
                  : type->is(TypeKind::Nat)      ? value->asNumber()
                  : type->is(TypeKind::Abstract) ? Natural(value->identity())
                                                 : Natural(value->isLeft() ? 0 : 1));
  if (!type->left)
    return;
  const Value *left = nullptr;
  const Value *right = nullptr;
  if (value && type->is(TypeKind::Product)) {
    left = &value->first();
    right = &value->second();
  } else if (value) {
    (value->isLeft() ? left : right) = &value->payload();
  }
  withStack([&] {
    append(row, left, type->left);
    append(row, right, type->right);
  });
}

Value take(llvm::ArrayRef<Natural> &row, Type type) {
  if (!type->inhabited || type->is(TypeKind::Unit))
    return {};
  Natural own = 0;
  if (takesSlot(type)) {
    own = row.front();
    row = row.drop_front();
  }
  if (!type->left)
    return type->is(TypeKind::Nat) ? Value::number(own) : Value::element(type, own.get_ui());
  Value left = withStack([&] { return take(row, type->left); });
  Value right = withStack([&] { return take(row, type->right); });
  if (type->is(TypeKind::Product))
    return Value::pair(std::move(left), std::move(right));
  return own == 0 && type->left->inhabited ? Value::left(std::move(left))
                                           : Value::right(std::move(right));
}

} // namespace

std::vector<Type> slotsOf(Type type) {
  std::vector<Type> slots;
  for (std::vector pending{type}; !pending.empty();) {
    Type next = pending.back();
    pending.pop_back();
    if (takesSlot(next))
      slots.push_back(next);
    if (next->left && next->inhabited)
      pending.insert(pending.end(), {next->right, next->left});
  }
  return slots;
}

Row toRow(const Value &value, Type type) {
  Row row;
  append(row, &value, type);
  return row;
}

Value fromRow(llvm::ArrayRef<Natural> row, Type type) { return take(row, type); }

} // namespace excc
