// What the writer and the reader of certificates agree on. Nothing here may change within a
// version.
#pragma once

#include "kernel/CertificateNames.h"
#include "kernel/Theorem.h"

namespace excc::certificate {

constexpr llvm::StringLiteral magic = "excc certificate ";
/// The one that is written. Each only adds to the one before, so one reader takes them all.
constexpr unsigned version = 2;

/// The word that starts the line of a term. Empty for a kind that has no such line.
llvm::StringRef wordFor(Kind kind);
llvm::StringRef wordFor(Relation relation);
/// `~e` and `~s` have none, and as source text `3 ~s 3` would be read as `3 ~ s . 3`.
inline bool hasSourceSpelling(Relation relation) {
  return relation == Relation::Strong || relation == Relation::Weak;
}
/// The last line, for a certificate whose other bytes have this CRC-32.
std::string trailer(uint32_t checksum);

} // namespace excc::certificate
