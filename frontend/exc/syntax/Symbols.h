#pragma once

#include "llvm/ADT/StringMap.h"
#include "llvm/Support/Allocator.h"

#include <array>
#include <utility>
#include <vector>

namespace excc {

enum class TokenKind : uint8_t {
#define TOKEN(number, kind, spelling) kind = (number),
#include "frontend/exc/syntax/Tokens.def"
#undef TOKEN
};

/// Empty for a token with no fixed text.
llvm::StringRef spelling(TokenKind kind);

/// A word, numbered. Equal words, after NFC, are equal symbols.
using Symbol = uint32_t;

namespace symbols {
/// The words that have a meaning without being keywords, and so a fixed number.
enum : Symbol {
  None,
  Wildcard,
  Id,
  Some,
  Succ,
  Pred,
  Fst,
  Snd,
  Inl,
  Inr,
  Dist,
  Tag,
  Untag,
  Lookup,
  Update,
};
inline bool isBuiltinTerm(Symbol symbol) { return symbol >= Id && symbol <= Update; }
/// These four take `[name]`, and a file may declare terms of the same names.
inline bool takesName(Symbol symbol) { return symbol >= Tag && symbol <= Update; }
} // namespace symbols

class Symbols {
public:
  struct Word {
    Symbol symbol;
    TokenKind kind;
  };

  Symbols();

  Word intern(llvm::StringRef text, TokenKind kind = TokenKind::Name) {
    auto [entry, isNew] = words.try_emplace(text, Word{size(), kind});
    if (isNew)
      texts.push_back(entry->getKey());
    return entry->second;
  }
  /// The same for a word with no zero byte. Most are short and recent, and are found unhashed.
  Word internWord(llvm::StringRef text) {
    if (text.size() > sizeof(uint64_t))
      return intern(text);
    uint64_t bytes = 0;
    for (const unsigned char byte : text.bytes())
      bytes = bytes << 8 | byte;
    auto &[known, word] = recent[bytes * 0x9E3779B97F4A7C15 >> 56];
    if (std::exchange(known, bytes) != bytes)
      word = intern(text);
    return word;
  }
  llvm::StringRef text(Symbol symbol) const { return texts[symbol]; }
  Symbol size() const { return static_cast<Symbol>(texts.size()); }

private:
  llvm::StringMap<Word, llvm::BumpPtrAllocator> words;
  std::vector<llvm::StringRef> texts;
  std::array<std::pair<uint64_t, Word>, 256> recent{};
};

} // namespace excc
