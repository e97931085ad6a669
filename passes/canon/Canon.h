// Canonical forms, found without proofs.
//
// A path over pure operations takes the paper's shape of least decoration, with its definitions
// unfolded. Any other term is simplified, and only its small definitions are unfolded.
#pragma once

#include "ir/Context.h"
#include "ir/Module.h"

#include <functional>
#include <memory>

namespace excc {

struct CanonOptions {
  /// Gives the core language also for what was written in the programmers'.
  bool core = false;
  /// If set, it may replace a maximal pure path, whose factors are in the order in which they run,
  /// by an equal pure one.
  std::function<void(llvm::SmallVectorImpl<Term> &factors)> normalisePure = {};
};

/// Remembers the definitions that it has met. Throws LimitExceeded where a canonical form is past
/// limits::termSize, or all of them together have grown by twice that.
class Canonicaliser {
public:
  explicit Canonicaliser(Context &context, CanonOptions options = {});
  ~Canonicaliser();

  /// Strongly equal to `term`, and of no higher decoration. Its names refer to canonical
  /// definitions.
  Term canonical(Term term);
  /// A new definition of the same name.
  const Definition *canonical(const Definition *definition);
  bool hasMet(const Definition *definition) const;
  /// Counts towards the limit a canonical form that was found elsewhere.
  void countGrowth(const Definition &definition, Term form);

private:
  class State;
  std::unique_ptr<State> state;
};

/// Each definition in canonical form. Checks stay as written, but for being lowered under `core`.
/// Axioms have their definitions unfolded, since normalising those could make an axiom say nothing.
Module canonicalise(Context &context, const Module &module, const CanonOptions &options = {});

/// A module with terms of sibling contexts. They may be read, but not combined or compared.
struct PrintableModule {
  Module module;
  std::vector<std::unique_ptr<Context>> owners;
};

/// What canonicalise() gives without `normalisePure`, on up to `threads` threads.
PrintableModule canonicaliseForPrinting(Context &context, const Module &module, bool core,
                                        unsigned threads);

} // namespace excc
