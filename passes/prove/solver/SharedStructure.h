#pragma once

#include "passes/prove/solver/AxiomRules.h"

namespace excc {

/// From this unfolded size on, much is worth trying before a term is unfolded.
constexpr uint32_t largeTerm = 1 << 16;

/// `lhs === rhs`, where the two are built alike from parts that are equal; else null. Each pair of
/// parts is treated once, so this copes with terms that are far too large to unfold. If the
/// parts that differ turn out to be many, it goes on only if `mayHold`.
Theorem proveBySharedStructure(Logic &logic, Term lhs, Term rhs, const AxiomRules *axioms,
                               llvm::function_ref<bool()> mayHold);

} // namespace excc
