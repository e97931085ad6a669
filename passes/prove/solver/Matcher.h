#pragma once

#include "passes/prove/solver/SharedStructure.h"

namespace excc {

/// Proves two terms strongly equal from their parts. Each method gives null if that fails.
class Matcher {
public:
  /// `size` is the unfolded size of the whole terms.
  Matcher(Logic &logic, const AxiomRules *axioms, uint32_t size,
          llvm::function_ref<bool()> mayHold);

  Theorem match(Term one, Term other);

private:
  // SharedStructure.cpp: forms, and the parts that have to be executed.
  Theorem byForm(Term one, Term other);
  Theorem byBranches(Term one, Term other);
  Theorem byHandlers(Term one, Term other);
  Theorem withoutIdentity(Term one, Term other);
  Theorem through(Theorem left, Term one, Theorem right, Term other);
  Theorem decidePart(Term one, Term other);

  // SharedPaths.cpp: compositions.
  Theorem byFactors(Term one, Term other);
  Theorem byLastFactors(Term one, Term other);
  Theorem withLastGroupOpened(Term one, Term other);
  Theorem byStretch(Term one, Term other);
  Theorem withTails(Theorem heads, Term one, Term other);
  Theorem cut(Term path, size_t count);
  bool hasFailed(Term one, Term other) const;

  static uint32_t sizeOf(Term one, Term other) {
    return std::max(one->unfoldedSize, other->unfoldedSize);
  }

  Logic &logic;
  Context &context;
  Kernel &kernel;
  const AxiomRules *axioms;
  llvm::function_ref<bool()> mayHold;
  const uint32_t wholeSize;

  /// The sizes of the parts executed so far, and of those among them that were not equal.
  uint64_t executed = 0;
  uint64_t inVain = 0;
  unsigned trustingParts = 0;
  bool gaveUp = false;

  unsigned depth = 0;
  /// Where two terms were last found to differ.
  unsigned mismatchDepth = 0;
  /// Whether the terms at hand are tails of long compositions.
  bool isInLongPath = false;
  llvm::DenseMap<std::pair<Term, Term>, Theorem> matched;
  llvm::DenseMap<std::pair<Term, Term>, Theorem> decided;
};

} // namespace excc
