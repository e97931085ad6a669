// Entailment under a path condition: how alignment asks the solver.
#pragma once

#include "passes/prove/solver/Solver.h"
#include "passes/prove/symbolic/Stepper.h"

namespace excc {

/// A path condition: guards `<test, true>` and `<test, false>`.
using Guards = llvm::ArrayRef<Term>;

/// The solver did not prove what it had found to hold.
struct Unconfirmed {};

/// The values over one input type, and what follows for them from a path condition.
class Entailment {
public:
  Entailment(Logic &logic, Type input, const AxiomRules *axioms)
      : values(logic, input), axioms(axioms) {}

  Values values;

  Term guard(Term test, bool outcome) {
    return values.logic.context.pair(test, values.constant(outcome));
  }
  /// False also where the solver cannot tell.
  bool equal(Guards guards, Term one, Term other);
  bool meets(Guards guards, Term guard) { return equal(guards, guard->left(), guard->right()); }
  /// Those of `candidates` that are met once `tuple` is their input.
  std::vector<Term> thoseMet(Guards guards, Guards candidates, Term tuple);
  bool contradict(Guards guards);
  /// `one === other`, where equal() holds; null if they are one term, or without proofs.
  Theorem proveEqual(Guards guards, Term one, Term other);
  /// The outcome of `test`, if a guard states it.
  std::optional<bool> stated(Guards guards, Term test);
  /// The outcome of `test`, if it follows.
  std::optional<bool> follows(Guards guards, Term test);
  /// The same, with its proof.
  std::optional<TestOutcome> decide(Guards guards, Term test);
  /// One that meets the guards and tells the two apart, or null. It lasts until the next question.
  Countermodel *countermodel(Guards guards, Term one, Term other);

private:
  Solver::Answer ask(Guards guards, Term one, Term other);
  /// `value` with its outermost choice made, if a guard states it and that helps to compare it with
  /// `like`. So most questions need no solver.
  std::optional<ProvedValue> resolve(Guards guards, Term value, Term like);

  const AxiomRules *axioms;
  std::optional<Solver> solver;
  Solver::Answer lastAnswer = Solver::Unknown;
};

} // namespace excc
