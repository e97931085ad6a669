#pragma once

#include "kernel/Theorem.h"

namespace excc {

/// The name in parentheses in Kernel.h. Certificates store it, so it must never change.
llvm::StringRef nameOf(Rule rule);

} // namespace excc
