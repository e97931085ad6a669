#pragma once

#include "passes/prove/symbolic/Endings.h"

namespace excc {

/// Runs any term on symbolic values, with proof, in steps about linear in its unfolded size.
class Executor {
public:
  explicit Executor(Endings &endings);

  /// `term . from` equals the ending reached: strongly, or by `~e` if `term` is a catcher.
  Reached run(Term term, const Ending &from);

private:
  using Arm = llvm::function_ref<Reached(const Ending &)>;

  /// Runs `term` by one arm where `from` returns, and by the other where it throws.
  Reached byShape(Term term, const Ending &from, Arm onValue, Arm onThrown);
  Reached runOnValue(Term term, const Ending &from);
  Reached runStateless(Term term, const Ending &from);
  Reached runInstead(Theorem meaning, const Ending &from);
  Reached runSequence(Term term, const Ending &from);
  Reached runPair(Term pair, const Ending &from);
  Reached runSecondOfPair(Term first, Term second, Term argument, Term state);
  Reached runCopair(Term copair, const Ending &from);
  Reached runCatch(Term catcher, const Ending &from);
  Reached passValue(Theorem onValues, const Ending &from);
  Reached propagate(Term term, const Ending &thrown);

  Theorem meaningOf(Term term);
  Theorem asCopair(Term catcher);

  Endings &endings;
  Stores &stores;
  Logic &logic;
  Context &context;
  Kernel &kernel;
  llvm::DenseMap<Term, Theorem> meanings;
  llvm::DenseMap<Term, Theorem> regroupings;
  llvm::DenseMap<Term, Theorem> lookups;
};

} // namespace excc
