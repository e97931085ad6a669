// The Tseitin encoding of tests, and the lemmas about them.
#pragma once

#include "passes/prove/solver/Sat.h"
#include "passes/prove/solver/Simplifier.h"

#include <functional>

namespace excc::smt {

/// A test in normal form that has a variable of the SAT solver.
struct Atom {
  Term test;
  /// Null unless it compares numbers.
  const Comparison *comparison = nullptr;
};

/// Each clause comes with a way to prove it, which is used only if the refutation needs it.
class Encoding {
public:
  using Proof = std::function<Theorem()>;
  static constexpr Literal truth = 1;

  explicit Encoding(Simplifier &simplifier);

  Simplifier &simplifier;
  Values &values;
  Sat sat;

  /// For any test. `outcome` false gives the negation.
  Literal literal(Term test, bool outcome = true);
  /// That `sum` is at most zero.
  Literal atMostZero(const LinearSum &sum);
  Atom atom(Literal literal) const { return atoms[std::abs(literal) - 1]; }

  /// These literals cannot all hold. `contradiction` may have the guard of each.
  void forbid(llvm::ArrayRef<Literal> literals, Proof contradiction);
  /// Makes `lhs === rhs` hold, and gives the literal that says so.
  Literal require(Term lhs, Term rhs, const Proof &equation);
  /// Where `condition` holds, the atom of `variable` equals `test`.
  void equate(Literal variable, Literal condition, Term test, Proof equation);

  Term guardOf(Literal literal) const {
    return logic.context.pair(atom(literal).test, values.constant(literal > 0));
  }
  /// What a literal says, under its guard.
  Theorem assume(Literal literal) { return suppose(values, atom(literal).test, literal > 0); }
  /// `test === outcome`, under the guard of literal(test, outcome).
  Theorem assume(Term test, bool outcome);
  /// That the test of equality holds, from an equation.
  Theorem asTest(Theorem equation);
  /// `true === false`, once the SAT solver has found no solution.
  Theorem refute();

private:
  Literal addAtom(Term test);
  void orderBounds(Literal variable);

  Logic &logic;
  std::vector<Atom> atoms;
  llvm::DenseMap<Term, Literal> variables;
  /// For each form, the atoms that say that it is at most some number.
  llvm::DenseMap<const LinearSum *, std::map<Integer, Literal>> upperBounds;
  /// One for each clause given.
  std::vector<Proof> proofs;
  /// What equate() was given, and its result once that was needed.
  std::vector<std::pair<Proof, Theorem>> equations;
};

} // namespace excc::smt
