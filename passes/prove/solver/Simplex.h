#pragma once

#include "kernel/LinearSum.h"
#include "passes/prove/solver/Sat.h"

namespace excc::smt {

using Rational = mpq_class;

/// The general simplex method of Dutertre and de Moura (2006), with Bland's rule.
class Simplex {
public:
  struct Entry {
    unsigned variable;
    Rational coefficient;
  };
  /// Sorted by variable.
  using Row = std::vector<Entry>;

  struct Bound {
    Integer value;
    /// Zero if it needs none.
    Literal reason;
  };
  struct Variable {
    std::optional<Bound> lower;
    std::optional<Bound> upper;
    /// That of a non-basic one may be set at will between checks.
    Rational value;
    /// For a basic one, what it is in terms of the others. Else empty.
    Row row;
  };
  /// The reasons for bounds that cannot all hold, each with its Farkas coefficient.
  using Conflict = std::vector<std::pair<Literal, Rational>>;

  explicit Simplex(Budget &budget) : budget(budget) {}

  std::vector<Variable> variables;

  /// A new variable that equals `sum`, or a free one if that is empty.
  unsigned add(const Row &sum = {});
  /// Moves every variable within its bounds, unless there is a conflict.
  std::optional<Conflict> check();

private:
  void addMultiple(Row &row, const Rational &factor, const Row &other);
  void pivot(unsigned leaving, unsigned entering, const Integer &target);

  Budget &budget;
};

} // namespace excc::smt
