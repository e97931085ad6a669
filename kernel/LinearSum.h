#pragma once

#include "ir/Term.h"

#include <map>

namespace excc {

using Integer = mpz_class;

/// A constant, plus multiples of pure terms into Nat.
struct LinearSum {
  struct Summand {
    Term variable;
    Integer coefficient;
  };
  /// The oldest variable first. No coefficient is zero.
  llvm::SmallVector<Summand, 2> summands;
  Integer constant;
};

/// Whether a Lineariser looks into `term`: a numeral, `succ`, `+`, or `*` with a numeral.
bool isLinearOperation(Term term);

/// Adds up multiples of pure terms into Nat, in time that follows their size as a DAG.
class Lineariser {
public:
  void add(Term term, const Integer &multiple) { pending[term] += multiple; }
  void addConstant(const Integer &number) { constant += number; }
  /// The total. Each term that is no linear operation is a variable in it.
  LinearSum take();

private:
  struct NewerFirst {
    bool operator()(Term one, Term other) const { return one->id > other->id; }
  };
  std::map<Term, Integer, NewerFirst> pending;
  Integer constant;
};

} // namespace excc
