// The paper's translation from the programmers' language to the core. It simplifies nothing.
#pragma once

#include "ir/Rewriter.h"

namespace excc {

/// Remembers what it has lowered, so each definition is lowered once.
class Lowering final : public Rewriter {
public:
  explicit Lowering(Context &context, std::string suffix = "")
      : Rewriter(context, HasProgrammers | HasReference), suffix(std::move(suffix)) {}

  /// Compositions keep their grouping, and names refer to lowered definitions.
  Term lower(Term term) { return rewrite(term); }
  /// A new definition of the same name, with the suffix.
  const Definition *lower(const Definition *definition);

private:
  Term translate(Term term, llvm::ArrayRef<Term> operands) override;

  std::string suffix;
  llvm::DenseMap<const Definition *, const Definition *> definitions;
};

/// The definitions, axioms and checks lowered, each list in its order.
Module lower(Context &context, const Module &module);
/// The same, with `suffix` after the name of each definition.
Module lower(Context &context, const Module &module, const std::string &suffix);

} // namespace excc
