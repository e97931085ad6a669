// Derived rules for the forms of term that the kernel has no congruence for.
#pragma once

#include "passes/prove/derived/Logic.h"

namespace excc {

/// `[a | b] === [a' | b']`, from `a === a'` and `b === b'`; null if neither changes.
Theorem inCopair(Logic &logic, Term copair, Theorem onLeft, Theorem onRight);
/// `try-core(a, k) === try-core(a', k')`, likewise.
Theorem inTryCore(Logic &logic, Term attempt, Theorem onBody, Theorem onCatcher);
/// `k === k'`, from an equation, or null, for the handler of each clause of k.
Theorem inCatchCore(Logic &logic, Term k, llvm::ArrayRef<Theorem> onHandlers);

} // namespace excc
