#pragma once

#include "ir/Arithmetic.h"
#include "ir/Declaration.h"

#include "llvm/ADT/DenseMap.h"

#include <utility>

namespace excc {

enum class ValueKind : uint8_t { Unit, Number, Element, Pair, Left, Right };

/// An immutable value, cheap to copy. It and its copies are for one thread at a time.
class Value {
public:
  /// `()`
  Value() = default;
  static Value number(Natural number);
  /// A member of an abstract type.
  static Value element(Type type, uint64_t identity);
  static Value pair(Value first, Value second);
  static Value left(Value payload);
  static Value right(Value payload);
  static Value truth(bool value) { return value ? left({}) : right({}); }

  Value(const Value &other) : node(other.node) {
    if (node)
      ++node->users;
  }
  Value(Value &&other) noexcept : node(std::exchange(other.node, nullptr)) {}
  Value &operator=(Value other) noexcept {
    std::swap(node, other.node);
    return *this;
  }
  ~Value() {
    if (node && node->users > 1)
      --node->users;
    else if (node)
      release(node);
  }

  ValueKind kind() const { return node ? node->kind : ValueKind::Unit; }
  bool isLeft() const { return kind() == ValueKind::Left; }
  const Natural &asNumber() const;
  /// Of an element.
  uint64_t identity() const;
  Type elementType() const;
  /// Of a pair.
  const Value &first() const;
  const Value &second() const;
  /// Of a left or a right.
  const Value &payload() const { return first(); }

  /// The same in every run of the program.
  uint64_t hash() const { return node ? node->hash : 0; }
  bool operator==(const Value &other) const {
    return node == other.node || (hash() == other.hash() && equalParts(other));
  }

private:
  struct Node {
    uint32_t users;
    ValueKind kind;
    uint64_t hash;
  };
  struct NumberNode;
  struct ElementNode;
  struct CompoundNode;

  explicit Value(Node *node) : node(node) {}
  static Value compound(ValueKind kind, Value first, Value second);
  static void release(Node *node) noexcept;
  bool equalParts(const Value &other) const;

  Node *node = nullptr;
};

struct ValueHash {
  size_t operator()(const Value &value) const { return value.hash(); }
};

/// An ordinary value, an exception with its parameter, or neither.
struct Outcome {
  Value value;
  /// Null for an ordinary value. Never the name `*`.
  const Exception *exception = nullptr;
  /// The run came back to a state that it had been in. Then there is no value and no exception.
  bool neverEnds = false;

  bool operator==(const Outcome &) const = default;
};

/// 0, `false`, `()`, element 0, and what is built from them. `type` must be inhabited.
Value defaultValue(Type type);

/// defaultValue(), made once for each type.
class DefaultValues {
public:
  Value of(Type type);

private:
  Value make(Type type);

  llvm::SmallDenseMap<Type, Value, 8> known;
};

uint64_t mixHash(uint64_t one, uint64_t other);

} // namespace excc
