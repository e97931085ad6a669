#include "passes/prove/solver/Decide.h"

#include "passes/prove/solver/Images.h"
#include "passes/prove/solver/Solver.h"

namespace excc {

Decision decide(Logic &logic, const Equation &goal, const AxiomRules *axioms, Refuter refuter) {
  const Signature &signature = logic.context.signature();
  Decision decision;
  decision.proof = proveByImages(logic, goal, [&](PureImage &image, bool incoming) -> Theorem {
    Solver solver(image.values, axioms);
    const Solver::Answer answer = solver.check({}, image.pure.lhs, image.pure.rhs);
    if (answer == Solver::Valid)
      return solver.prove();
    if (answer == Solver::Unknown)
      decision.obstacle = Obstacle::NonLinear;
    else if (Countermodel &model = solver.model();
             !refuter(model, configurationOf(signature, model.input, image.usesState, incoming)))
      decision.obstacle = Obstacle::NoModel;
    return nullptr;
  });
  return decision;
}

Theorem tryToProve(Logic &logic, const Equation &goal, const AxiomRules *axioms) {
  return proveByImages(logic, goal, [&](PureImage &image, bool) {
    Solver solver(image.values, axioms);
    return solver.check({}, image.pure.lhs, image.pure.rhs) == Solver::Valid ? solver.prove()
                                                                             : nullptr;
  });
}

} // namespace excc
