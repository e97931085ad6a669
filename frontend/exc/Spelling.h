// What a user may have meant.
#pragma once

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"

namespace excc {

/// The candidate that `name` is most likely a misspelling of, or the empty string.
llvm::StringRef closestName(llvm::StringRef name, llvm::ArrayRef<llvm::StringRef> candidates);
/// For a word of another language, such as `raise`, how to say it here; else the empty string.
llvm::StringRef adviceForWord(llvm::StringRef word);
/// For a type of another language, such as `int`, the one to use; else the empty string.
llvm::StringRef typeForWord(llvm::StringRef word);

} // namespace excc
