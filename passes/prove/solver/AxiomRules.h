// Axioms as rules with triggers, for E-matching.
#pragma once

#include "passes/prove/derived/Logic.h"

namespace excc {

/// An equation between symbolic values, to be instantiated where `trigger` matches a call.
struct AxiomRule {
  Theorem theorem;
  Term trigger;
  /// Whether an instance brings in calls that are larger than the one matched, or unrelated to it.
  bool grows;
};

/// Axioms as the solver uses them inside programs.
class AxiomRules {
public:
  /// Takes any equation. With `oriented`, its left side is known to be the one to rewrite.
  void add(Logic &logic, Theorem axiom, bool oriented = false);

  bool empty() const { return byFunction.empty(); }

  /// Filed under the function that the trigger calls.
  llvm::DenseMap<Term, std::vector<AxiomRule>> byFunction;
};

/// Calls `visit` once on each value within `roots`, and looks no further where it gives false.
void forEachValue(llvm::ArrayRef<Term> roots, llvm::function_ref<bool(Term)> visit);
/// Whether a value is the input, or a component of it.
bool isVariable(Term value);
/// Whether `variable` is the variable `whole`, or a component of it.
bool isWithin(Term variable, Term whole);
/// The variables in a value, in the order in which they are written.
llvm::SmallVector<Term, 4> variablesOf(llvm::ArrayRef<Term> values);

} // namespace excc
