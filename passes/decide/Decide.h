// The decision procedure for the whole language.
#pragma once

#include "passes/decide/Obstacle.h"
#include "passes/symbolic/PureImage.h"
#include "runtime/Evaluator.h"

namespace excc {

class AxiomRules;

/// Takes an interpretation and an input on which the sides seem to differ; true if they do.
using Refuter = llvm::function_ref<bool(Interpretation &, const Configuration &)>;

struct Decision {
  /// Of exactly the goal. Null if the refuter accepted something, or if there is an obstacle.
  Theorem proof = nullptr;
  Obstacle obstacle = Obstacle::None;
};

/// Complete where there are no axioms and arithmetic is linear. Throws OutOfBudget.
Decision decide(Logic &logic, const Equation &goal, const AxiomRules *axioms, Refuter refuter);
/// For a caller that needs no counterexample.
Theorem tryToProve(Logic &logic, const Equation &goal, const AxiomRules *axioms = nullptr);

/// `goal`, given a way to prove the pure image of each of its ordinary parts; null if that fails.
/// `incoming` tells that the image's argument is an incoming exception.
Theorem proveByImages(Logic &logic, const Equation &goal,
                      llvm::function_ref<Theorem(PureImage &, bool incoming)> prove,
                      bool marksTests = false);
/// The input of a PureImage, as the runtime takes it.
Configuration configurationOf(const Signature &signature, const Value &input, bool withState,
                              bool incoming);
/// The converse of proveByImages(): each image, with the proof of its equation from `given`.
void forEachImage(Logic &logic, Theorem given,
                  llvm::function_ref<void(PureImage &, Theorem)> visit);

} // namespace excc
