// Which names a certificate may hold, and how they are shown so that none passes for another.
#pragma once

#include "llvm/ADT/StringRef.h"

#include <string>

namespace excc::certificate {

enum class NameSpace : uint8_t { Type, Exception, Location, Term, Label };

/// Whether it is an identifier that is not a keyword or built in.
bool isDeclarable(llvm::StringRef name, NameSpace space);
/// Whether `text` is one line of UTF-8 with nothing in it that controls a terminal.
bool isPlainText(llvm::StringRef text);

/// UTF-8 `text` with each character that has no glyph written as `\u{FE0F}`.
std::string withInvisibleEscaped(std::string text);
/// The same for each character beyond ASCII.
std::string withNonAsciiEscaped(llvm::StringRef text);

} // namespace excc::certificate
