#pragma once

#include "passes/prove/solver/Sat.h"
#include "passes/prove/solver/Simplifier.h"

#include <deque>
#include <functional>

namespace excc::smt {

/// A linear sum with no constant, and the atoms that say that it is at most some number.
struct LinearForm {
  LinearSum sum;
  std::map<Integer, Literal> upperBounds;
};

/// A test in normal form that has a variable of the SAT solver.
struct Atom {
  Term test;
  /// For a comparison of numbers, which is `form == bound` or `form <= bound`.
  LinearForm *form = nullptr;
  Integer bound = 0;
};

/// The Tseitin encoding of tests, and the lemmas about them. Each clause comes with a way to prove
/// it, which is used only if the refutation needs that clause.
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
  const Atom &atom(Literal literal) const { return atoms[std::abs(literal) - 1]; }

  /// These literals cannot all hold. `contradiction` may have the guard of each.
  void forbid(llvm::ArrayRef<Literal> literals, Proof contradiction);
  /// Makes `lhs === rhs` hold, and gives the literal that says so.
  Literal require(Term lhs, Term rhs, const Proof &equation);
  /// Where `condition` holds, the atom of `variable` equals `test`.
  void equate(Literal variable, Literal condition, Term test, Proof equation);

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
  std::deque<Atom> atoms;
  llvm::DenseMap<Term, Literal> variables;
  std::deque<LinearForm> forms;
  llvm::DenseMap<std::pair<Term, Term>, LinearForm *> formsBySides;
  /// One for each clause given.
  std::vector<Proof> proofs;
  /// What equate() was given, and its result once that was needed.
  std::vector<std::pair<Proof, Theorem>> equations;
};

} // namespace excc::smt
