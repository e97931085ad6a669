// Decides an equation without loops as one segment, through its verification conditions.
#pragma once

#include "passes/prove/symbolic/VerificationCondition.h"
#include "runtime/Evaluator.h"

namespace excc {

class AxiomRules;

/// Takes an interpretation and an input on which the sides seem to differ; true if they do.
using Refuter = llvm::function_ref<bool(Interpretation &, const Configuration &)>;

struct Decision {
  /// Of exactly the goal.
  MaybeProof proof;
  /// The solver could not tell whether some numbers tell the sides apart.
  bool isNonLinear = false;
};

/// Complete where there are no axioms and arithmetic is linear. `refuter`, unless it is null, is
/// given a model in which the sides differ. Throws OutOfBudget.
Decision decide(Logic &logic, const Equation &goal, const AxiomRules *axioms, Refuter refuter);
/// For a caller that needs no counterexample.
MaybeProof tryToProve(Logic &logic, const Equation &goal, const AxiomRules *axioms = nullptr);

/// Throws LimitExceeded if a side of `part` is too large with its definitions unfolded.
VerificationCondition conditionWithinLimit(Logic &logic, const Equation &part);
/// `goal`, given a way to prove the condition of each of its ordinary parts. `incoming` tells that
/// the argument is an incoming exception.
MaybeProof
proveByConditions(Logic &logic, const Equation &goal,
                  llvm::function_ref<MaybeProof(VerificationCondition &, bool incoming)> prove);
/// The converse: each condition, with its proof from `given`.
void forEachCondition(Logic &logic, Theorem given,
                      llvm::function_ref<void(VerificationCondition &, Theorem)> visit);
/// The input of a condition, as the runtime takes it.
Configuration configurationOf(const Signature &signature, const Value &input, bool withState,
                              bool incoming);

} // namespace excc
