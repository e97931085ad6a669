#pragma once

#include "llvm/Support/JSON.h"

namespace excc {

using Json = llvm::json::OStream;

/// One object and a newline. `attributes` may throw, and then the text is unfinished.
void writeJsonObject(llvm::raw_ostream &out, llvm::function_ref<void(Json &)> attributes);

/// For text that may not be UTF-8, such as a path or an argument.
std::string jsonText(llvm::StringRef text);

} // namespace excc
