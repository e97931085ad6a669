// The cut points at which both sides hold the very same data: between statements, and on entering
// a helper or a form that both have. They need no invariant, and the parts between them are proved
// equal one by one (as in regression verification; Godlin and Strichman, 2009). Each pair of parts
// is proved once, so this copes with terms that are far too large to unfold.
#pragma once

#include "passes/prove/derived/Logic.h"

namespace excc {

/// Proves a strong equation between two parts. A schema may use no axiom.
using PartProver = llvm::function_ref<MaybeProof(Logic &, const Equation &, bool isSchema)>;

/// Two parts that were not shown to be equal, though all that runs before them was.
struct UnprovedParts {
  /// What runs before them, in order. Where they are in a branch, a term throws on the other.
  std::vector<Term> way;
  Equation parts;
};

/// Looks there for a counterexample to the whole equation. True if it has found one.
using PartRefuter = llvm::function_ref<bool(const UnprovedParts &)>;

/// `lhs === rhs`. A failure does not mean that they differ. `refute` may be null.
MaybeProof decompose(Logic &logic, Term lhs, Term rhs, PartProver provePart, PartRefuter refute);

} // namespace excc
