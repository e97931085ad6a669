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

struct Decomposition {
  /// A failure does not mean that the sides differ.
  MaybeProof proof;
  /// Where it failed last, if it did.
  std::optional<UnprovedParts> unproved;
};

/// Tries to prove `lhs === rhs`.
Decomposition decompose(Logic &logic, Term lhs, Term rhs, PartProver provePart);

} // namespace excc
