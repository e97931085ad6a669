#pragma once

#include "ir/Module.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/STLExtras.h"

namespace excc {

/// Calls `visit` once on each distinct subterm of `roots`, the last written first. Where it gives
/// true, the walk goes on into the operands, or into the body of a definition.
inline void forEachSubterm(llvm::ArrayRef<Term> roots, llvm::function_ref<bool(Term)> visit) {
  llvm::SmallVector<Term, 16> pending(roots.begin(), roots.end());
  llvm::DenseSet<Term> seen;
  while (!pending.empty()) {
    Term next = pending.pop_back_val();
    if (!seen.insert(next).second || !visit(next))
      continue;
    llvm::append_range(pending, next->operands());
    if (next->is(Kind::Reference))
      pending.push_back(next->definition()->body);
  }
}

inline std::vector<Term> sidesOf(llvm::ArrayRef<Equation> equations) {
  std::vector<Term> sides;
  for (const Equation &equation : equations)
    sides.insert(sides.end(), {equation.lhs, equation.rhs});
  return sides;
}

} // namespace excc
