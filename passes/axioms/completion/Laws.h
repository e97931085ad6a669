#pragma once

#include "passes/prove/derived/Logic.h"

namespace excc {

/// `equations`, then the instances of the kernel's own laws that their completion needs:
/// - if a pure letter goes into Unit, `<> . f === <>` for each pure letter f;
/// - if `succ` or `pred` is a letter, its values on the small numerals and on those that occur.
/// The letters and numerals of the paths `alsoOver`, such as the goals, get their instances too.
std::vector<Theorem> withBuiltInLaws(Logic &logic, llvm::ArrayRef<Theorem> equations,
                                     llvm::ArrayRef<Term> alsoOver = {});

} // namespace excc
