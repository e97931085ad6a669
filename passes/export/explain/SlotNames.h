// Finds out which variable of the source each slot of a cut point is. A term has no variables, so
// a slot takes the name that its value was last bound to on a way there.
#pragma once

#include "passes/export/explain/Origins.h"
#include "passes/prove/align/Marks.h"
#include "passes/prove/align/Product.h"

namespace excc {

struct NamedSlot {
  size_t side;
  /// The way to it from the cut point's input.
  Term variable;
  /// What the invariant says it is.
  Term value;
  /// If it is a part of the store, which.
  PackedNames locations;
  /// Distinct from those of other values: one of the right side has a prime where it needs one.
  std::string name = {};
  /// Whether the name is the user's.
  bool isNamed = false;
  /// Whether it is the first to hold an unknown.
  bool isFree = false;
  /// Whether it is on the right, and the left has this value under this name.
  bool isSameAsLeft = false;
  /// How many of the slots after it are parts of it, while names are sought.
  size_t parts = 0;
};

class SlotNames {
public:
  /// `order` has the entry first, and each cut point after one that leads to it.
  SlotNames(Product &product, llvm::ArrayRef<const CutPoint *> order, const Marks &marks,
            const Equation &check);

  llvm::ArrayRef<NamedSlot> of(const CutPoint &point) const { return slots.find(&point)->second; }

private:
  void findSlots(const CutPoint &point, const Equation &check);
  void passOn(const CutPoint &point);
  static void chooseTuples(std::vector<NamedSlot> &named);
  void makeDistinct(std::vector<NamedSlot> &named);

  Product &product;
  const Marks &marks;
  const Origins origins;
  llvm::DenseMap<const CutPoint *, std::vector<NamedSlot>> slots;
};

} // namespace excc
