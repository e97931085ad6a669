#pragma once

#include "passes/prove/solver/NumberProblem.h"

#include "llvm/ADT/StringMap.h"

namespace excc {

struct NumberAnswer {
  enum Result : uint8_t { Solvable, Unsolvable, Unknown } result = Unknown;
  /// If solvable, a number for each variable.
  std::vector<Natural> solution;
  /// If unsolvable, the places of some goals that already are.
  std::vector<size_t> core;
};

/// Z3, asked only about numbers, and started only when a guess does not do.
class NumberSolver {
public:
  explicit NumberSolver(Budget &budget);
  ~NumberSolver();

  const NumberAnswer &solve(const NumberProblem &problem);

private:
  struct Session;
  NumberAnswer ask(const NumberProblem &problem);

  Budget &budget;
  std::unique_ptr<Session> session;
  llvm::StringMap<NumberAnswer> answers;
};

} // namespace excc
