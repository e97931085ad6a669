// Candidates for what holds between the numbers at a cut point: Karr's affine equalities (1976),
// difference bounds and remainders. The solver checks each before it is believed.
#pragma once

#include "passes/prove/align/Entailment.h"

namespace excc {

/// The linear equations that some numbers satisfy.
class AffineSpace {
public:
  AffineSpace(Entailment &entailment, Guards guards, llvm::ArrayRef<Term> numbers);

  /// Keeps the equations that hold in `other` too.
  void join(const AffineSpace &other);
  /// The equations, with `variables` for the numbers.
  std::vector<Term> guards(Entailment &entailment, llvm::ArrayRef<Term> variables) const;

  /// A coefficient for each number, and then a constant: the sum is zero.
  using Row = std::vector<mpq_class>;

private:
  std::vector<Row> rows;
};

/// A few of those that programs hold.
struct Numerals {
  /// What they compare with.
  std::vector<Natural> bounds;
  /// What they divide by, add or subtract.
  std::vector<Natural> moduli;
};
Numerals numeralsOf(llvm::ArrayRef<Term> programs);

/// `x < y`, `x <= y` and `x <= y + 1`, among the variables and the bounds; `x % m == r`, where r is
/// a numeral, a variable or `y % m`; and `(x + y) % m == 0`, for counters that run opposite ways.
std::vector<Term> boundsAndRemainders(Entailment &entailment, llvm::ArrayRef<Term> variables,
                                      const Numerals &numerals);

} // namespace excc
