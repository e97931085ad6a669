#pragma once

#include "llvm/ADT/StringRef.h"

#include <string>

namespace excc::certificate {

/// The text as it was written, whatever an editor, a shell or a checkout has made of its encoding
/// and its line ends: UTF-8 with no mark, and one LF after each line. It is `bytes` itself, or else
/// lies in `storage`.
llvm::StringRef asWritten(llvm::StringRef bytes, std::string &storage);

} // namespace excc::certificate
