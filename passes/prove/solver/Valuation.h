#pragma once

#include "passes/prove/solver/Trail.h"
#include "passes/prove/symbolic/Values.h"

#include "llvm/ADT/DenseSet.h"

#include <deque>
#include <functional>

namespace excc {

/// A term, and the level of the decisions that led to it. Null if a test is still undecided.
struct Evaluated {
  Term term = nullptr;
  Level level = 0;

  explicit operator bool() const { return term != nullptr; }
};

/// One step of evaluating `f . argument`: the argument equals `via`, and `f . via` equals `next`
/// by `proof`, whose guards hold at `level`. A conditional has no `proof`, and `via` is the
/// outcome of its test.
struct Step {
  /// Null if the value has no further step.
  Term next = nullptr;
  Level level = 0;
  Term via = nullptr;
  Theorem proof = nullptr;
};

/// A value that another one leads to.
struct Hop {
  Term target;
  Trail::Stamp stamp;
  /// It skips to a hop of the previous target, rather than take that target's own step.
  bool isShortcut;
};

struct Comparison {
  enum Result : uint8_t { Same, Different, Undecided } result;
  Level level = 0;
};

/// Evaluates symbolic values along the path that a Trail describes, without proof.
///
/// Each result is cached with its level, so after a decision is undone only what depended on it
/// is evaluated again. Explainer turns the cache into proofs.
class Valuation {
public:
  explicit Valuation(Values &values) : values(values), context(values.logic.context) {}

  Values &values;
  Trail trail;
  /// Whether a number that comes through a join counts as unknown even where this path fixes it.
  /// That makes proofs general, at the price of facts from the solver.
  bool abstractsJoins = false;
  /// After a failure: the test to decide first. Null if evaluation ran in a circle.
  Term undecided = nullptr;
  /// Asked for the step of a call, a calculation or a part of one, whose argument is evaluated at
  /// the given level. Gives nothing if a test is undecided.
  std::function<std::optional<Step>(Term, Level)> identify;

  /// The unknown products of which a component has been evaluated, on any path.
  llvm::DenseSet<Term> lookedInto;
  /// The proofs of what holds at level 0, kept here for every Explainer.
  llvm::DenseMap<std::pair<Term, Term>, Theorem> unconditional;

  /// The value with its outermost conditionals and projections resolved.
  Evaluated head(Term value);
  /// The value with no conditional left anywhere. It is the same term for two values that
  /// evaluate alike.
  Evaluated ground(Term value);
  /// ground(), if that is cached.
  Term knownGround(Term value) {
    return trail.stands(of(value).groundStamp) ? of(value).ground : nullptr;
  }
  /// Different means that nothing on this path forces them to be equal.
  Comparison compare(Term one, Term other);
  /// The level from which `one === other` is known, if it is.
  std::optional<Level> holds(Term one, Term other);

  /// What the sum of an undecided test evaluates to.
  Term subjectOf(Term test) { return ground(sumOf(test)).term; }
  /// `IsLeft . sum === the outcome`, under the decision as a guard.
  Theorem assume(const Trail::Decision &decision);

  /// The side that a sum takes: `true` or `false`.
  Evaluated side(const Alternatives &alternatives);
  /// `(==) . <one, other>`, in an order that is the same for all numbers with these grounds.
  Term equalityOf(Term one, Term other);

  /// The values that `value` leads to, as far as they are known, at rising levels.
  llvm::ArrayRef<Hop> hops(Term value);
  std::optional<size_t> findHop(Term value, Term target);
  /// Of a value with a head: the last value on its way that is reached below `level`, or null.
  Term furthestBelow(Term value, Level level);
  /// Null if a test is undecided.
  const Step *step(Term value);
  /// Forgets every result, but not the trail.
  void clear();

private:
  struct Cache {
    Step step;
    Trail::Stamp stepStamp;
    Trail::Stamp headStamp;
    Trail::Stamp groundStamp;
    Term ground = nullptr;
    llvm::SmallVector<Hop, 1> hops;
    bool inProgress = false;
  };

  Cache &of(Term value);
  Evaluated findHead(Term value, Cache &cache);
  void addHop(Term value, Cache &cache, Term target, Level level, bool isShortcut);
  Level reachLevel(Term value);
  std::optional<Step> findStep(Term value);
  std::optional<Step> settleMarked(Term test);
  std::optional<Step> lookInto(Term value);
  std::optional<Step> reduceVia(Term value, Term argument, Level level);
  Evaluated findGround(Term value);
  Comparison compareParts(Term one, Term other);

  Context &context;
  std::deque<Cache> caches;
  /// By term id, in pages: values that are used together were made together.
  using Page = std::array<Cache *, 128>;
  llvm::DenseMap<uint32_t, std::unique_ptr<Page>> pages;
  llvm::DenseMap<std::pair<Term, Term>, uint32_t> farHops;
  llvm::DenseMap<std::pair<Term, Term>, Trail::Stamp> sameByParts;
};

} // namespace excc
