// SAT sweeping (Kuehlmann, 2004).
#pragma once

#include "passes/prove/solver/Search.h"

namespace excc::smt {

/// From the inside out, a part of the right side is replaced by a part of the left, if the two
/// agree on random samples and a short search proves them equal. So a long computation whose steps
/// were each rewritten is proved step by step.
class Sweeper {
public:
  Sweeper(Simplifier &simplifier, NonLinear &nonLinear, Term lhs, Term rhs);

  /// Of a part of the right side.
  ProvedValue sweep(Term value);

private:
  struct Match {
    Term twin;
    std::unique_ptr<Search> search;
  };

  ProvedValue rebuild(Term value);
  Match findMatch(Term value, Term rebuilt);

  Simplifier &simplifier;
  Values &values;
  NonLinear &nonLinear;
  /// A hash of what each part of either side is in the samples.
  llvm::DenseMap<Term, uint64_t> signatures;
  /// The parts of the left side, oldest first.
  std::unordered_map<uint64_t, std::vector<Term>> bySignature;
  llvm::DenseMap<Term, ProvedValue> images;
  llvm::DenseMap<Term, Match> matches;
  /// The id of the last twin.
  uint32_t lastMatch = 0;
  /// How many more searches may fail. Sides that are not built alike soon use it up.
  unsigned credit = 8;
};

} // namespace excc::smt
