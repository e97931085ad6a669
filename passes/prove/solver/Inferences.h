// The derived rules that the solver's proofs are made of. Each gives null unless `values.proving`.
#pragma once

#include "kernel/LinearSum.h"
#include "passes/prove/symbolic/Values.h"

namespace excc::smt {

/// A premise of Kernel::linear. An equation or a disequality may have a negative multiplier.
struct Weighted {
  Theorem fact;
  Integer multiplier;
};
using Combination = llvm::SmallVector<Weighted, 4>;

inline bool isOperation(Term value, Operator op) {
  return endsIn(value, Kind::Arithmetic) && value->outer()->arithmetic() == op;
}
/// `(op) . <left, right>`, not folded.
Term operate(Context &context, Operator op, Term left, Term right);
/// The test that two values of any type are equal.
Term equalityTest(Context &context, Term one, Term other);

/// `test === outcome`, under itself as a guard.
Theorem suppose(Values &values, Term test, bool outcome);
/// `test === outcome`, from a contradiction under the opposite guard.
Theorem byContradiction(Values &values, Term test, bool outcome, Theorem contradiction);
/// `true === false`, from a test that is settled both ways.
Theorem bothWays(Values &values, Theorem settled, Theorem opposite);
/// `true === false`, by Farkas' lemma.
Theorem byFarkas(Values &values, Combination facts);
/// `one === other`, from equations whose combination cancels `one - other`.
Theorem equalSums(Values &values, Term one, Term other, Combination equations);

} // namespace excc::smt
