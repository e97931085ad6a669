// A value as a row of numbers, which is how a solver sees it.
//
// Nat and each abstract type take one slot. A sum takes one for its side, 1 for the right, and then
// those of both sides; the slots of the side not taken are 0. An uninhabited side takes none, and
// leaves no choice to record.
#pragma once

#include "runtime/Value.h"

#include "llvm/ADT/ArrayRef.h"

namespace excc {

using Row = std::vector<Natural>;

inline bool offersChoice(Type type) {
  return type->is(TypeKind::Sum) && type->left->inhabited && type->right->inhabited;
}

/// The type of each slot: Nat, an abstract type, or the sum whose side it tells.
std::vector<Type> slotsOf(Type type);
Row toRow(const Value &value, Type type);
Value fromRow(llvm::ArrayRef<Natural> row, Type type);

} // namespace excc
