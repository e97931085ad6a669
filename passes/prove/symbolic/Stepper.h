// Small-step symbolic execution: along one path, from one stop to the next.
//
// What is left to run is itself a term, the residual, as in a reduction semantics with evaluation
// contexts. Terms are uniqued, so a residual also names a point of the program, with its call
// stack.
#pragma once

#include "passes/prove/symbolic/Stores.h"
#include "passes/prove/symbolic/Values.h"

namespace excc {

/// It stands for the term `residual . (store ; value)`. With no residual, `value` is returned.
struct SymbolicState {
  Term residual = nullptr;
  Term value = nullptr;
  Term store = nullptr;
};

struct Stop {
  enum Reason : uint8_t {
    Returned,
    /// The value is the exception, of the name `*`.
    Threw,
    /// `form` is a copair, and which side it takes depends on the test `subject`.
    Test,
    /// `form` is an operation that writes the outside world, and `subject` its argument.
    Call,
    /// `form` is a loop that is about to begin a round.
    Loop,
  };

  Reason reason = Returned;
  SymbolicState state;
  /// From where the run started to `state`; null if that is the same term, or without proofs.
  Theorem proof = nullptr;
  Term form = nullptr;
  Term subject = nullptr;

  bool hasEnded() const { return reason == Returned || reason == Threw; }
};

/// How a test comes out on the current path.
struct TestOutcome {
  bool isTrue;
  /// `test === true` or `false`; null without proofs.
  Theorem proof;
};

/// A run stopped within a catcher, at a place that no residual can stand for.
struct NoResidual {};

/// Whether a run takes `term` in one step, given Stepper::mergesPure.
inline bool isOneStep(Term term, bool mergesPure) {
  return term->isPure() && (mergesPure || !term->has(HasStructure));
}

class Stepper {
public:
  using Oracle = llvm::function_ref<std::optional<TestOutcome>(Term test)>;
  /// Lets a run go through the call that it starts at, as if made with these equal operands.
  struct Passage {
    ProvedValue argument;
    ProvedValue store;
  };

  explicit Stepper(Values &values);

  bool stopsAtCalls = true;
  /// Whether a pure part is evaluated whole, with its branches merged, or is run like any other.
  bool mergesPure = true;

  /// Runs to the next stop.
  Stop run(const SymbolicState &from, Oracle known, std::optional<Passage> passage = std::nullopt);

  Term term(const SymbolicState &state);
  /// `term(state) . tuple`, for a state over the type of `tuple`.
  Stop substitute(const SymbolicState &state, Term tuple);
  /// `term(state) ===` the same with another value and store.
  Theorem rewrite(const SymbolicState &state, Theorem onValue, Theorem onStore);

private:
  class Frame;

  Stop runOn(Term program, const Stop &operand);
  Stop runPair(Term pair, const SymbolicState &from);
  Stop runLeftOfPair(Term pair, const SymbolicState &from);
  Stop runRightOfPair(Term left, Term right, const SymbolicState &from);
  Stop runTry(Term attempt, const SymbolicState &from);
  Stop abandon(Term pair, const Stop &thrown, bool onLeft);
  Stop applyPrimitive(Term primitive, const SymbolicState &from);
  Stop applyPure(Term pure, const SymbolicState &from, const ProvedValue &result);

  Theorem spread(Term pair, const SymbolicState &from);
  Theorem spreadToRight(Term pair, const SymbolicState &from, const ProvedValue &left);
  Theorem project(Term part, const SymbolicState &from);
  Theorem enterTry(Term attempt, const SymbolicState &from);
  Term rethrow(Type target) { return context.compose(context.initial(target), tagAny); }

  Values &values;
  Logic &logic;
  Context &context;
  Kernel &kernel;
  Stores stores;
  Term tagAny;
  Oracle known;
  std::optional<Passage> passage;
  /// By primitive and operands. The two sides mostly do the same.
  llvm::DenseMap<std::pair<Term, Term>, Stop> performed;
};

} // namespace excc
