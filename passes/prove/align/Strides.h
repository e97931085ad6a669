// Guesses where the next statements of two programs end together, as `diff` does for lines: by how
// much of their text they share.
#pragma once

#include "ir/Term.h"

#include "llvm/ADT/DenseMap.h"

#include <array>
#include <bitset>
#include <optional>

namespace excc {

/// How many factors each side takes.
using Stride = std::array<size_t, 2>;

class Strides {
public:
  /// A few that end at one type and take no more than `mostSize` of either side, likeliest first.
  llvm::SmallVector<Stride, 8> guess(Type source, const std::array<llvm::ArrayRef<Term>, 2> &rests,
                                     uint32_t mostSize);
  /// Up to and with the first factor of each side that is larger than `size`, if that is near.
  static std::optional<Stride> pastBlocks(const std::array<llvm::ArrayRef<Term>, 2> &rests,
                                          uint32_t size);
  /// A hash that two small terms share if they differ only in names and numerals.
  uint64_t shapeOf(Term factor) { return summaryOf(factor).shape; }

private:
  /// A Bloom filter of the operations and numerals in a term. A rewrite seldom changes them.
  using Leaves = std::bitset<256>;
  struct Summary {
    Leaves leaves;
    uint64_t shape = 0;
  };

  Summary summaryOf(Term factor);
  static uint64_t add(Term term, Summary &summary);

  /// Each factor is asked about from several statements before it.
  llvm::DenseMap<Term, Summary> summaries;
};

} // namespace excc
