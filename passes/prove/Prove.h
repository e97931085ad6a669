#pragma once

#include "kernel/Theorem.h"
#include "passes/prove/counterexample/Counterexample.h"

#include <memory>

namespace excc {

struct Verdict {
  enum Kind : uint8_t { Proved, Refuted, Unknown } kind = Unknown;
  /// Of exactly the check. Null unless it is proved and proofs are kept.
  Theorem proof = nullptr;
  /// The context of `proof`, which keeps it alive.
  std::shared_ptr<const Context> owner;
  /// The facts about numbers that the proof takes from the solver.
  std::vector<std::string> trusts;
  std::optional<Counterexample> counterexample;
  /// Why it is unknown.
  std::string reason;
  /// The reason is that the check is past one of the stated limits.
  bool pastLimit = false;
  bool outOfMemory = false;
  bool outOfBudget = false;
  /// What the prover did, if ProveOptions::traces.
  std::string log;
};

llvm::StringRef spelling(Verdict::Kind kind);

struct ProveOptions {
  /// Work, for completion and for each check. Nothing gives the default.
  std::optional<uint64_t> budget;
  /// For each check.
  std::optional<double> timeoutSeconds;
  /// Zero means all cores.
  unsigned jobs = 0;
  bool keepProofs = false;
  /// Without them, a check is unknown as soon as its sides seem to part, and nothing is run.
  bool counterexamples = true;
  bool traces = false;
};

/// Decides the checks of `module`, and delivers each verdict in source order as soon as it can.
/// The verdicts do not depend on the number of jobs. Throws NoModel.
void proveChecks(Context &context, const Module &module, const ProveOptions &options,
                 llvm::function_ref<void(const Statement &, Verdict)> deliver);

} // namespace excc
