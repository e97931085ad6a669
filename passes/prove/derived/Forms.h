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

/// `term . done ===` the same factors, nested to the right; `term` alone if `done` is null. The
/// factors that name a term of at least `unfoldsFrom` are unfolded. Null if nothing changes.
Theorem asPath(Logic &logic, Term term, Term done, uint64_t unfoldsFrom = UINT64_MAX);

} // namespace excc
