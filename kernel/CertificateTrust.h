#pragma once

#include "ir/Term.h"

#include <optional>
#include <string>

namespace excc::certificate {

/// Numbers that meet all the guards of a (trust) step, and so falsify its fact, if a bounded search
/// finds some: `a = 0, b = 3`, in the names of printTrustedFact().
std::optional<std::string> falsifyTrustedFact(llvm::ArrayRef<Term> guards);

} // namespace excc::certificate
