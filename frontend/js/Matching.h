// Greedy bipartite matching by weighted Jaccard similarity, with inverse document frequencies as
// the weights.
#pragma once

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/STLExtras.h"

#include <cstdint>
#include <vector>

namespace excc::js {

/// A multiset of hashed facts about one thing.
using Features = std::vector<uint64_t>;

struct MatchingDemands {
  /// Similarities are between 0 and 1.
  double least = 0;
  /// By how much a match must beat each rival. With none, ties are settled in order.
  double margin = 0;
};

/// Pairs of an index into `left` and one into `right`, none of which occurs twice.
std::vector<std::pair<size_t, size_t>>
matchBySimilarity(std::vector<Features> left, std::vector<Features> right, MatchingDemands demands,
                  llvm::function_ref<bool(size_t, size_t)> mayMatch);

} // namespace excc::js
