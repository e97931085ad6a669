// Words for text that is no token.
#pragma once

#include "llvm/ADT/StringRef.h"

#include <string>

namespace excc {

/// Why a token of kind Invalid is none.
std::string explainInvalid(llvm::StringRef text);
/// The superscript digits (or, if not `raised`, the subscripts) that `text` starts with, in ASCII.
std::string shiftedDigits(llvm::StringRef text, bool raised);

} // namespace excc
