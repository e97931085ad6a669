#pragma once

#include "ir/Context.h"

#include <optional>
#include <vector>

namespace excc {

/// A type under inference: a finished Type, which costs nothing to compare, or a Unifier's cell.
class OpenType {
public:
  OpenType() = default;
  // NOLINTNEXTLINE(google-explicit-constructor): every type is an open type.
  OpenType(Type type) : finished(type) {}

  bool operator==(const OpenType &) const = default;
  explicit operator bool() const { return finished || cell != 0; }

private:
  friend class Unifier;
  Type finished = nullptr;
  /// Counts from 1.
  size_t cell = 0;
};

/// Thrown where a type would have to contain itself.
struct InfiniteType {};

/// Unification in almost linear time. Cycles are let in, and found when a type is finished.
class Unifier {
public:
  explicit Unifier(Context &context) : context(context) {}

  void clear() { cells.clear(); }
  OpenType fresh() { return add({}); }
  OpenType product(OpenType left, OpenType right) { return binary(TypeKind::Product, left, right); }
  OpenType sum(OpenType left, OpenType right) { return binary(TypeKind::Sum, left, right); }

  /// On failure, changes nothing.
  bool unify(OpenType one, OpenType other) { return one == other || unifySlowly(one, other); }
  /// The two sides of `type`, if it is already known to be a product.
  std::optional<std::pair<OpenType, OpenType>> asProduct(OpenType type);
  /// The type if it has been found equal to a finished one, else null.
  Type known(OpenType type) { return find(type).finished; }
  bool isUnconstrained(OpenType type);
  bool isDetermined(OpenType type);
  /// Takes what is still open to be Unit.
  Type finish(OpenType type) { return type.finished ? type.finished : finishCell(type); }

  /// For messages: shortened if long, with `hole` for what is open.
  std::string print(OpenType type, llvm::StringRef hole = "?");
  std::string printArrow(OpenType source, OpenType target, llvm::StringRef hole = "?") {
    return print(source, hole) + " -> " + print(target, hole);
  }

private:
  /// A product, a sum or, with no sides, a variable.
  struct Structure {
    TypeKind kind = TypeKind::Unit;
    OpenType left;
    OpenType right;
  };
  struct Cell {
    Structure structure;
    OpenType link;
    bool isBeingFinished = false;
  };

  Cell &cell(OpenType type) { return cells[type.cell - 1]; }
  OpenType add(const Structure &structure);
  OpenType binary(TypeKind kind, OpenType left, OpenType right);
  OpenType find(OpenType type);
  Structure structure(OpenType root);
  void link(OpenType from, OpenType to);
  bool unifySlowly(OpenType one, OpenType other);
  bool merge(OpenType one, OpenType other);
  Type finishCell(OpenType type);
  void print(OpenType type, llvm::StringRef hole, int level, int &budget, std::string &text);

  Context &context;
  std::vector<Cell> cells;
  /// The links overwritten since the current unification began.
  std::vector<std::pair<OpenType, OpenType>> trail;
  std::vector<std::pair<OpenType, OpenType>> pending;
};

} // namespace excc
