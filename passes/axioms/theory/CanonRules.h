#pragma once

#include "passes/axioms/theory/Axioms.h"

namespace excc {

/// The rules by which `canon` rewrites pure paths: the completion of the axioms that are paths.
class CanonRules {
public:
  /// Without `work`, completion also stops once it looks endless. Throws NoModel.
  CanonRules(Context &context, const Module &module, std::optional<uint64_t> work);

  /// For CanonOptions::normalisePure.
  void normalise(llvm::SmallVectorImpl<Term> &factors) const;

  /// Proves the rules once, so that prove() need not each time. Call it before any child is made.
  void proveRules();
  /// A pure equation that normalise() made true. `child` is over a child context.
  MaybeProof prove(Logic &child, const Equation &goal) const;

private:
  Logic logic;
  Completion completion;
  RuleProver prover;
};

} // namespace excc
