#pragma once

#include "passes/prove/solver/Inferences.h"

#include "llvm/ADT/DenseSet.h"

#include <unordered_map>

namespace excc::smt {

/// `form == bound` or `form <= bound`. A form has no constant, and equal forms have one address.
struct Comparison {
  const LinearSum *form;
  Integer bound;
};

/// Rewrites symbolic values to a normal form, so that most equal ones become the same term.
///
/// In normal form, a projection or an Observer applies only to an unknown: the input, a call, or a
/// part of one. A number is a sum in the order of its variables. A comparison is `==` or `<=`,
/// with no variable on both sides and no common factor. The negation of a test is
/// `if test then false else true`, and no conditional has a negation as its condition.
class Simplifier {
public:
  Simplifier(Logic &logic, Type inputType);

  /// The results have proofs only while `values.proving` is set.
  Values values;

  ProvedValue simplify(Term value);
  /// The normal form of `atom`, with `replacement` for one of its variables or operands, or for all
  /// of it.
  ProvedValue substitute(Term atom, Term operand, const ProvedValue &replacement);
  /// A test in normal form without its negation, if it has one.
  Term positive(Term test) const;
  /// What is left of a normal value once `assumed` says that `test` has this outcome.
  ProvedValue settle(Term value, Term test, bool outcome, Theorem assumed);
  /// The summands whose coefficients have this sign, and the constant if it has.
  Term termOf(const LinearSum &sum, int sign = 1);
  /// For a comparison in normal form.
  const Comparison &comparisonOf(Term test);
  /// Whether a component of this unknown product has been seen.
  bool isProjected(Term product) const { return projected.contains(product); }

private:
  using Arm = llvm::function_ref<ProvedValue(bool outcome, Theorem assumed)>;
  /// Some multiples of terms add up to `sum` plus the combination of `rewrites`.
  struct NormalSum {
    LinearSum sum;
    Combination rewrites;

    Combination rewritesTimes(const Integer &factor) const;
  };

  ProvedValue rewrite(Term value);
  ProvedValue continueFrom(const ProvedValue &step);
  ProvedValue byDefinition(Term applied);
  ProvedValue branch(Term conditional, bool outcome, Theorem settled);
  ProvedValue conditional(Term value);
  ProvedValue project(Term applied);
  ProvedValue equate(Term applied);
  ProvedValue byCases(Term whole, Term test, Arm arm);
  Merged merge(const Fork &fork, Term whenTrue, Term whenFalse);

  // SimplifierNumbers.cpp
  NormalSum normalise(Lineariser &raw, Term variable = nullptr, const ProvedValue &image = {});
  ProvedValue addUp(Term value);
  ProvedValue calculation(Term applied);
  ProvedValue compare(Term test, Term variable = nullptr, const ProvedValue &image = {});
  ProvedValue compareForEquality(Term test, NormalSum difference);
  ProvedValue compareForOrder(Term test, NormalSum excess);
  ProvedValue decided(Term test, bool outcome, const Integer &multiplier, Combination facts);
  std::optional<Merged> factorOut(const Fork &fork, Term whenTrue, Term whenFalse);

  Logic &logic;
  Context &context;
  llvm::DenseMap<Term, ProvedValue> normalForms;
  llvm::DenseSet<Term> projected;
  std::unordered_map<Term, Comparison> comparisons;
  std::map<std::pair<Term, Term>, LinearSum> forms;
};

/// `left - right`, for two numbers.
LinearSum differenceOf(Term left, Term right);
LinearSum sumFor(Term number);

} // namespace excc::smt
