#include "frontend/js/Matching.h"

#include <array>
#include <cmath>
#include <unordered_map>

namespace excc::js {
namespace {

/// A feature that so many pairs share tells nothing, and would make the work quadratic.
constexpr size_t commonestFeature = 40'000;

struct Candidate {
  double similarity;
  size_t left;
  size_t right;
};

/// Tells the repeats of a feature apart, which makes the multiset a set.
void numberRepeats(Features &features) {
  llvm::sort(features);
  uint64_t previous = 0;
  uint64_t repeats = 0;
  for (uint64_t &feature : features) {
    repeats = feature == previous ? repeats + 1 : 0;
    previous = feature;
    feature += repeats;
  }
}

struct Holders {
  size_t left = 0;
  std::vector<size_t> right;

  double weight() const {
    if (left * right.size() > commonestFeature)
      return 0;
    // What one side lacks altogether was probably folded away, so it counts for little.
    if (left == 0 || right.empty())
      return 0.15;
    return 1 / std::sqrt(static_cast<double>(std::max(left, right.size())));
  }
};

std::vector<Candidate> findCandidates(llvm::ArrayRef<Features> left, llvm::ArrayRef<Features> right,
                                      double least,
                                      llvm::function_ref<bool(size_t, size_t)> mayMatch) {
  std::unordered_map<uint64_t, Holders> index;
  for (const Features &features : left)
    for (const uint64_t feature : features)
      ++index[feature].left;
  for (size_t place = 0; place < right.size(); ++place)
    for (const uint64_t feature : right[place])
      index[feature].right.push_back(place);
  std::vector<double> totals(right.size());
  for (size_t place = 0; place < right.size(); ++place)
    for (const uint64_t feature : right[place])
      totals[place] += index[feature].weight();

  std::vector<Candidate> candidates;
  std::vector<double> common(right.size());
  std::vector<size_t> touched;
  for (size_t place = 0; place < left.size(); ++place) {
    double total = 0;
    for (const uint64_t feature : left[place]) {
      const Holders &holders = index[feature];
      const double weight = holders.weight();
      total += weight;
      if (weight == 0)
        continue;
      for (const size_t other : holders.right) {
        if (common[other] == 0)
          touched.push_back(other);
        common[other] += weight;
      }
    }
    for (const size_t other : touched) {
      const double shared = std::exchange(common[other], 0);
      // Rounded, so that the order of the additions cannot break a tie.
      const double similarity = std::round(shared / (total + totals[other] - shared) * 1e6) / 1e6;
      if (similarity >= least && mayMatch(place, other))
        candidates.push_back({similarity, place, other});
    }
    touched.clear();
  }
  return candidates;
}

} // namespace

std::vector<std::pair<size_t, size_t>>
matchBySimilarity(std::vector<Features> left, std::vector<Features> right, MatchingDemands demands,
                  llvm::function_ref<bool(size_t, size_t)> mayMatch) {
  llvm::for_each(left, numberRepeats);
  llvm::for_each(right, numberRepeats);
  std::vector<Candidate> candidates =
      findCandidates(left, right, demands.least - demands.margin, mayMatch);
  llvm::sort(candidates, [](const Candidate &a, const Candidate &b) {
    return std::tie(b.similarity, a.left, a.right) < std::tie(a.similarity, b.left, b.right);
  });

  struct Standing {
    unsigned candidates = 0;
    double runnerUp = -1;
    bool isTaken = false;
  };
  std::vector<Standing> lefts(left.size());
  std::vector<Standing> rights(right.size());
  for (const Candidate &candidate : candidates)
    for (Standing *standing : {&lefts[candidate.left], &rights[candidate.right]})
      if (++standing->candidates == 2)
        standing->runnerUp = candidate.similarity;

  std::vector<std::pair<size_t, size_t>> matches;
  for (const Candidate &candidate : candidates) {
    Standing &one = lefts[candidate.left];
    Standing &other = rights[candidate.right];
    const double lead = candidate.similarity - std::max(one.runnerUp, other.runnerUp);
    if (one.isTaken || other.isTaken || candidate.similarity < demands.least ||
        (demands.margin > 0 && lead < demands.margin))
      continue;
    one.isTaken = other.isTaken = true;
    matches.emplace_back(candidate.left, candidate.right);
  }
  return matches;
}

} // namespace excc::js
