// The cut points at which both sides hold the very same data: between statements, and on entering
// a helper or a form that both have. They need no invariant, and the parts between them are proved
// equal one by one (as in regression verification; Godlin and Strichman, 2009). Each pair of parts
// is proved once, so this copes with terms that are far too large to unfold.
#pragma once

#include "passes/prove/derived/Logic.h"

namespace excc {

/// Proves a strong equation between two parts, or gives null. A schema may use no axiom.
using PartProver = llvm::function_ref<Theorem(Logic &, const Equation &, bool isSchema)>;

/// `lhs === rhs`, or null, which does not mean that they differ. Where no cut point is near, it
/// goes on only if `mayHold`.
Theorem proveByParts(Logic &logic, Term lhs, Term rhs, PartProver provePart,
                     llvm::function_ref<bool()> mayHold);

} // namespace excc
