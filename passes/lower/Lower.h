// The paper's translation from the programmers' language to the core. It simplifies nothing.
#pragma once

#include "ir/Rewriter.h"

namespace excc {

/// Remembers what it has lowered, so each definition is lowered once.
class Lowering final : public Rewriter {
public:
  explicit Lowering(Context &context) : Rewriter(context, HasProgrammers | HasReference) {}

  /// Compositions keep their grouping, and names refer to lowered definitions.
  Term lower(Term term) { return rewrite(term); }
  /// A new definition of the same name.
  const Definition *lower(const Definition *definition);

private:
  Term translate(Term term, llvm::ArrayRef<Term> operands) override;

  llvm::DenseMap<const Definition *, const Definition *> definitions;
};

/// The definitions, axioms and checks lowered, each list in its order.
Module lower(Context &context, const Module &module);

} // namespace excc
