// Refuting a set of axioms by SMT: first on ground instances, then with quantifiers.
#pragma once

#include "ir/Context.h"
#include "ir/Module.h"

namespace excc {

/// True only if Z3 shows, with little effort, that these equations between pure terms hold together
/// in no model. `culprits` then gets the indices of some that are enough for that, rising. Z3 is
/// not started where constant operations, or identities, plainly satisfy them.
bool haveNoModel(Context &context, llvm::ArrayRef<Equation> axioms,
                 std::vector<size_t> *culprits = nullptr);

} // namespace excc
