// Certificates: derivations as self-contained files. docs/certificates.md has the format.
#pragma once

#include "kernel/Kernel.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/raw_ostream.h"

#include <optional>

namespace excc {

/// The claims may come from different children of `context`, and must have no guards. `module`
/// holds the axioms that their kernels were given.
void writeCertificate(llvm::raw_ostream &out, const Context &context, const Module &module,
                      llvm::ArrayRef<Claim> claims);

/// A certificate is damaged, or does not prove what it states. The message says why.
struct Rejection : std::runtime_error {
  Rejection(const std::string &message, uint64_t line, uint64_t step)
      : std::runtime_error(message), line(line), step(step) {}

  /// Both count from 1. `step` is 0 if the line is not a step.
  uint64_t line;
  uint64_t step;
};

/// A certificate that has been replayed, with all that its theorems point to.
struct Certificate {
  /// Throws Rejection or LimitExceeded. Calls `poll` now and then, which may throw to stop it.
  /// If `isStrict`, it must have a theorem, and take no fact on trust.
  explicit Certificate(llvm::StringRef bytes, llvm::function_ref<void()> poll = nullptr,
                       bool isStrict = false);

  unsigned version = 0;
  Context context;
  /// It has no checks.
  Module module;
  std::optional<Kernel> kernel;
  /// Premises come before their users.
  std::vector<Theorem> steps;
  std::vector<Claim> claims;
  /// How many different facts its steps take on trust.
  size_t trustedFacts = 0;
};

} // namespace excc
