#pragma once

#include "ir/Term.h"

#include <string>

namespace excc {

/// What a (trust) step with these arguments takes from the solver, in the notation of `fn`, over
/// numbers a, b, c…: `!(a > 0 && a == 0)`, or `a + 1 == 1 + a` for one guard.
std::string printTrustedFact(llvm::ArrayRef<Term> guards);

/// The numbers that a part of such a fact is computed from. A variable or a numeral has none.
llvm::SmallVector<Term, 3> operandsInFact(Term term);
/// The name of a variable. They are numbered from 0 in the order in which they first occur.
std::string variableInFact(unsigned index);

} // namespace excc
