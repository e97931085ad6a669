// A nest of `try`s as a single one, whose catcher is the composition of theirs. A run then passes
// all the outer levels in one step, where it would take a step for each.
#pragma once

#include "passes/prove/derived/Logic.h"

namespace excc {

/// `attempt === try-core(a, kn . … . k1)`, grouped to the left. Null unless the nest is deep.
Theorem flattenNest(Logic &logic, Term attempt);
/// `k ~e id`, if k is a `catch-core` or such a group of them.
MaybeProof passesValues(Logic &logic, Term k);

} // namespace excc
