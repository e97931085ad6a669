// The product program of two terms: a graph of cut points, joined by loop-free segments.
#pragma once

#include "passes/prove/align/NumberRelations.h"
#include "passes/prove/align/Strategy.h"

#include "llvm/ADT/DenseSet.h"

#include <deque>

namespace excc {

class Predicates;

/// A longer test is seldom made again, and would slow every later question down.
constexpr uint32_t longestRememberedTest = 96;

/// What holds each time that a cut point is reached. Its input is the tuple of both sides' data,
/// `<<value, store>, <value, store>>`.
struct Invariant {
  /// The tuple, with each part that depends on others written in terms of those.
  Term pattern = nullptr;
  std::vector<Term> guards;
};

/// The residuals of the two sides.
using Position = std::pair<Term, Term>;

struct CutPoint {
  /// One path of the segment that starts here.
  struct Edge {
    CutPoint *target;
    /// The path condition, beyond the invariant's guards.
    llvm::SmallVector<Term, 2> guards;
    /// The target's input.
    Term tuple;
  };

  size_t index = 0;
  std::array<Term, 2> residuals{};
  std::array<Stop::Reason, 2> reasons{};
  /// The last mark that each side passed.
  std::array<uint32_t, 2> marks{};
  /// Whether some arrival had other marks, as when two branches end in calls of one operation.
  bool hasSeveralPlaces = false;
  /// The weight of each residual when the sides were last known to be in step.
  std::array<uint64_t, 2> inStepAt{};
  Invariant invariant;
  /// With Strategy::splitsByTests, what the first arrival knew.
  std::vector<Term> firstGuards;
  std::vector<Edge> edges;
  llvm::SmallVector<CutPoint *, 2> predecessors;
  /// How many failed cut points its segment has taken in.
  unsigned widened = 0;

  Position position() const { return {residuals[0], residuals[1]}; }
  Type input() const { return invariant.pattern->source; }
  bool unrolls(size_t side) const { return reasons.at(side) == Stop::Loop; }
  bool beginsRound() const { return unrolls(0) || unrolls(1); }
  SymbolicState state(size_t side) const {
    Term data = side == 0 ? invariant.pattern->left() : invariant.pattern->right();
    return {residuals.at(side), data->left(), data->right()};
  }
};

struct Product {
  /// `goal` is weak for exceptions, and its source is inhabited.
  Product(Logic &logic, const Equation &goal, const AxiomRules *axioms, const Strategy &strategy);

  Logic &logic;
  const Equation goal;
  const AxiomRules *const axioms;
  const Strategy strategy;
  /// Whether the goal holds Kind::At; see Marks.h. No proof can then be made.
  bool isMarked = false;
  /// The mark of each loop, which only its first round passes.
  llvm::DenseMap<Term, uint32_t> loopMarks;
  /// Only for Strategy::Differences.
  Numerals numerals;
  /// If set, each failure adds to them, and Strategy::Differences tries them.
  Predicates *predicates = nullptr;
  /// The first is the entry, whose input is the argument and the state.
  std::deque<CutPoint> cutPoints;
  /// Whether the sides are run from start to end with no cut point, as a statement or two may be.
  bool isOneSegment = false;
  /// Where a cut point has failed, so that segments run on through.
  llvm::DenseSet<Position> uncut;

  /// The effects and branches that are left in a residual. It falls as a side runs, but for loops.
  uint64_t weight(Term residual);
  /// The cut points that the entry leads to, each after its successors unless they lead back.
  std::vector<const CutPoint *> inPostorder() const;

private:
  llvm::DenseMap<Term, uint64_t> weights;
};

} // namespace excc
