// The general simplex method (Dutertre and de Moura, 2006).
#pragma once

#include "kernel/LinearSum.h"
#include "passes/prove/solver/Sat.h"

namespace excc::smt {

/// Each row has one denominator, since GMP's integers are several times cheaper than its fractions.
class Simplex {
public:
  struct Entry {
    unsigned variable;
    Integer coefficient;
  };
  /// In no order. No coefficient is zero.
  using Row = std::vector<Entry>;

  struct Bound {
    Integer value;
    /// Zero if it needs none.
    Literal reason;
  };
  struct Variable {
    std::optional<Bound> lower;
    std::optional<Bound> upper;
    /// For a basic one, what it is in terms of the others. Else empty.
    Row row;
    /// That of a non-basic one may be set at will between checks.
    Integer value;
    /// Of both `row` and `value`. It is positive, and 1 for a non-basic one.
    Integer denominator = 1;
  };
  /// The reasons for bounds that cannot all hold, each with its Farkas coefficient.
  using Conflict = std::vector<std::pair<Literal, Integer>>;

  explicit Simplex(Budget &budget) : budget(budget) {}

  std::vector<Variable> variables;

  /// A new variable that equals `sum`, or a free one if that is empty.
  unsigned add(const Row &sum = {});
  /// Only a basic variable can be removed, since no row holds it.
  void remove(unsigned basic);
  /// Moves every variable within its bounds, unless there is a conflict.
  std::optional<Conflict> check();
  /// The fewest bits, up to `most`, that hold each distance which a variable can move. Trying
  /// that moves all of them.
  size_t reach(unsigned index, size_t most);

private:
  void substitute(Variable &target, unsigned basic, const Integer &shift);
  void pivot(unsigned leaving, unsigned entering, const Integer &value);

  Budget &budget;
  std::vector<unsigned> removed;
  /// For each variable of the row being changed, its place there.
  std::vector<unsigned> places;
};

} // namespace excc::smt
