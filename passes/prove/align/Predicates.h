// Predicate discovery: what a failed alignment lacked at the start of a round becomes a candidate
// for the invariant of a later one. The solver checks each before it is believed.
#pragma once

#include "passes/prove/align/Segment.h"

#include "llvm/ADT/SetVector.h"

namespace excc {

/// The candidates of all the attempts on one goal.
class Predicates {
public:
  /// The sides part on `path`, which starts at `point`. `entailment` is over the point's input.
  void learn(const CutPoint &point, const Path &path, Entailment &entailment);
  Guards at(const CutPoint &point) { return candidates[point.position()].getArrayRef(); }

private:
  llvm::DenseMap<Position, llvm::SetVector<Term>> candidates;
};

} // namespace excc
