#include "kernel/UsedDeclarations.h"

#include "ir/Subterms.h"

#include "llvm/ADT/SetVector.h"

namespace excc {

Module usedDeclarations(llvm::ArrayRef<Statement> axioms, llvm::ArrayRef<Claim> claims,
                        llvm::ArrayRef<Basis> bases) {
  llvm::SetVector<Theorem> shown;
  for (const auto &[claim, basis] : llvm::zip(claims, bases)) {
    shown.insert(claim.theorem);
    shown.insert(basis.axioms.begin(), basis.axioms.end());
    shown.insert(basis.assumptions.begin(), basis.assumptions.end());
  }
  std::vector<Term> sides;
  std::vector<bool> isUsed(axioms.size());
  for (Theorem theorem : shown) {
    sides.insert(sides.end(), {theorem->lhs, theorem->rhs});
    if (theorem->rule == Rule::Axiom)
      isUsed[theorem->index] = true;
  }
  llvm::SetVector<const Operation *> operations;
  llvm::SetVector<const Definition *> definitions;
  forEachSubterm(sides, [&](Term term) {
    if (term->is(Kind::Operation) || term->is(Kind::Model))
      operations.insert(term->operation());
    else if (term->is(Kind::Reference))
      definitions.insert(term->definition());
    return term->has(HasUnknown | HasReference);
  });
  Module used{
      {operations.begin(), operations.end()}, {definitions.begin(), definitions.end()}, {}, {}};
  auto isOlder = [](const auto *one, const auto *other) { return one->id < other->id; };
  llvm::stable_sort(used.operations, isOlder);
  llvm::stable_sort(used.definitions, isOlder);
  for (size_t index = 0; index < axioms.size(); ++index)
    if (isUsed[index])
      used.axioms.push_back(axioms[index]);
  return used;
}

} // namespace excc
