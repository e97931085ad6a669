// Refutes a long check from the place at which its sides were found to differ, by program slicing
// (Weiser, 1981). Of all that runs long before that place, only the flow of data is kept: each call
// there just returns `some` value. A counterexample to that short check is then played on the
// whole.
#pragma once

#include "passes/prove/align/Decomposition.h"
#include "passes/prove/solver/Decide.h"

namespace excc {

class Slice {
public:
  Slice(Context &context, const UnprovedParts &unproved, Relation relation);

  /// Nothing if no ordinary argument leads to the parts.
  std::optional<Equation> equation;

  /// Turns a run of `equation` into a guess at a run of the whole check, which `refute` has to
  /// confirm.
  bool extend(Interpretation &model, const Configuration &input, Refuter refute) const;

private:
  Term dataFlowOf(Term term);

  Context &context;
  /// What runs long before the parts.
  Term far = nullptr;
};

} // namespace excc
