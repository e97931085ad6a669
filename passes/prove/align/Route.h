// Symbolic execution along one route through the product program, from its entry to a cut point.
#pragma once

#include "passes/prove/align/Segment.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"

namespace excc {

class Route {
public:
  /// `values` are over the input of the entry, as all the terms below are.
  Route(const Product &product, const CutPoint &end, Values &values);

  bool exists() const { return !dominators.empty(); }
  /// Goes the way that `guide` does where there is a choice, or else the shortest, and then along
  /// `path`; with `goesRound`, only once it has come back to the end. Throws LimitExceeded if a
  /// number grows too large.
  void follow(Countermodel *guide, const Path &path, bool goesRound = false);
  bool canReturn() const { return !onward.lookup(&end).empty(); }
  bool passesLoop() const;

  /// The path condition.
  std::vector<Term> conditions;
  /// What a run must meet whichever choices it makes, as far as the routes so far show that.
  std::vector<Term> needed;
  std::pair<Term, Term> difference;
  /// For each call that writes the outside world, what stands for its result.
  llvm::MapVector<Term, Term> answers;

private:
  using Edges = llvm::SmallVector<const CutPoint::Edge *, 2>;

  void findDominators();
  const CutPoint::Edge &choose(Countermodel *guide);
  bool needsAnswerSince(Term test, size_t since) const;
  Term lift(Term value);
  Term answerTo(Term call, Term place);

  const CutPoint &entry;
  const CutPoint &end;
  Values &values;
  Context &context;
  /// The edges after which the end can still be reached, the nearest to it first.
  llvm::DenseMap<const CutPoint *, Edges> onward;
  /// The cut points that every route passes.
  llvm::DenseSet<const CutPoint *> dominators;
  /// Each guard that left no choice, as implied by the choices that led to it.
  llvm::SetVector<Term> implications;
  /// By the cut point, the call as it is written there, and the number of the visit.
  llvm::DenseMap<std::tuple<const CutPoint *, Term, size_t>, Term> unknowns;
  /// For each type, the unknown function from numbers that these apply.
  llvm::DenseMap<Type, Term> functions;

  // Of the route so far.
  const CutPoint *point = nullptr;
  Term tuple = nullptr;
  /// The conjunction of the choices since the last dominator; null for none.
  Term chosen = nullptr;
  size_t step = 0;
  size_t returns = 0;
  bool hasArrived = false;
  /// How often each cut point was left, and the last step that did.
  llvm::DenseMap<const CutPoint *, std::pair<size_t, size_t>> visits;
  llvm::DenseMap<Term, size_t> stepOfAnswer;
  llvm::DenseMap<Term, Term> lifted;
};

} // namespace excc
