// An equation between symbolic values, written as a programmer would: in the notation of `fn`, over
// the names of parameters and locations.
#pragma once

#include "passes/reduce/Reduction.h"

namespace excc {

/// One or more lines, wrapped, with no final newline. A large part that is used twice gets a line
/// `where t1 = …`. `parameters` name the components of the argument, and may be empty.
std::string printPointful(const Signature &signature, const ValueEquation &equation,
                          llvm::ArrayRef<std::string> parameters);

} // namespace excc
