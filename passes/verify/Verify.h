// Translation validation: the lowering of each definition, axiom and check, and in the paper's
// fragment each definition's canonical form.
#pragma once

#include "passes/reduce/Reduction.h"
#include "passes/verify/Generics.h"

#include <functional>

namespace excc {

struct Validation {
  enum class Verdict : uint8_t { Proved, Refuted, Unknown };

  Verdict verdict = Verdict::Proved;
  /// Why it is not proved.
  std::string reason = {};
  /// Whether its lowering, and that of each definition that it reaches, was proved right.
  bool coversLowering = false;
  /// Whether it was proved equal to its canonical form: in the fragment, by the rules of the core.
  bool coversCanonicalForm = false;
  /// Only from validateWithProofs(), and only if it is proved.
  std::vector<Claim> claims = {};
};

/// What passes have made of `source`. The definitions of each are in the same order.
struct Translation {
  const Module &source;
  const Module &lowered;
  /// If null, canonical forms are computed as they are needed, and only in the fragment.
  const Module *canonical = nullptr;
  /// If set, it proves the pure equations that the canonical forms owe to the axioms.
  std::function<MaybeProof(Logic &, const Equation &)> proveByAxioms = {};
};

/// A result for each definition, then each axiom, then each check. `context` holds the modules, and
/// `seconds` bounds each.
std::vector<Validation> validate(const Context &context, const Translation &translation,
                                 unsigned threads, std::optional<double> seconds = std::nullopt);

/// The same verdicts, on one thread, with proofs that live as long as `logic`.
std::vector<Validation> validateWithProofs(Logic &logic, Generics &generics,
                                           const Translation &translation,
                                           std::optional<double> seconds = std::nullopt);

} // namespace excc
