// The completeness theorems: an equation over pure operations says what some pure equations say.
#pragma once

#include "passes/prove/derived/Logic.h"

#include "llvm/ADT/STLExtras.h"

namespace excc {

/// Two symbolic values, as Values.h has them, over the input of a VerificationCondition.
struct ValueEquation {
  Term lhs;
  Term rhs;
  bool hasState = false;
  /// The argument is an incoming exception.
  bool isOnExceptions = false;
};

/// What follows from an equation.
struct Consequences {
  /// The equation holds in no model. `pure` is then `true === false` alone, from Unit.
  bool absurd = false;
  /// Strong equations between pure terms. Trivial and repeated ones are left out.
  std::vector<Theorem> pure;
  /// From symbolic execution only, and unless it is absurd: what each of `pure` restates.
  std::vector<ValueEquation> values = {};
};

/// Proves a strong pure equation exactly as it is given.
using PureProver = llvm::function_ref<MaybeProof(const Equation &)>;

/// One of the ways to reduce. Both directions agree: `derive` asks its prover for just the
/// equations that `consequences` lists.
struct Reducer {
  bool (*applies)(const Equation &equation);
  Consequences (*consequences)(Logic &logic, Theorem given);
  /// `goal`, unless the prover fails.
  MaybeProof (*derive)(Logic &logic, const Equation &goal, PureProver prover);
};

/// The paper's own derivations, for paths over pure operations with exceptions or with state.
extern const Reducer pathReducer;
/// Symbolic execution, for any equation over pure operations.
extern const Reducer generalReducer;

} // namespace excc
