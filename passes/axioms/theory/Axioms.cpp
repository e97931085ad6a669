#include "passes/axioms/theory/Axioms.h"

#include "ir/Printer.h"
#include "kernel/Basis.h"
#include "passes/axioms/completion/Laws.h"
#include "passes/axioms/models/Unsatisfiable.h"
#include "passes/prove/derived/Unfolder.h"
#include "passes/prove/symbolic/VerificationCondition.h"
#include "passes/reduce/Reduction.h"

#include <set>

namespace excc {
namespace {

bool isPurePath(Term term) { return term->isPure() && !term->has(HasStructure); }

const Reducer *reducerFor(const Equation &equation) {
  for (const Reducer *reducer : {&pathReducer, &generalReducer})
    if (reducer->applies(equation))
      return reducer;
  return nullptr;
}

std::set<uint32_t> axiomsBehind(llvm::ArrayRef<Theorem> theorems) {
  std::set<uint32_t> indices;
  forEachStep(theorems, [&](Theorem step) {
    if (step->rule == Rule::Axiom)
      indices.insert(step->index);
  });
  return indices;
}

std::string describe(const Statement &axiom) {
  return axiom.label.empty() ? "the axiom on " + axiom.name() : "'" + axiom.label + "'";
}

/// Names the axioms that `theorems` rest on after `claim`, and points at the last of them.
[[noreturn]] void blame(const Module &module, std::string claim, llvm::ArrayRef<Theorem> theorems) {
  const std::set<uint32_t> used = axiomsBehind(theorems);
  constexpr size_t mostNamed = 6;
  size_t named = 0;
  for (uint32_t index : used) {
    if (++named > mostNamed) {
      claim += " and " + std::to_string(used.size() - mostNamed) + " more";
      break;
    }
    claim += named == 1 ? " " : named == used.size() ? " and " : ", ";
    claim += describe(module.axioms[index]);
  }
  throw NoModel(claim, used.empty() ? 0 : module.axioms[*used.rbegin()].line);
}

} // namespace

std::vector<Theorem> ReducedAxioms::all() const {
  std::vector<Theorem> result = pure;
  llvm::append_range(result, unreduced);
  return result;
}

ReducedAxioms reduceAxioms(Logic &logic, const Module &module, PurePaths purePaths) {
  ReducedAxioms result;
  Unfolder unfolder(logic);
  for (uint32_t index = 0; index < module.axioms.size(); ++index) {
    const Statement &axiom = module.axioms[index];
    const Equation &equation = axiom.equation;
    Theorem given = logic.kernel.axiom(index);
    const bool asWritten =
        purePaths == PurePaths::AsWritten && isPurePath(equation.lhs) && isPurePath(equation.rhs);
    if (const Reducer *reducer = asWritten ? nullptr : reducerFor(equation)) {
      const Consequences consequences = reducer->consequences(logic, given);
      if (consequences.absurd)
        blame(module, "nothing satisfies", {given});
      for (Theorem pure : consequences.pure)
        result.pure.push_back(unfolder.bothSides(pure));
    } else if (equation.lhs->isPure() && equation.rhs->isPure()) {
      result.pure.push_back(unfolder.bothSides(logic.strengthen(given)));
    } else {
      result.unreduced.push_back(unfolder.bothSides(logic.strengthen(given)));
      result.unreducedIndices.push_back(index);
    }
  }
  return result;
}

void rejectContradiction(Logic &logic, const Module &module, const Completion &completion) {
  if (completion.contradiction() == noRule)
    return;
  Theorem clash = RuleProver(logic, completion).rule(completion.contradiction());
  const Printer printer(logic.context, module);
  blame(module, printer.plain(clash->rhs) + " === " + printer.plain(clash->lhs) + " follows from",
        {clash});
}

void rejectUnsatisfiable(Logic &logic, const Module &module, const ReducedAxioms &axioms) {
  std::vector<Equation> equations;
  std::vector<Theorem> origins = axioms.pure;
  equations.reserve(axioms.pure.size());
  for (Theorem pure : axioms.pure)
    equations.push_back(pure->equation());
  for (Theorem axiom : axioms.unreduced) {
    // A loop has no pure equations. Without its axiom, a contradiction is still one.
    if (!holdsLoop(axiom->equation()))
      llvm::append_range(equations, verificationConditions(logic, axiom->equation()));
    origins.resize(equations.size(), axiom);
  }
  std::vector<size_t> culprits;
  if (!haveNoModel(logic.context, equations, &culprits))
    return;
  std::vector<Theorem> blamed;
  blamed.reserve(culprits.size());
  for (size_t index : culprits)
    blamed.push_back(origins[index]);
  blame(module, "nothing satisfies", blamed);
}

Completion requireModel(Logic &logic, const Module &module, const ReducedAxioms &axioms) {
  Completion completion(withBuiltInLaws(logic, axioms.all()));
  Budget budget(quickCompletionBudget);
  completion.run(budget);
  rejectContradiction(logic, module, completion);
  rejectUnsatisfiable(logic, module, axioms);
  return completion;
}

} // namespace excc
