// Runs the two sides in lock step, from one cut point to the next ones.
//
// A side waits at a call until the other makes the same one. Where they wait at tests, the path
// forks on the test of the side that is behind. A path ends where both sides have ended, or at the
// next cut point: a matched call, the start of a round, or where branches have joined on both
// sides.
#pragma once

#include "passes/prove/align/Product.h"

namespace excc {

struct Path {
  enum End : uint8_t {
    Arrives,
    /// Both sides have ended and agree, or else no run takes the path.
    Agrees,
    /// `difference` may be unequal here.
    Differs,
  };

  End end = Arrives;
  /// Their proofs start at the cut point, with its loops unrolled.
  std::array<Stop, 2> sides;
  /// The invariant's guards, then one for each fork.
  llvm::SmallVector<Term, 8> guards;
  std::array<uint64_t, 2> inStepAt{};
  /// If it arrives, the input of the next cut point.
  Term tuple = nullptr;
  std::pair<Term, Term> difference;

  // Only in a marked product.
  /// The last one that each side has passed.
  std::array<uint32_t, 2> marks{};
  /// For each side, the marks that it has passed with a value.
  std::array<std::vector<std::pair<uint32_t, Term>>, 2> bindings;
  struct Call {
    /// The model of the operation, applied as each side has it.
    std::array<Term, 2> answers;
    std::array<uint32_t, 2> marks;
    /// How many of the guards come before it.
    size_t guardCount;
  };
  std::vector<Call> calls;
};

class Segment {
public:
  /// `logic` is the product's, or works in a child of its context.
  Segment(Logic &logic, Product &product, const CutPoint &start, bool proving);

  /// Stops after a path that differs. False if there are too many paths.
  bool run();

  /// If set, it is shown each path that differs, and may ask for more.
  llvm::function_ref<bool(const Path &)> goesOnAfter;
  Entailment entailment;
  Stepper stepper;
  /// The leaves of a decision tree, with `true` before `false`.
  std::vector<Path> paths;

private:
  struct Cursor : Path {
    /// For each side, the weight at or below which a branch that it has taken is behind it.
    std::array<std::optional<uint64_t>, 2> joinsAt;
    /// Whether it has got anywhere since the cut point.
    bool hasMoved = false;
  };

  bool hasTooManyPaths() const;
  bool explore(Cursor cursor);
  bool fork(const Cursor &cursor, Term test);
  bool finish(const Cursor &cursor, Path::End end, Term one = nullptr, Term other = nullptr);
  void advance(Cursor &cursor, size_t side, std::optional<Stepper::Passage> passage = std::nullopt,
               std::optional<TestOutcome> awaited = std::nullopt);
  void passTest(Cursor &cursor, size_t side, const TestOutcome &outcome);
  void passCalls(Cursor &cursor);
  std::optional<TestOutcome> decide(const Cursor &cursor, Term test);
  std::optional<TestOutcome> decideLate(const Cursor &cursor, Term test);
  bool isVariable(Term value) const;
  bool isIndependent(Term test, Guards guards) const;

  bool isCutPoint(const Cursor &cursor);
  bool hasJoined(const Cursor &cursor, size_t side);
  size_t sideBehind(const Cursor &cursor);
  size_t forks(const Cursor &cursor) const {
    return cursor.guards.size() - start.invariant.guards.size();
  }
  Term observed(const Stop &stop, Term value, bool withStore);

  Logic &logic;
  Context &context;
  Product &product;
  const CutPoint &start;
  /// An axiom may settle any test, and an explanation should show no path that no run takes.
  const bool isLazy;
};

} // namespace excc
