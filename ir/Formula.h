#pragma once

#include "ir/Term.h"

#include <string>

namespace excc {

/// What a (trust) step with these arguments takes from the solver, in the notation of `fn`, over
/// numbers a, b, c…: `!(a > 0 && a == 0)`, or `a + 1 == 1 + a` for one guard.
std::string printTrustedFact(llvm::ArrayRef<Term> guards);

} // namespace excc
