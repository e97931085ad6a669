// Section 2 of the paper, for one file.
#pragma once

#include "passes/axioms/theory/Axioms.h"
#include "passes/axioms/theory/HilbertPost.h"

namespace excc {

struct Theory {
  ReducedAxioms axioms;
  /// By rising left side. If they are not confluent, only the first few.
  std::vector<Theorem> rules;
  size_t ruleCount = 0;
  bool confluent = false;
  std::string whyNotConfluent;

  PathVerdict pure;
  /// Whether the theory of the file's exceptions and locations over the pure one is complete.
  Answer completeWithEffects = Answer::Unknown;
  std::string reasonWithEffects;
};

/// Each search has `work` to spend, and all of them `seconds`. Throws NoModel.
Theory analyseTheory(Logic &logic, const Module &module, uint64_t work,
                     std::optional<double> seconds);

} // namespace excc
