#pragma once

#include "passes/prove/solver/NumberSolver.h"
#include "passes/prove/solver/Valuation.h"

namespace excc {

/// Decisions that cannot all hold.
struct Conflict {
  /// `true === false`, or null if there is no conflict.
  Theorem contradiction = nullptr;
  /// The level of the first of them.
  Level since = 0;

  explicit operator bool() const { return contradiction != nullptr; }
};

/// Finds where the decisions on a path contradict arithmetic, and takes the smallest fact that
/// shows it from the solver. The guards of every theorem here hold on the current path.
class NumberFacts {
public:
  explicit NumberFacts(Valuation &valuation)
      : valuation(valuation), values(valuation.values), logic(values.logic), solver(logic.budget) {}

  /// The last decision, against the few before it. Cheap, not complete.
  Conflict recentConflict();

  struct Verdict {
    /// `true === false`
    Theorem conflict = nullptr;
    /// Numbers for ground values, with which every decision comes out as chosen.
    std::optional<llvm::DenseMap<Term, Natural>> solution;
  };
  /// About all the decisions. Neither part is set if the solver gave up.
  Verdict checkPath();

  /// `calculation === other`, if that is a law of arithmetic. The calculation is being evaluated,
  /// and `ground` is its operator on its ground operands.
  Theorem identity(Term calculation, Term ground, Term other);

  /// `(==) . <number, number> === true`
  Theorem equalsItself(Term number);

private:
  /// A constraint, and the value in the program that it is about.
  struct Source {
    Constraint constraint;
    Term comparison;
    /// Of its decision; zero if it is only supposed.
    Level level = 0;
  };
  class Instance;

  llvm::DenseSet<Term> writtenIn(llvm::ArrayRef<Source> sources);
  NumberProblem problemOf(llvm::ArrayRef<Source> sources, size_t calculationsToOpen);
  std::optional<Source> sourceAt(Level level);
  Theorem outcomeOf(const Source &source);
  bool unsolvable(llvm::ArrayRef<Source> sources, size_t calculationsToOpen);
  /// The least opening at which `sources` are unsolvable, given that they are at `atMost`.
  NumberProblem leastOpened(llvm::ArrayRef<Source> sources, size_t atMost);
  std::vector<Source> likelyCulprits(llvm::ArrayRef<Source> sources) const;
  Theorem cannotFail(const Source &failing, Term inProgress);
  Conflict smallestConflict(std::vector<Source> sources, size_t atMost);
  Theorem conflict(llvm::ArrayRef<Source> sources, size_t atMost, Term inProgress = nullptr);

  Valuation &valuation;
  Values &values;
  Logic &logic;
  NumberSolver solver;
  /// While the whole path is checked, nothing is abstracted.
  bool checkingPath = false;
  /// How many conflicts checkPath() has found, and the last that each comparison was in.
  size_t pathConflicts = 0;
  llvm::DenseMap<Term, size_t> lastBlamed;
};

} // namespace excc
