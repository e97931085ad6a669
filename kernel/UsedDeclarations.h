#pragma once

#include "kernel/Basis.h"

namespace excc {

/// The operations, definitions and axioms that the claims and their bases, one for each, cannot be
/// read without, in the order in which they were made. `axioms` are those that the kernel was
/// given.
Module usedDeclarations(llvm::ArrayRef<Statement> axioms, llvm::ArrayRef<Claim> claims,
                        llvm::ArrayRef<Basis> bases);

} // namespace excc
