// The synthesis step of CEGIS (see ModelSearch.cpp), with soft constraints that keep a model small.
#pragma once

#include "passes/axioms/models/Encoder.h"
#include "passes/axioms/models/ModelSearch.h"

#include "llvm/ADT/DenseSet.h"

namespace excc {

/// The tables among which one search looks.
struct TableShape {
  /// No carrier is larger.
  unsigned carrier = 1;
  Grid grid;
  /// A slope is a sum of some of these.
  std::vector<Natural> slopeParts;
  /// The symbols that the axioms name.
  llvm::DenseSet<Term> constrained;
  /// Whether the equations are without `*`, `/` and `%`.
  bool onlyAdds = true;
};

/// Asks Z3 for tables that satisfy chosen instances of the axioms.
class Synthesis final : Encoder {
public:
  Synthesis(Context &context, Formulary &formulary, const TableShape &shape);

  /// That `axiom` holds on `argument`, if the carriers come to hold it.
  void require(const Equation &axiom, const Value &argument);
  void requireFailure(const Equation &goal);
  /// With `tidy`, takes more time to keep the model small.
  FoundModel solve(bool tidy);

  bool metAbstractType() const { return !carriers.empty(); }
  bool metGrid() const { return usesGrid; }

private:
  /// Soft constraints of a later kind are given up first.
  enum class Preference : uint8_t { Bounded, NoThrow, SmallCarrier, SmallNumbers, TinyNumbers };
  struct Slope {
    size_t resultSlot;
    size_t argumentSlot;
    Formulas parts;
  };
  struct Call {
    Term symbol;
    Formulas cells;
    Formulas result;
    std::vector<Slope> slopes;
  };

  Formulas call(Term symbol, const Formulas &argument) override;
  z3::expr withSlopes(Call &call, size_t resultSlot, const Formulas &turns);
  const Formulas &membership(Type type);
  void confine(const z3::expr &formula, Type slot);
  z3::expr softConstraint(Preference kind);
  std::optional<z3::model> satisfySoftConstraints(Preference last);
  FoundModel extract(const z3::model &model);

  Context &context;
  const TableShape &shape;
  z3::solver solver;
  /// For each element that a type may have, whether it does.
  llvm::MapVector<Type, Formulas> carriers;
  std::vector<Call> calls;
  std::vector<std::pair<Preference, z3::expr>> softConstraints;
  /// Each says that all numbers are below a bound.
  std::vector<std::pair<Natural, z3::expr>> numberBounds;
  Type inputType = nullptr;
  Formulas input;
  bool inGoal = false;
  bool usesGrid = false;
};

/// Grid::locate, on a formula.
std::pair<z3::expr, z3::expr> locate(Formulary &formulary, const Grid &grid,
                                     const z3::expr &number);

} // namespace excc
