#pragma once

#include "passes/prove/derived/Logic.h"

namespace excc {

/// `goal`, if rewriting by (propagate), (initial1) and the rules of `try` and CATCH makes its sides
/// one. Symbolic execution would prove it too, but this proof reads like the paper's.
MaybeProof proveByLaws(Logic &logic, const Equation &goal);

} // namespace excc
