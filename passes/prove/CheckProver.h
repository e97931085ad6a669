#pragma once

#include "passes/prove/Knowledge.h"
#include "passes/prove/Prove.h"

namespace excc {

struct Effort {
  /// In the units of a Completion.
  uint64_t work;
  std::optional<double> seconds;
  /// See ProveOptions::counterexamples.
  bool isThorough = true;
};

/// Tries each method on one check. `knowledge` is null if the module has no axioms. A bug in a
/// method can only make the verdict unknown.
Verdict proveCheck(Logic &logic, const Module &module, const Printer &printer,
                   const Knowledge *knowledge, const Statement &check, const Effort &effort);

} // namespace excc
