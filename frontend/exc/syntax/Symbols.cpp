#include "frontend/exc/syntax/Symbols.h"

#include <array>

namespace excc {

llvm::StringRef spelling(TokenKind kind) {
  static constexpr std::array spellings = {
      "",
#define TOKEN(number, kind, spelling) spelling,
#include "frontend/exc/syntax/Tokens.def"
#undef TOKEN
  };
  return spellings.at(static_cast<size_t>(kind));
}

Symbols::Symbols() : words(256) {
  for (const char *word : {"", "_", "id", "some", "succ", "pred", "fst", "snd", "inl", "inr",
                           "dist", "tag", "untag", "lookup", "update"})
    intern(word);
  for (auto kind = TokenKind::KwType; kind <= TokenKind::KwReturn;
       kind = static_cast<TokenKind>(static_cast<int>(kind) + 1))
    intern(spelling(kind), kind);
  for (const char *word : {"for", "match", "import"})
    intern(word, TokenKind::Reserved);
}

} // namespace excc
