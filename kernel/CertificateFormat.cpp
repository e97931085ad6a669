#include "kernel/CertificateFormat.h"

#include <array>

namespace excc::certificate {

llvm::StringRef wordFor(Kind kind) {
  // clang-format off
  static constexpr auto words = std::to_array<llvm::StringLiteral>({
      ".id", ".", ".[]", ".<>", ".some", ".number", ".succ", ".pred", ".operator", "op", "def",
      ".throw", ".try", ".tag", ".untag", ".catch-core", ".try-core", ".lookup", ".update",
      ".pair", ".fst", ".snd", ".copair", ".inl", ".inr", ".dist", ".loop", ".model", ".if",
      ".same", ""});
  // clang-format on
  static_assert(words.size() == static_cast<size_t>(Kind::At) + 1);
  return words.at(static_cast<size_t>(kind));
}

llvm::StringRef wordFor(Relation relation) {
  static constexpr auto words = std::to_array<llvm::StringLiteral>({"~", "~e", "~s", "==="});
  return words.at(static_cast<size_t>(relation));
}

std::string trailer(uint32_t checksum) { return "end " + std::to_string(checksum) + "\n"; }

} // namespace excc::certificate
