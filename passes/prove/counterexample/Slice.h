// Refutes a long check from the place at which its sides were found to differ, by program slicing
// (Weiser, 1981). The slice leaves out the statements long before that place, and supposes that
// each just returns. A counterexample to it is then played on the whole. If a statement does
// otherwise there, the slice takes it in, as in counterexample-guided refinement.
#pragma once

#include "passes/prove/align/Decomposition.h"
#include "passes/prove/solver/Decide.h"

namespace excc {

class Slice {
public:
  Slice(Context &context, const UnprovedParts &unproved, Relation relation);

  /// The slice, if it has changed since the last call and is still worth trying.
  std::optional<Equation> next();

  /// Turns a run of the slice into a guess at a run of the whole check, which `refute` has to
  /// confirm. True if it does, or if the slice has changed.
  bool extend(Interpretation &model, const Configuration &input, Refuter refute);

private:
  Context &context;
  const Equation parts;
  /// The factors that run before the parts, and what stands for each in the slice.
  llvm::SmallVector<Term, 0> factors;
  llvm::SmallVector<Term, 0> sliced;
  Equation equation{};
  bool hasChanged = false;
  unsigned tried = 0;
};

} // namespace excc
