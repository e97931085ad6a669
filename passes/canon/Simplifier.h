#pragma once

#include "ir/ThrowSets.h"
#include "passes/canon/Canon.h"

namespace excc::canon {

/// A definition in canonical form.
struct Resolved {
  const Definition *definition = nullptr;
  /// It has one of the paper's shapes, and names no other definition.
  bool hasPaperShape = false;
};

enum class Unfolding : uint8_t {
  /// Only definitions of a few factors, so that a term grows by a constant factor at most.
  Small,
  /// Also those that may be needed to reach one of the paper's shapes.
  Paths,
};

/// What all simplifiers of one Canonicaliser have in common.
struct Shared {
  Context &context;
  const CanonOptions &options;
  std::function<Resolved(const Definition *)> resolve;
  ThrowSets throwSets = {};
};

/// Whether nothing but its result shows that `term` has run. A loop shows by not ending.
inline bool isSilent(Term term) {
  return !term->usesExceptions() && !term->isModifier() && !term->loops;
}

/// Throws LimitExceeded past limits::termSize.
void requireWithinLimit(uint64_t factors);

/// One round of simplification, into one language. PathBuilder has the rules.
///
/// A term that never returns is kept *open*: its target is Empty until its place fixes another.
class Simplifier {
public:
  Simplifier(Shared &shared, bool core, Unfolding unfolding)
      : shared(shared), context(shared.context), core(core), unfolding(unfolding) {}

  Term simplify(Term term);
  /// The same for an operand of a form, but open if it never returns.
  Term simplifyOperand(Term term);
  /// `term` if that has the target already. Else it is open, and gets it.
  Term close(Term term, Type target);

  /// The path of `factors`, after the rules that need to see all of it. It is not looked up as
  /// far as it is among `prefixes`, longest first.
  Term assemble(Type source, llvm::ArrayRef<Term> factors, llvm::ArrayRef<Term> prefixes = {});
  /// A `try` in this simplifier's language, with its parts closed to `target`.
  Term makeTry(Term body, llvm::ArrayRef<Clause> clauses, Type target);
  llvm::SmallVector<Clause, 4> closeClauses(llvm::ArrayRef<Clause> clauses, Type target);
  /// The open term that throws its argument.
  Term makeThrow(const Exception *name);
  /// What stands for a reference: the canonical body, or a reference to the canonical definition.
  Term expand(Term reference);

  Shared &shared;
  Context &context;

private:
  Term simplifyOpen(Term term);
  void normalisePureRuns(llvm::SmallVectorImpl<Term> &factors) const;

  bool core;
  Unfolding unfolding;
  llvm::DenseMap<Term, Term> operands;
};

} // namespace excc::canon
