// Derivations as people read them: chains of equations, with lemmas and case splits.
#pragma once

#include "ir/Printer.h"
#include "kernel/Theorem.h"

namespace excc {

/// The claim may come from any child of `context`. `module` holds the axioms that its kernel was
/// given. The output is linear in the derivation, however large its terms would be written out.
void explain(llvm::raw_ostream &out, const Context &context, const Module &module,
             const Printer &printer, const Claim &claim);

/// The same proofs, as a document that pdflatex compiles with no package.
void writeLatex(llvm::raw_ostream &out, const Context &context, const Module &module,
                llvm::ArrayRef<Claim> claims);

} // namespace excc
