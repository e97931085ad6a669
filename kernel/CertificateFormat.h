// What the writer and the reader of certificates agree on. Nothing here may change within a
// version.
#pragma once

#include "kernel/Theorem.h"

namespace excc::certificate {

constexpr llvm::StringLiteral magic = "excc certificate ";
constexpr unsigned version = 1;

/// The word that starts the line of a term. Empty for a kind that has no such line.
llvm::StringRef wordFor(Kind kind);
llvm::StringRef wordFor(Relation relation);
/// `~e` and `~s` have none, and as source text `3 ~s 3` would be read as `3 ~ s . 3`.
inline bool hasSourceSpelling(Relation relation) {
  return relation == Relation::Strong || relation == Relation::Weak;
}
/// The last line, for a certificate whose other bytes have this CRC-32.
std::string trailer(uint32_t checksum);

enum class NameSpace : uint8_t { Type, Exception, Location, Term, Label };

/// Whether a declaration of this name cannot be mistaken for anything else when it is printed.
bool isDeclarable(llvm::StringRef name, NameSpace space);
/// Whether `text` is one line of UTF-8 with nothing in it that controls a terminal.
bool isPlainText(llvm::StringRef text);

} // namespace excc::certificate
