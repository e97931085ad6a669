// Verification condition generation, for an equation without loops.
#pragma once

#include "passes/prove/symbolic/Executor.h"

namespace excc {

/// What an equation says of ordinary arguments, as one equation between symbolic values.
///
/// Its input is the argument, paired with the whole state if either side uses the state. Each side
/// is the result, or `result + exception` if either can throw, paired with the final state if the
/// equation is strong and either side modifies it.
class VerificationCondition {
public:
  /// `equation` is weak for exceptions, and its source is inhabited.
  VerificationCondition(Logic &logic, const Equation &equation);

  const Equation source;
  const bool usesState;
  Values values;
  Equation pure;

  /// `source`, from `pure`.
  Theorem lift(Theorem condition);
  /// `pure`, from `source`. If a side can throw, `reify(raise)` must give `k . raise ~e id` for
  /// some k that does not use the state.
  Theorem descend(Theorem given, llvm::function_ref<Theorem(Term raise)> reify);

private:
  bool comparesStates() const;

  Logic &logic;
  MergedStates states;
  MergedState start;
  /// From `fst` and `snd`, or `id`, to the values of `start`.
  Theorem toArgument = nullptr;
  Theorem toState = nullptr;
  std::array<Reached, 2> ends;
};

/// An equation holds if and only if these hold of ordinary arguments.
struct OrdinaryParts {
  /// The equation itself, weak for exceptions. Its source may be empty.
  Equation onValues;
  /// With `[] . tag[*]` before each side, where incoming exceptions can tell the sides apart.
  std::optional<Equation> onExceptions;

  OrdinaryParts(Context &context, const Equation &equation);
};

/// `goal`, given a way to prove each of its ordinary parts whose source is inhabited.
/// `incoming` tells that the part's argument is an incoming exception.
MaybeProof
byOrdinaryParts(Logic &logic, const Equation &goal,
                llvm::function_ref<MaybeProof(const Equation &part, bool incoming)> prove);

/// The conditions of an equation's ordinary parts: it holds in just the models where they all do.
std::vector<Equation> verificationConditions(Logic &logic, const Equation &equation);

} // namespace excc
