// The abstract domains and schedules that alignment tries, cheapest first.
#pragma once

#include "ir/Module.h"

namespace excc {

/// How the two sides of a product take turns, and how much a cut point remembers.
struct Strategy {
  enum Domain : uint8_t {
    /// Which variables are equal, or are functions of others, and how tests came out.
    Equalities,
    /// Also linear equations between numbers.
    Affine,
    /// Also `x <= y + c`, remainders, and what earlier attempts lacked.
    Differences,
  };

  Domain domain = Equalities;
  /// A computed number below this is a flag, as one that the program writes down always is: cut
  /// points are kept apart by its value.
  unsigned flagsBelow = 0;
  /// Whether a side that is to begin a round waits for the other to finish its tests. That pairs
  /// round with round; without it, test is paired with test, even in pure code.
  bool loopsWait = true;
  /// Whether the sides must make the same calls, one for one. `===` asks for that.
  bool matchesCalls = true;
  /// Of the latest tests. A bound keeps a long run of early exits linear.
  size_t remembered = 24;
  /// Whether cut points are also kept apart by the tests that they remember.
  bool splitsByTests = false;
  /// Whether a path is followed without asking if any run takes it. Where there is no loop, that
  /// mostly costs less than the question would.
  bool isLazy = false;

  /// Whether its cut points or their guards may multiply, so that it must not take all the budget.
  bool isCostly() const { return domain == Differences || flagsBelow != 0 || splitsByTests; }
  std::string name() const;
};

/// Those that are worth trying on `goal`, from the cheapest to the most precise.
std::vector<Strategy> strategiesFor(const Equation &goal, bool isThorough);

} // namespace excc
