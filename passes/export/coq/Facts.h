// What (trust) takes from the solver, as statements about N.
#pragma once

#include "passes/export/coq/Terms.h"

namespace excc::coq {

/// Appends to `out` a lemma that no argument meets all of `guards`, and gives its name. The fact
/// behind it is a hypothesis of the section, which is left unused if `lia` proves it.
std::string proveFact(Declarations &declarations, Terms &terms, std::string &out,
                      llvm::ArrayRef<Term> guards, uint32_t number);

} // namespace excc::coq
