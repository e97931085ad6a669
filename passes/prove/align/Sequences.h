// Finds the cut points between the statements of two compositions, from first to last.
//
// The text suggests where the next statements end. If no such guess can be proved, random
// simulation picks others, and more and more of the cut points before are dropped.
#pragma once

#include "passes/prove/align/Strides.h"
#include "passes/prove/derived/Logic.h"

namespace excc {

class Sequences {
public:
  /// Proves `one === other`. What runs before them is `done`, which is null at the start.
  using Prover = llvm::function_ref<MaybeProof(Term done, Term one, Term other)>;

  /// Both are nested to the right.
  Sequences(Logic &logic, Strides &strides, Term one, Term other);

  /// The factors after the last cut point.
  llvm::ArrayRef<Term> rest(size_t side) const { return after(cuts.back(), side); }
  /// That those before it are equal; null at the start.
  Theorem same() const { return cuts.back().same; }

  /// Each makes one more cut point, if it can.
  bool cutNearby(Prover prove);
  bool cutAtEnd(Prover prove) { return cut({0, {rest(0).size(), rest(1).size()}}, prove); }

private:
  struct Cut {
    Stride place;
    Theorem same;
  };

  bool cut(const Window &window, Prover prove);
  std::vector<Stride> simulated(size_t dropped, llvm::ArrayRef<Stride> guesses) const;
  size_t startOf(size_t dropped) const;
  std::array<llvm::ArrayRef<Term>, 2> factorsOf(const Window &window) const;
  Type typeAt(const Cut &cut) const { return cut.same ? cut.same->lhs->target : source; }
  llvm::ArrayRef<Term> after(const Cut &cut, size_t side) const {
    return llvm::ArrayRef<Term>(factors.at(side)).drop_front(cut.place.at(side));
  }

  Logic &logic;
  Strides &strides;
  Type source;
  std::array<llvm::SmallVector<Term, 8>, 2> factors;
  std::vector<Cut> cuts{{{0, 0}, nullptr}};
  /// The index of the last cut point for which others were dropped.
  size_t widenedTo = 0;
};

} // namespace excc
