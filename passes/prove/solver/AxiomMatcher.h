#pragma once

#include "passes/prove/solver/AxiomRules.h"
#include "passes/prove/solver/Reasoner.h"

#include "llvm/ADT/DenseSet.h"

namespace excc {

/// Applies axioms to the values on a path: rewrites as the values are evaluated, constraints on
/// the calls among them. Like any use of axioms, it may miss a proof.
class AxiomMatcher {
public:
  AxiomMatcher(const AxiomRules &rules, Reasoner &reasoner);
  AxiomMatcher(const AxiomMatcher &) = delete;
  AxiomMatcher &operator=(const AxiomMatcher &) = delete;

  struct Finding {
    /// `true === false`, under guards that hold on this path.
    Theorem contradiction = nullptr;
    /// Or a test on which a constraint depends.
    Term undecided = nullptr;
  };
  Finding findViolation(llvm::ArrayRef<Term> calls);

private:
  using Bindings = llvm::SmallDenseMap<Term, Term, 4>;

  std::optional<Step> rewrite(Term value, Term ground, Level level);
  Theorem instance(const AxiomRule &rule, Term value);
  bool match(Term pattern, Term value, Bindings &bindings);
  Term substitution(Term variable, const Bindings &bindings);
  std::optional<Level> guardsHold(Theorem theorem);

  const AxiomRules &rules;
  Reasoner &reasoner;
  Valuation &valuation;
  Values &values;
  llvm::DenseMap<std::pair<Theorem, Term>, Theorem> instances;
  llvm::DenseSet<Term> beingRewritten;
  /// For a call that an instance brought in, how many instances that took.
  llvm::DenseMap<Term, unsigned> generations;
};

} // namespace excc
