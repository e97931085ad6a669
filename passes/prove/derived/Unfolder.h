#pragma once

#include "passes/prove/derived/Logic.h"

namespace excc {

/// Unfolds the definitions among the factors of paths, each once.
class Unfolder {
public:
  explicit Unfolder(Logic &logic) : logic(logic) {}

  /// `path === the same with no definition as a factor`; null if it has none.
  Theorem unfold(Term path);
  Theorem bothSides(Theorem equation) {
    return logic.chain({logic.flip(unfold(equation->lhs)), equation, unfold(equation->rhs)});
  }

private:
  Logic &logic;
  llvm::DenseMap<Term, Theorem> unfolded;
};

} // namespace excc
