// Satisfiability modulo theories, with proofs for the kernel. docs/solver.md has the steps.
#pragma once

#include "passes/prove/symbolic/Values.h"
#include "runtime/Interpretation.h"

#include <memory>

namespace excc {

class AxiomRules;

/// A meaning for the unknown functions, and an input.
struct Countermodel : Interpretation {
  Value input;

  /// Any symbolic value. What the question left open is made up, and differs from all else.
  virtual Value evaluate(Term value) = 0;
};

/// Decides equations between the symbolic values of one input type. It is complete where there are
/// no axioms and arithmetic is linear. It is cheap to make, and may be asked many questions.
class Solver {
public:
  /// Unknown is for arithmetic that Z3 gave up on.
  enum Answer : uint8_t { Valid, Invalid, Unknown };

  explicit Solver(Values &values, const AxiomRules *axioms = nullptr);
  ~Solver();

  /// Do the guards imply `lhs === rhs`? A guard is a pair `<u, v>` of values, met where they are
  /// equal. With `true` and `false` as the sides: are the guards contradictory? Builds no proof.
  /// Throws OutOfBudget.
  Answer check(llvm::ArrayRef<Term> guards, Term lhs, Term rhs);
  /// After Valid: `lhs === rhs`, under some of the guards.
  Theorem prove();
  /// After Invalid: it meets the guards and tells the sides apart, but may break an axiom. It lasts
  /// until the next question.
  Countermodel &model();

private:
  struct State;
  std::unique_ptr<State> state;
};

} // namespace excc
