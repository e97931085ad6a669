#pragma once

#include "frontend/exc/TermInference.h"

namespace excc {

/// Makes terms of inferred steps, and refuses what types alone do not: a misplaced catcher, a name
/// caught twice, `some` of an empty type.
class TermBuilder {
public:
  TermBuilder(Scope &scope, Unifier &unifier) : scope(scope), unifier(unifier) {}

  /// The one term of a `def` or the two of an equation; none after an error.
  llvm::SmallVector<Term, 2> build(llvm::ArrayRef<TermStep> steps);

private:
  struct Operand {
    Term term;
    const TermStep *step;
  };

  /// Gives null after an error.
  Term buildStep(const TermStep &step, llvm::ArrayRef<Operand> operands);
  Term buildName(const TermStep &step);
  Term composeAll(llvm::ArrayRef<Operand> factors);
  Term buildPower(uint32_t exponent, llvm::ArrayRef<Operand> copies);
  Term buildHandling(Term body, llvm::ArrayRef<Operand> handlers);
  bool refuseCatchers(llvm::ArrayRef<Operand> operands, llvm::StringRef place);

  Scope &scope;
  Unifier &unifier;
  std::vector<Operand> stack;
};

} // namespace excc
