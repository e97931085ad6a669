// Hermite's triangular form, by Euclid's algorithm on columns. Each step changes the variables to
// others that are integers just when they are.
#include "passes/prove/solver/Hermite.h"

namespace excc::smt {

IntegerVector fractionalCombination(std::vector<IntegerVector> rows, std::vector<Rational> point,
                                    Budget &budget) {
  const size_t width = point.size();
  // Each present variable, in the original ones. The rows so far determine the first `fixed`.
  std::vector<IntegerVector> basis(width, IntegerVector(width));
  for (size_t column = 0; column < width; ++column)
    basis[column][column] = 1;
  size_t fixed = 0;
  for (size_t current = 0; current < rows.size() && fixed < width; ++current) {
    const IntegerVector &row = rows[current];
    for (size_t other = fixed + 1; other < width; ++other) {
      while (row[other] != 0) {
        budget.spend(width);
        const Integer quotient = row[fixed] / row[other];
        for (IntegerVector &later : llvm::drop_begin(rows, current)) {
          later[fixed] -= quotient * later[other];
          std::swap(later[fixed], later[other]);
        }
        for (size_t column = 0; column < width; ++column)
          basis[other][column] += quotient * basis[fixed][column];
        point[other] += quotient * point[fixed];
        std::swap(basis[fixed], basis[other]);
        std::swap(point[fixed], point[other]);
      }
    }
    if (row[fixed] != 0 && point[fixed++].get_den() != 1)
      return basis[fixed - 1];
  }
  return {};
}

} // namespace excc::smt
