// The images of (try0), (try1) and (try2), derived in the core for `try-core(…, k)`.
#pragma once

#include "passes/prove/derived/Logic.h"

namespace excc {

/// `try-core(u, k) === u`, for a pure u and a `catch-core` k.
Theorem deriveTry0(Logic &logic, Term k, Term u);

/// From `k . raiser ~e h` to `try-core(raiser . u, k) === h . u`, for a pure u. That is (try1) if h
/// is a handler, and (try2) if it is the raiser.
Theorem deriveTryOnRaiser(Logic &logic, Theorem onRaiser, Term u);

} // namespace excc
