// The paper's translation from the programmers' language to the core. It simplifies nothing.
#pragma once

#include "ir/Context.h"
#include "ir/Module.h"

namespace excc {

/// Remembers what it has lowered, so each definition is lowered once.
class Lowering {
public:
  explicit Lowering(Context &context) : context(context) {}

  /// Compositions keep their grouping, and names refer to lowered definitions.
  Term lower(Term term);
  /// A new definition of the same name.
  const Definition *lower(const Definition *definition);

private:
  /// Null if `term` is still to do.
  Term known(Term term) const;
  Term translate(Term term, llvm::ArrayRef<Term> operands);

  Context &context;
  llvm::DenseMap<Term, Term> terms;
  llvm::DenseMap<const Definition *, const Definition *> definitions;
};

/// The definitions, axioms and checks lowered, each list in its order.
Module lower(Context &context, const Module &module);

} // namespace excc
