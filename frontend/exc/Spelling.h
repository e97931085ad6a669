// What a user may have meant.
#pragma once

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"

#include <string>

namespace excc {

/// The candidate that `name` is most likely a misspelling of, or the empty string.
llvm::StringRef closestName(llvm::StringRef name, llvm::ArrayRef<llvm::StringRef> candidates);
/// For a word of another language, such as `raise`, how to say it here; else the empty string.
llvm::StringRef adviceForWord(llvm::StringRef word);
/// For a type of another language, such as `int`, the one to use; else the empty string.
llvm::StringRef typeForWord(llvm::StringRef word);
/// For a built-in term with its type below the line, as in the paper's `throw_Y`; else empty.
std::string adviceForSubscript(llvm::StringRef word);

constexpr llvm::StringLiteral adviceOnVariables =
    "an equation compares two functions and has no variables: write 'f === g' for "
    "'f(x) === g(x)', and 'f . g === id' for 'f(g(x)) === x'";

} // namespace excc
