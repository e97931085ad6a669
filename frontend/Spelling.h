// What a user may have meant. closestName, in Frontend.h, belongs here too.
#pragma once

#include "llvm/ADT/StringRef.h"

namespace excc {

/// For a word of another language, such as `raise`, how to say it here; else the empty string.
llvm::StringRef adviceForWord(llvm::StringRef word);
/// For a type of another language, such as `int`, the one to use; else the empty string.
llvm::StringRef typeForWord(llvm::StringRef word);

} // namespace excc
