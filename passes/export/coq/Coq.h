#pragma once

#include "ir/Context.h"
#include "kernel/Theorem.h"

#include "llvm/Support/raw_ostream.h"

namespace excc {

/// Writes one Coq file that defines the set model, proves the kernel's rules in it and replays the
/// claims. They may come from different children of `context`, and must have no guards. `module`
/// holds the axioms that their kernels were given.
void writeCoq(llvm::raw_ostream &out, const Context &context, const Module &module,
              llvm::ArrayRef<Claim> claims);

} // namespace excc
