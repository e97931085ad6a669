#pragma once

#include "llvm/ADT/StringRef.h"

#include <cstdint>

namespace excc {

enum class TypeKind : uint8_t { Empty, Unit, Nat, Abstract, Product, Sum };

struct TypeNode;
/// Types are uniqued in a Context: equal types are equal pointers. Bool is Unit + Unit.
using Type = const TypeNode *;

struct TypeNode {
  TypeKind kind;
  bool inhabited;
  uint32_t id;
  /// Leaves, written out.
  uint32_t size;
  Type left;
  Type right;
  /// Of an abstract type.
  llvm::StringRef name;

  bool is(TypeKind other) const { return kind == other; }
  bool isBool() const {
    return is(TypeKind::Sum) && left->is(TypeKind::Unit) && right->is(TypeKind::Unit);
  }
};

} // namespace excc
