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
    decision.isNonLinear = answer == Solver::Unknown;
    if (answer == Solver::Invalid && refuter) {
      Countermodel &model = solver.model();
      refuter(model, configurationOf(signature, model.input, image.usesState, incoming));
    }
    return answer == Solver::Valid ? solver.prove() : nullptr;
  });
  return decision;
}

Theorem tryToProve(Logic &logic, const Equation &goal, const AxiomRules *axioms) {
  return decide(logic, goal, axioms, nullptr).proof;
}

} // namespace excc
