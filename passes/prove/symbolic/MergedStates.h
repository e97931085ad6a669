// State merging: the symbolic states of two branches as one.
#pragma once

#include "passes/prove/symbolic/Stores.h"
#include "passes/prove/symbolic/Values.h"

namespace excc {

/// The symbolic state of all paths at once. It stands for the term `store ; result`, where the
/// result is `value`, `[] . tag[*] . value` or `[id | [] . tag[*]] . value`.
struct MergedState {
  enum Shape : uint8_t { Returns, Throws, Either } shape;
  /// Of what is returned.
  Type type;
  Term value;
  /// Null for a program that never uses the state.
  Term store;
};

/// Some term equals the state's, by `proof`; null if it is that very term.
struct Reached {
  MergedState state;
  Theorem proof = nullptr;
};

/// Merged states as terms: changing their shape, and splitting and joining them.
class MergedStates {
public:
  explicit MergedStates(Values &values);

  Values &values;
  Stores stores;

  /// `[id | [] . tag[*]]`
  Term raise(Type type);
  Term resultTerm(const MergedState &state);
  Term term(const MergedState &state) { return stores.after(state.store, resultTerm(state)); }
  /// Rewrites the term of `state` by equations on its value and its store.
  Theorem rewrite(const MergedState &state, Theorem onValue, Theorem onStore);

  /// The same state, in the shape Either.
  Reached widen(const MergedState &state);

  /// Runs `arm` on each of Returns and Throws that `state` can be, and joins the results. The arm
  /// is given the narrower state, with the proof that `state` is that.
  Reached onEachShape(const MergedState &state, llvm::function_ref<Reached(const Reached &)> arm);
  /// Likewise for the sides of a sum: `arm(onLeft, payload, sum === its injection)`.
  Reached onEachSide(Term sum, llvm::function_ref<Reached(bool, Term, Theorem)> arm);

private:
  Theorem raiseInjection(Type type, bool onLeft, Term payload);
  Reached rejoin(const Fork &fork, std::array<Reached, 2> arms);

  Logic &logic;
  Context &context;
  Kernel &kernel;
  Term tagAny;
};

} // namespace excc
