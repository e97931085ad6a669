#include "runtime/Value.h"

#include "support/Error.h"
#include "support/Stack.h"

#include "llvm/ADT/DenseMap.h"

namespace excc {

struct Value::NumberNode : Node {
  Natural number;
};

struct Value::ElementNode : Node {
  Type type;
  uint64_t identity;
};

/// A pair, or an injection with `()` as its second part.
struct Value::CompoundNode : Node {
  Value first;
  Value second;
};

uint64_t mixHash(uint64_t one, uint64_t other) {
  uint64_t mixed = (one + 0x632BE59BD9B4E019) * 0x9E3779B97F4A7C15;
  mixed = ((mixed ^ mixed >> 32) + other) * 0xD6E8FEB86659FD93;
  mixed = (mixed ^ mixed >> 29) * 0x9E3779B97F4A7C15;
  return mixed ^ mixed >> 32;
}

Value Value::number(Natural number) {
  auto hash = static_cast<uint64_t>(ValueKind::Number);
  const mp_limb_t *limbs = mpz_limbs_read(number.get_mpz_t());
  for (size_t i = 0, count = mpz_size(number.get_mpz_t()); i < count; ++i)
    hash = mixHash(hash, limbs[i]);
  return Value(new NumberNode{{1, ValueKind::Number, hash}, std::move(number)});
}

Value Value::element(Type type, uint64_t identity) {
  const uint64_t hash = mixHash(static_cast<uint64_t>(ValueKind::Element), identity);
  return Value(new ElementNode{{1, ValueKind::Element, hash}, type, identity});
}

Value Value::compound(ValueKind kind, Value first, Value second) {
  const uint64_t hash = mixHash(first.hash() * 8 + static_cast<uint64_t>(kind), second.hash());
  return Value(new CompoundNode{{1, kind, hash}, std::move(first), std::move(second)});
}

Value Value::pair(Value first, Value second) {
  return compound(ValueKind::Pair, std::move(first), std::move(second));
}
Value Value::left(Value payload) { return compound(ValueKind::Left, std::move(payload), {}); }
Value Value::right(Value payload) { return compound(ValueKind::Right, std::move(payload), {}); }

const Natural &Value::asNumber() const { return static_cast<NumberNode *>(node)->number; }
uint64_t Value::identity() const { return static_cast<ElementNode *>(node)->identity; }
Type Value::elementType() const { return static_cast<ElementNode *>(node)->type; }
const Value &Value::first() const { return static_cast<CompoundNode *>(node)->first; }
const Value &Value::second() const { return static_cast<CompoundNode *>(node)->second; }

/// A value may be a million levels deep, and a destructor may neither recurse that far nor
/// allocate. So dead nodes whose second part is still to go are chained through their first.
void Value::release(Node *node) noexcept {
  CompoundNode *waiting = nullptr;
  while (node || waiting) {
    if (!node) {
      CompoundNode *dead = waiting;
      waiting = static_cast<CompoundNode *>(std::exchange(dead->first.node, nullptr));
      node = std::exchange(dead->second.node, nullptr);
      delete dead;
    } else if (--node->users != 0) {
      node = nullptr;
    } else if (node->kind == ValueKind::Number) {
      delete static_cast<NumberNode *>(std::exchange(node, nullptr));
    } else if (node->kind == ValueKind::Element) {
      delete static_cast<ElementNode *>(std::exchange(node, nullptr));
    } else {
      auto *dead = static_cast<CompoundNode *>(node);
      node = std::exchange(dead->first.node, waiting);
      waiting = dead;
    }
  }
}

bool Value::equalParts(const Value &other) const {
  if (kind() != other.kind())
    return false;
  if (kind() == ValueKind::Number)
    return asNumber() == other.asNumber();
  if (kind() == ValueKind::Element)
    return identity() == other.identity() && elementType() == other.elementType();
  return withStack([&] { return first() == other.first() && second() == other.second(); });
}

/// Equal parts are shared, so a state of many locations of a few types is small.
Value DefaultValues::of(Type type) {
  if (auto found = known.find(type); found != known.end())
    return found->second;
  Value value = withStack([&] { return make(type); });
  return known[type] = std::move(value);
}

Value DefaultValues::make(Type type) {
  switch (type->kind) {
  case TypeKind::Unit:
    return {};
  case TypeKind::Nat:
    return Value::number(0);
  case TypeKind::Abstract:
    return Value::element(type, 0);
  case TypeKind::Product: {
    Value first = of(type->left);
    return Value::pair(std::move(first), of(type->right));
  }
  case TypeKind::Sum:
    return type->isBool() || !type->left->inhabited ? Value::right(of(type->right))
                                                    : Value::left(of(type->left));
  case TypeKind::Empty:
    break;
  }
  throw IllFormed("an empty type has no value");
}

Value defaultValue(Type type) { return DefaultValues().of(type); }

} // namespace excc
