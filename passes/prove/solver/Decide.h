// The decision procedure for the whole language.
#pragma once

#include "passes/prove/derived/Logic.h"
#include "runtime/Evaluator.h"

namespace excc {

class AxiomRules;

/// Takes an interpretation and an input on which the sides seem to differ; true if they do.
using Refuter = llvm::function_ref<bool(Interpretation &, const Configuration &)>;

struct Decision {
  /// Of exactly the goal, or null.
  Theorem proof = nullptr;
  /// The solver could not tell whether some numbers tell the sides apart.
  bool isNonLinear = false;
};

/// Complete where there are no axioms and arithmetic is linear. `refuter`, unless it is null, is
/// given a model in which the sides differ. Throws OutOfBudget.
Decision decide(Logic &logic, const Equation &goal, const AxiomRules *axioms, Refuter refuter);
/// For a caller that needs no counterexample.
Theorem tryToProve(Logic &logic, const Equation &goal, const AxiomRules *axioms = nullptr);

} // namespace excc
