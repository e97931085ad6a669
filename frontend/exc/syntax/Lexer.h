#pragma once

#include "frontend/exc/Source.h"
#include "frontend/exc/syntax/Symbols.h"
#include "ir/Arithmetic.h"

namespace excc {

struct Lexeme {
  TokenKind kind = TokenKind::End;
  Offset offset = 0;
  uint32_t length = 0;
  /// The Symbol of a word; the Operator of a Section.
  uint32_t data = 0;

  bool is(TokenKind other) const { return kind == other; }
  template <class... Kinds> bool isOneOf(Kinds... kinds) const { return (is(kinds) || ...); }
  bool isKeyword() const { return kind <= TokenKind::Reserved; }
  bool startsDeclaration() const { return kind <= TokenKind::KwCheck; }
  bool isArithmetic() const { return kind >= TokenKind::Plus && kind < TokenKind::And; }
  bool isBinary() const { return kind >= TokenKind::Plus && kind <= TokenKind::Or; }
  Operator arithmetic() const {
    return static_cast<Operator>(static_cast<int>(kind) - static_cast<int>(TokenKind::Plus));
  }
  Offset end() const { return offset + length; }
};

/// Splits valid UTF-8 into tokens. It also settles the few choices that take two tokens to make
/// (Label, Section, BareReturn, BlockEnd), so that the grammar is LL(1). A copy looks ahead.
class Lexer {
public:
  Lexer(llvm::StringRef text, Symbols &symbols, Offset start = 0)
      : source(text), symbols(&symbols), position(start) {}

  Lexeme next();
  llvm::StringRef text(const Lexeme &token) const {
    return source.substr(token.offset, token.length);
  }

  /// Normalising costs the square of this.
  static constexpr uint32_t maxCombiningMarks = 100;

private:
  Lexeme scan();
  Lexeme lookAhead() const { return Lexer(*this).scan(); }
  void skipTrivia();
  Lexeme take(TokenKind kind, size_t length);
  Lexeme word();
  Lexeme number();
  Lexeme punctuation();
  Lexeme otherCharacter();
  void extendToSection(Lexeme &parenthesis);
  /// The end of the word that starts at `start`, and whether all of it is ASCII.
  std::pair<size_t, bool> endOfWord(size_t start) const;
  char at(size_t index) const { return index < source.size() ? source[index] : '\0'; }

  llvm::StringRef source;
  Symbols *symbols;
  size_t position;
  TokenKind previous = TokenKind::End;
};

} // namespace excc
