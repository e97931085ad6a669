// The decision procedure for the whole language.
#pragma once

#include "passes/prove/derived/Logic.h"
#include "runtime/Evaluator.h"

namespace excc {

class AxiomRules;

/// Takes an interpretation and an input on which the sides seem to differ; true if they do.
using Refuter = llvm::function_ref<bool(Interpretation &, const Configuration &)>;

/// Why an equation was neither proved nor refuted.
enum class Obstacle : uint8_t {
  None,
  /// The solver could not tell whether some numbers tell the sides apart.
  NonLinear,
  /// The sides differ, but in no model that was accepted.
  NoModel,
};

struct Decision {
  /// Of exactly the goal. Null if the refuter accepted something, or if there is an obstacle.
  Theorem proof = nullptr;
  Obstacle obstacle = Obstacle::None;
};

/// Complete where there are no axioms and arithmetic is linear. Throws OutOfBudget.
Decision decide(Logic &logic, const Equation &goal, const AxiomRules *axioms, Refuter refuter);
/// For a caller that needs no counterexample.
Theorem tryToProve(Logic &logic, const Equation &goal, const AxiomRules *axioms = nullptr);

} // namespace excc
