// Applying a rule that is given as data, as Derivation records it.
#pragma once

#include "kernel/Kernel.h"

namespace excc {

/// What a rule takes.
struct RuleShape {
  /// As many as there are. A rule that has that of both has the index PremiseCount.
  static constexpr uint8_t many = UINT8_MAX;
  enum Index : uint8_t { NoIndex, AxiomIndex, RelationIndex, PremiseCount };

  uint8_t premises = 0;
  uint8_t arguments = 0;
  Index index = NoIndex;
};

RuleShape shapeOf(Rule rule);

/// Calls the kernel's method for `rule`. The lists must be as long as its shape says.
Theorem replay(Kernel &kernel, Rule rule, llvm::ArrayRef<Theorem> premises,
               llvm::ArrayRef<Term> arguments, uint32_t index);

} // namespace excc
