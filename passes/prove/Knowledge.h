#pragma once

#include "passes/axioms/theory/Axioms.h"
#include "passes/prove/solver/AxiomRules.h"

namespace excc {

/// What has been drawn from a file's axioms. The checks share it, and only read it.
class Knowledge {
public:
  /// Throws NoModel.
  Knowledge(Context &context, const Module &module);

  /// Runs completion on, and proves its rules. No check may be running. Throws NoModel.
  void complete(Budget budget);

  const Module &module;
  Logic logic;
  ReducedAxioms reduced;
  Completion completion;
  RuleProver ruleProver;
  AxiomRules rules;
  /// Pure equations that hold in just the models of the axioms that hold no loop.
  std::vector<Equation> conditions;

private:
  std::vector<Theorem> completionInput();

  bool askedSolver = false;
};

} // namespace excc
