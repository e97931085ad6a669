// Certificates: derivations as self-contained files. docs/certificates.md has the format.
#pragma once

#include "ir/Context.h"
#include "kernel/Theorem.h"

#include "llvm/Support/raw_ostream.h"

namespace excc {

/// The claims may come from different children of `context`, and must have no guards. `module` holds
/// the axioms that their kernels were given.
void writeCertificate(llvm::raw_ostream &out, const Context &context, const Module &module,
                      llvm::ArrayRef<Claim> claims);

} // namespace excc
