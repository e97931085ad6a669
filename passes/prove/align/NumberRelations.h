// Candidates for what holds between the numbers at a cut point: Karr's affine equalities (1976),
// and difference bounds. The solver checks each before it is believed.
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

/// `x < y`, `x <= y` and `x <= y + 1`, between the variables, and between those and the bounds.
std::vector<Term> differenceBounds(Entailment &entailment, llvm::ArrayRef<Term> variables,
                                   llvm::ArrayRef<Natural> bounds);

/// A few of the numerals that the programs compare with.
std::vector<Natural> comparedNumerals(llvm::ArrayRef<Term> programs);

} // namespace excc
