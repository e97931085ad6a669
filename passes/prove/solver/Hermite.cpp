// The Hermite normal form, by Euclid's algorithm on columns. Each step changes the variables to
// others that are integers just when they are.
#include "passes/prove/solver/Hermite.h"

#include <cassert>

namespace excc::smt {

IntegerVector fractionalCombination(std::vector<IntegerVector> rows, std::vector<Rational> point,
                                    Budget &budget) {
  const size_t width = point.size();
  budget.spend(width * rows.size() / 4);
  // Each present variable, in the original ones. The rows so far determine the first `fixed`.
  std::vector<IntegerVector> basis(width, IntegerVector(width));
  for (size_t column = 0; column < width; ++column)
    basis[column][column] = 1;
  size_t fixed = 0;
  for (llvm::MutableArrayRef<IntegerVector> rest = rows;; rest = rest.drop_front()) {
    assert(!rest.empty() && fixed < width);
    const IntegerVector &row = rest.front();
    // Leaves in `column` the least remainder by `divisor`, of either sign.
    auto reduce = [&](size_t column, size_t divisor) {
      const Integer multiple =
          (2 * row[column] + sgn(row[column]) * (abs(row[divisor]) - 1)) / (2 * row[divisor]);
      if (multiple == 0)
        return;
      budget.spend(1 + width / 4);
      for (IntegerVector &later : rest)
        if (later[divisor] != 0)
          later[column] -= multiple * later[divisor];
      for (size_t original = 0; original < width; ++original)
        if (basis[column][original] != 0)
          basis[divisor][original] += multiple * basis[column][original];
      point[divisor] += multiple * point[column];
    };
    for (size_t other = fixed + 1; other < width; ++other) {
      while (row[other] != 0) {
        reduce(fixed, other);
        for (IntegerVector &later : rest)
          std::swap(later[fixed], later[other]);
        std::swap(basis[fixed], basis[other]);
        std::swap(point[fixed], point[other]);
      }
    }
    if (row[fixed] == 0)
      continue;
    // This keeps the new variable within as narrow a range as the earlier ones allow.
    for (size_t earlier = 0; earlier < fixed; ++earlier)
      if (row[earlier] != 0)
        reduce(earlier, fixed);
    if (point[fixed].get_den() != 1)
      return basis[fixed];
    ++fixed;
  }
}

} // namespace excc::smt
