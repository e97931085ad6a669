// Which function and which captured variable of one file stands for which of the other.
#pragma once

#include "frontend/js/Syntax.h"

#include "llvm/ADT/DenseMap.h"

namespace excc::js {

/// One to one, and each map holds both directions. It is a guess: a wrong one costs proofs, and
/// cannot make a false one, because the proofs check how each function and variable is used.
struct Pairing {
  llvm::DenseMap<const Function *, const Function *> functions;
  llvm::DenseMap<const Variable *, const Variable *> variables;
};

Pairing pairUp(const Program &before, const Program &after);

} // namespace excc::js
