#pragma once

#include "passes/prove/symbolic/Stores.h"
#include "passes/prove/symbolic/Values.h"

namespace excc {

/// How a program ends, in symbolic values. It stands for the term `state ; result`, where the
/// result is `value`, `[] . tag[*] . value` or `[id | [] . tag[*]] . value`.
struct Ending {
  enum Shape : uint8_t { Returns, Throws, Either } shape;
  /// Of what is returned.
  Type type;
  Term value;
  /// Null for a program that never uses the state.
  Term state;
};

/// Some term equals the ending's, by `proof`; null if it is that very term.
struct Reached {
  Ending ending;
  Theorem proof = nullptr;
};

/// Endings as terms: changing their shape, and splitting and joining them.
class Endings {
public:
  explicit Endings(Values &values);

  Values &values;
  Stores stores;

  /// `[id | [] . tag[*]]`
  Term raise(Type type);
  Term resultTerm(const Ending &ending);
  Term term(const Ending &ending) { return stores.after(ending.state, resultTerm(ending)); }
  /// Rewrites the term of `ending` by equations on its value and its state.
  Theorem rewrite(const Ending &ending, Theorem onValue, Theorem onState);

  /// The same ending, in the shape Either.
  Reached widen(const Ending &ending);

  /// Runs `arm` on each of Returns and Throws that `ending` can be, and joins the results. The arm
  /// is given the narrower ending, with the proof that `ending` is that.
  Reached onEachShape(const Ending &ending, llvm::function_ref<Reached(const Reached &)> arm);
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
