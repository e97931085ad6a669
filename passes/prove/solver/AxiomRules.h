#pragma once

#include "passes/prove/derived/Logic.h"

namespace excc {

/// A guarded equation between symbolic values, to be instantiated where `trigger` matches.
struct AxiomRule {
  Theorem theorem;
  Term trigger;
};

/// Axioms in the two forms that the search can use inside programs, filed under the function that
/// their trigger applies last.
class AxiomRules {
public:
  /// Takes any equation apart, path by path and component by component. With `oriented`, its left
  /// side is known to be the one to rewrite.
  void add(Logic &logic, Theorem axiom, bool oriented = false);

  bool empty() const { return rewrites.empty() && constraints.empty(); }

  using Index = llvm::DenseMap<Term, std::vector<AxiomRule>>;
  /// The trigger equals the right side.
  Index rewrites;
  /// The guards are contradictory.
  Index constraints;
};

/// Whether a value is the input, or a component of it.
bool isVariable(Term value);
/// Whether `variable` is the variable `whole`, or a component of it.
bool isWithin(Term variable, Term whole);
/// The variables in a value, in the order in which they are written.
llvm::SmallVector<Term, 4> variablesOf(llvm::ArrayRef<Term> values);

} // namespace excc
