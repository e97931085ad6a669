// A model with finite carriers, in which each function is a finite table.
#pragma once

#include "passes/axioms/models/Model.h"
#include "passes/axioms/models/Slots.h"

#include "llvm/ADT/MapVector.h"

#include <map>

namespace excc {

/// Cuts Nat into finitely many cells. A number in the box, or a landmark, is a cell on its own. The
/// rest are `box + residue + period * turns`, and lie in the cell `-1 - residue`.
struct Grid {
  unsigned box = 1;
  unsigned period = 1;
  /// Rising.
  std::vector<Natural> landmarks;

  /// Well above every number that is a cell on its own.
  Natural reach() const;
  /// The cell of a number, and its turns.
  std::pair<Natural, Natural> locate(const Natural &number) const;
};

/// An operation, the model of one, or `some` at one type.
struct Table {
  struct Entry {
    /// A number in it may be negative: a result stops at 0.
    Row result;
    /// For a slot of the result and one of the argument: how much each turn adds.
    std::map<std::pair<size_t, size_t>, Natural> slopes;
  };

  /// A term of one of those three kinds.
  Term symbol = nullptr;
  /// Whether an axiom names it. Only then are numbers in its argument read as cells.
  bool constrained = false;
  /// Any other argument gives a row of zeros.
  std::map<Row, Entry> entries;
};

class TableModel final : public Model {
public:
  TableModel(Context &context, Grid grid) : Model(context), grid(std::move(grid)) {}

  Value apply(const Operation &operation, const Value &input) override;
  Value some(Type type) override { return lookUp(context.some(type), {}); }
  std::vector<std::string> describe() override;

  /// The elements of an abstract type are numbered from 0.
  unsigned carrierSize(Type type) const { return std::max(carriers.lookup(type), unlistedCarrier); }

  Grid grid;
  llvm::MapVector<Type, unsigned> carriers;
  unsigned unlistedCarrier = 1;
  llvm::MapVector<Term, Table> tables;

private:
  std::vector<Value> samples(Type type) override;
  Value lookUp(Term symbol, const Value &input) const;
  std::string describe(const Table &table, const Row &cells, const Table::Entry &entry) const;
};

} // namespace excc
