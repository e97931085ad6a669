// Symbolic execution with state merging: branches join as conditionals.
#pragma once

#include "passes/prove/symbolic/MergedStates.h"

namespace excc {

/// Runs any term on symbolic values, with proof, in steps about linear in its unfolded size.
class Executor {
public:
  explicit Executor(MergedStates &states);

  /// `term . from` equals the state reached: strongly, or by `~e` if `term` is a catcher.
  Reached run(Term term, const MergedState &from);

private:
  using Arm = llvm::function_ref<Reached(const MergedState &)>;

  /// Runs `term` by one arm where `from` returns, and by the other where it throws.
  Reached byShape(Term term, const MergedState &from, Arm onValue, Arm onThrown);
  Reached runOnValue(Term term, const MergedState &from);
  Reached runStateless(Term term, const MergedState &from);
  Reached runInstead(Theorem meaning, const MergedState &from);
  Reached runSequence(Term term, const MergedState &from);
  Reached runPair(Term pair, const MergedState &from);
  Reached runSecondOfPair(Term first, Term second, Term argument, Term store);
  Reached runCopair(Term copair, const MergedState &from);
  Reached runCatch(Term catcher, const MergedState &from);
  Reached passValue(Theorem onValues, const MergedState &from);
  Reached propagate(Term term, const MergedState &thrown);

  Theorem meaningOf(Term term);
  Theorem asCopair(Term catcher);

  MergedStates &states;
  Stores &stores;
  Logic &logic;
  Context &context;
  Kernel &kernel;
  llvm::DenseMap<Term, Theorem> meanings;
  llvm::DenseMap<Term, Theorem> regroupings;
  llvm::DenseMap<Term, Theorem> lookups;
};

} // namespace excc
