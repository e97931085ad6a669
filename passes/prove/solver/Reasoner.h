#pragma once

#include "passes/prove/solver/Congruence.h"
#include "passes/prove/solver/Explainer.h"

namespace excc {

/// All that evaluates symbolic values along one path, wired together.
struct Reasoner {
  explicit Reasoner(Values &values)
      : valuation(values), numbers(valuation), congruence(valuation, numbers) {
    valuation.identify = [this](Term value, Level level) {
      return congruence.identify(value, level);
    };
  }
  Reasoner(const Reasoner &) = delete;
  Reasoner &operator=(const Reasoner &) = delete;

  void decide(Term test, bool outcome) {
    valuation.trail.decide(test, valuation.subjectOf(test), outcome);
  }

  Valuation valuation;
  NumberFacts numbers;
  Congruence congruence;
};

} // namespace excc
