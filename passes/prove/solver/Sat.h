// The one wrapper of the SAT solver, and the DRUP log of what it learns.
#pragma once

#include "support/Budget.h"

#include "llvm/ADT/ArrayRef.h"

#include <memory>
#include <vector>

namespace excc::smt {

/// A variable, numbered from 1, or its negation, as in DIMACS.
using Literal = int;

/// Clauses in the order in which they were given or learned. Each learned one follows from those
/// before it by unit propagation, so after "unsatisfiable" this is a DRUP proof.
struct ClauseLog {
  static constexpr uint32_t learned = UINT32_MAX;
  struct Entry {
    uint32_t start;
    uint32_t size;
    /// How many clauses were given before it, or `learned`.
    uint32_t origin;
  };
  std::vector<Literal> literals;
  std::vector<Entry> entries;
  int variableCount = 0;

  llvm::ArrayRef<Literal> literalsOf(const Entry &entry) const {
    return llvm::ArrayRef<Literal>(literals).slice(entry.start, entry.size);
  }
};

/// CaDiCaL, which is started only where unit propagation is not enough.
class Sat {
public:
  explicit Sat(Budget &budget);
  ~Sat();

  /// The search tries the `usual` value first.
  Literal addVariable(bool usual);
  bool usualValue(Literal variable) const { return usualValues[variable]; }
  void add(llvm::ArrayRef<Literal> clause);
  /// Whether the clauses can all be met. Throws OutOfBudget.
  bool solve();
  /// In the last solution. Nothing for a variable that is newer.
  std::optional<bool> value(Literal variable) const;

  const ClauseLog &log() const { return clauses; }

private:
  class Engine;
  /// To CaDiCaL's literals, which it tries as true first, and back.
  Literal translate(Literal literal) const {
    return usualValues[std::abs(literal)] ? literal : -literal;
  }

  Budget &budget;
  std::unique_ptr<Engine> engine;
  ClauseLog clauses;
  std::vector<bool> usualValues{false};
  uint32_t givenCount = 0;
  size_t entriesSeen = 0;
  int variablesSolved = 0;
};

} // namespace excc::smt
