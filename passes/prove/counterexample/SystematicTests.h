// Systematic testing, breadth first over test strategies: a quick search for a counterexample to a
// long check that holds no loop.
//
// A fault in one step of thousands shows only if the run gets there, and the calls in that step end
// in just the right way. Random answers do neither. So under a strategy each operation ends in the
// same way on every call: all steps meet the same case, and a few runs cover the cases.
#pragma once

#include "passes/prove/counterexample/Script.h"
#include "support/Budget.h"

namespace excc {

/// A script on which the sides of `equation` differ, if one of a few runs is such.
std::optional<Script> testSystematically(const Context &context, const Equation &equation,
                                         Budget &budget);

} // namespace excc
