// Runs both sides of an equation on one input, and tells whether they differ.
#pragma once

#include "runtime/Evaluator.h"

#include "llvm/ADT/STLExtras.h"

#include <array>
#include <optional>

namespace excc {

/// Whether no axiom can say that different calls have the same effect. Then any model can be made
/// to record the calls that write the outside world, with no change to what they answer.
bool callsAreObservable(llvm::ArrayRef<Statement> axioms);

/// Enough for a few rounds of each loop.
uint64_t stepsOfAShortRun(const Equation &equation);

struct RunOptions {
  /// For each side.
  uint64_t stepLimit = limits::evaluationSteps;
  bool callsAreObservable = true;
  /// If set, it is called when the left side has run.
  llvm::function_ref<void()> betweenSides = nullptr;
};

struct Runs {
  /// Nothing for a side that was cut off at the limit.
  std::array<std::optional<Configuration>, 2> ends;
  /// False also where a side was cut off before any difference showed.
  bool differ = false;
  /// With a loop, under `===`: how many calls that write the outside world the sides share, if they
  /// then differ in the next.
  std::optional<size_t> sharedCalls;
  uint64_t steps = 0;

  bool wasCutOff() const { return !ends[0] || !ends[1]; }
};

/// Only an equation that holds a loop is cut off. For any other, this throws LimitExceeded.
Runs runBothSides(const Signature &signature, const Equation &equation,
                  Interpretation &interpretation, const Configuration &input,
                  const RunOptions &options = {});

} // namespace excc
