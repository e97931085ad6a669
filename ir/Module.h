#pragma once

#include "ir/Term.h"

#include <string>
#include <vector>

namespace excc {

/// An equation is strong or weak for each effect. Source text has only Strong and Weak.
enum class Relation : uint8_t {
  /// `~`: the same value or exception, on ordinary arguments.
  Weak = 0,
  /// Weak for exceptions only: also the same final state.
  OnValues = 1,
  /// Weak for state only: also on incoming exceptions.
  OnResults = 2,
  /// `===`
  Strong = 3,
};

inline Relation meet(Relation one, Relation other) {
  return static_cast<Relation>(static_cast<unsigned>(one) & static_cast<unsigned>(other));
}
inline Relation join(Relation one, Relation other) {
  return static_cast<Relation>(static_cast<unsigned>(one) | static_cast<unsigned>(other));
}
inline bool implies(Relation one, Relation other) { return meet(one, other) == other; }
inline bool coversFinalState(Relation relation) { return implies(relation, Relation::OnValues); }
inline bool coversIncoming(Relation relation) { return implies(relation, Relation::OnResults); }

struct Equation {
  Term lhs = nullptr;
  Term rhs = nullptr;
  Relation relation = Relation::Strong;

  bool operator==(const Equation &) const = default;
};

inline bool holdsLoop(const Equation &equation) {
  return equation.lhs->loops || equation.rhs->loops;
}

/// An axiom or a check.
struct Statement {
  /// Empty if it has none.
  std::string label;
  Equation equation;
  uint32_t line = 0;

  std::string name() const { return label.empty() ? "line " + std::to_string(line) : label; }
};

/// A file, each list in source order. Its Context holds the signature and owns all it points to.
struct Module {
  std::vector<const Operation *> operations;
  std::vector<const Definition *> definitions;
  std::vector<Statement> axioms;
  std::vector<Statement> checks;
};

} // namespace excc
