// Guesses where the next statements of two programs end together, as `diff` does for lines: by how
// much of their text they share.
#pragma once

#include "ir/Term.h"

#include "llvm/ADT/DenseMap.h"

#include <array>
#include <bitset>
#include <optional>

namespace excc {

/// A part up to this size, a few statements, is proved whole. A larger factor holds a block.
constexpr uint32_t smallPart = 400;

/// How many factors each side takes.
using Stride = std::array<size_t, 2>;

/// The factors from so many cut points before the last, up to a stride beyond it.
struct Window {
  size_t dropped = 0;
  Stride stride{};
};

class Strides {
public:
  using Rests = std::array<llvm::ArrayRef<Term>, 2>;

  /// All that end at one type and take a small part of each side, the likeliest first. With
  /// `pastBlock`, each side also takes its next large factor.
  std::vector<Stride> guess(Type source, const Rests &rests, bool pastBlock);
  /// Where statements began in this way before. Those that start alike mostly end alike.
  Window &lastWindow(const Rests &rests);

private:
  /// A Bloom filter of numerals, and of calls, each as its operation and a numeral of its argument.
  /// A rewrite seldom changes them.
  using Leaves = std::bitset<256>;
  struct Summary {
    Leaves leaves;
    /// A hash of the term without its names and numerals.
    uint32_t shape = 0;
  };

  Summary summaryOf(Term factor);
  /// Gives the id of a numeral in `term`, or zero.
  static uint32_t add(Term term, Summary &summary);

  llvm::DenseMap<std::pair<uint64_t, uint64_t>, Window> lastWindows;
  /// Each factor is asked about from several statements before it.
  llvm::DenseMap<Term, Summary> summaries;
};

} // namespace excc
