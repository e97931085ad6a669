#pragma once

#include "passes/prove/solver/NumberFacts.h"

#include <unordered_map>

namespace excc {

/// Makes calls with equal arguments, and calculations that are equal by arithmetic, one value.
///
/// Comparing each new call with all earlier ones would be quadratic, so only likely pairs are
/// tried. A pair that is missed shows up as a clash in the path's model, and is then suspected.
class Congruence {
public:
  Congruence(Valuation &valuation, NumberFacts &numbers)
      : valuation(valuation), numbers(numbers), context(valuation.values.logic.context) {}

  /// Tried on each value that is not already known, with its ground form.
  std::function<std::optional<Step>(Term value, Term ground, Level)> rewrite;

  /// For Valuation::identify.
  std::optional<Step> identify(Term value, Level level);
  /// One for each different call on the current path, oldest first.
  std::vector<Term> calls();
  /// The last few of those.
  llvm::SmallVector<Term, 8> newestCalls() { return newest(allCalls, 8); }
  /// From now on these two are compared. False if they already were.
  bool suspect(Term call, Term other);
  void clear();

private:
  struct Known {
    Term value = nullptr;
    Trail::Stamp stamp;
  };
  using Bucket = llvm::SmallVector<Known, 1>;

  std::optional<Step> matchCall(Term call, Level level, Bucket &bucket);
  Step matchCalculation(Term calculation, Term ground, Level level, Bucket &bucket);
  llvm::SmallVector<Term, 8> newest(Bucket &bucket, size_t count);
  bool mixLeaves(Term value, bool fromLeft, int &leaves, uint64_t &key, Level &level);
  std::optional<uint64_t> keyOf(Term call, Level &level);
  bool wasJustCompared(Term call);
  uint64_t fingerprint(Term ground);
  std::array<uint64_t, 2> samples(Term ground);

  Valuation &valuation;
  NumberFacts &numbers;
  Context &context;
  llvm::DenseMap<Term, Known> byGround;
  std::unordered_map<uint64_t, Bucket> buckets;
  Bucket allCalls;
  llvm::DenseMap<Term, llvm::SmallVector<Term, 2>> suspects;
  llvm::DenseMap<Term, std::array<uint64_t, 2>> sampled;
};

} // namespace excc
