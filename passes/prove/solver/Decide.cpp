#include "passes/prove/solver/Decide.h"

#include "passes/prove/solver/Images.h"
#include "passes/prove/solver/Search.h"

namespace excc {

Decision decide(Logic &logic, const Equation &goal, const AxiomRules *axioms, Refuter refuter) {
  const Signature &signature = logic.context.signature();
  Decision decision;
  auto search = [&](PureImage &image, bool incoming) {
    auto witness = [&](Interpretation &model, const Value &input) {
      return refuter(model, configurationOf(signature, input, image.usesState, incoming));
    };
    Search paths(image, axioms, witness);
    Theorem proof = paths.run();
    decision.obstacle = paths.obstacle;
    return proof;
  };
  decision.proof = proveByImages(logic, goal, search);
  if (decision.obstacle == Obstacle::Tangled)
    decision.proof = proveByImages(logic, goal, search, /*marksTests=*/true);
  return decision;
}

Theorem tryToProve(Logic &logic, const Equation &goal, const AxiomRules *axioms) {
  // The first model that tells the sides apart ends the search.
  auto differ = [&](Interpretation &model, const Configuration &input) {
    return !Evaluator(logic.context.signature(), model).holds(goal, input);
  };
  return decide(logic, goal, axioms, differ).proof;
}

} // namespace excc
