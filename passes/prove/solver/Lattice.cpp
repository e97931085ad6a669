#include "passes/prove/solver/Lattice.h"

#include <cassert>

namespace excc::smt {
namespace {

/// Reduces the columns of a matrix. It keeps only their Gram-Schmidt data and the dual basis.
class Reducer {
public:
  Reducer(const std::vector<IntegerVector> &rows, Budget &budget)
      : size(rows.front().size()), budget(budget), dual(size, IntegerVector(size)),
        projections(dual), volumes(size + 1, 1) {
    for (size_t column = 0; column < size; ++column) {
      dual[column][column] = 1;
      for (size_t other = 0; other <= column; ++other) {
        charge(other, other);
        Integer &product = other < column ? projections[column][other] : volumes[column + 1];
        product = 0;
        for (const IntegerVector &row : rows)
          product += row[column] * row[other];
        for (size_t earlier = 0; earlier < other; ++earlier)
          product = (volumes[earlier + 1] * product -
                     projections[column][earlier] * projections[other][earlier]) /
                    volumes[earlier];
      }
      assert(volumes[column + 1] > 0);
    }
  }

  std::vector<IntegerVector> run() {
    for (size_t column = 1; column < size;) {
      shorten(column, column - 1);
      if (swapsBack(column)) {
        column = std::max<size_t>(column - 1, 1);
        continue;
      }
      for (size_t earlier = column - 1; earlier-- > 0;)
        shorten(column, earlier);
      ++column;
    }
    return {dual.rbegin(), dual.rend()};
  }

private:
  void charge(size_t operations, size_t column) {
    budget.spend(1 + operations * mpz_size(volumes[column].get_mpz_t()) / 16);
  }

  void shorten(size_t column, size_t by) {
    const Integer &projection = projections[column][by];
    const Integer &unit = volumes[by + 1];
    if (2 * abs(projection) <= unit)
      return;
    charge(size, by);
    const Integer multiple = (2 * projection + sgn(projection) * unit) / (2 * unit);
    projections[column][by] -= multiple * unit;
    for (size_t earlier = 0; earlier < by; ++earlier)
      projections[column][earlier] -= multiple * projections[by][earlier];
    for (auto [own, other] : llvm::zip(dual[by], dual[column]))
      own += multiple * other;
  }

  /// Swaps `column` with the one before, if that breaks Lovász's condition.
  bool swapsBack(size_t column) {
    charge(size, column);
    const Integer link = projections[column][column - 1];
    const Integer volume =
        (volumes[column - 1] * volumes[column + 1] + link * link) / volumes[column];
    if (4 * volume >= 3 * volumes[column])
      return false;
    std::swap(dual[column], dual[column - 1]);
    std::swap_ranges(projections[column - 1].begin(),
                     projections[column - 1].begin() + static_cast<ptrdiff_t>(column - 1),
                     projections[column].begin());
    for (IntegerVector &later : llvm::drop_begin(projections, column + 1)) {
      const Integer old = later[column];
      later[column] = (volumes[column + 1] * later[column - 1] - link * old) / volumes[column];
      later[column - 1] = (volume * old + link * later[column]) / volumes[column + 1];
    }
    volumes[column] = volume;
    return true;
  }

  const size_t size;
  Budget &budget;
  std::vector<IntegerVector> dual;
  /// The Gram-Schmidt coefficient of a column on an earlier one, times the volume up to that one.
  std::vector<IntegerVector> projections;
  /// The Gram determinant of the first so many columns.
  IntegerVector volumes;
};

} // namespace

std::vector<IntegerVector> narrowDirections(const std::vector<IntegerVector> &rows,
                                            Budget &budget) {
  return Reducer(rows, budget).run();
}

} // namespace excc::smt
