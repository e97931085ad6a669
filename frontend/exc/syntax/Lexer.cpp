#include "frontend/exc/syntax/Lexer.h"

#include "frontend/exc/Frontend.h"
#include "frontend/exc/Unicode.h"

#include "llvm/ADT/StringExtras.h"

#include <array>

namespace excc {
namespace {

using enum TokenKind;

constexpr std::array<bool, 256> asciiWordBytes = [] {
  std::array<bool, 256> table{};
  for (size_t c = 0; c < table.size(); ++c)
    table[c] = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') ||
               c == '_' || c == '\'';
  return table;
}();

bool isAsciiWordByte(char byte) { return asciiWordBytes[static_cast<unsigned char>(byte)]; }

bool mayPrecedeLabel(TokenKind kind) {
  return kind == KwAxiom || kind == KwCheck || kind == LeftBrace || kind == RightBrace ||
         kind == Semicolon;
}

bool hasTooManyMarks(llvm::StringRef word) {
  for (uint32_t run = 0; !word.empty();) {
    const unicode::Character next = unicode::decode(word);
    run = unicode::isCombining(next.code) ? run + 1 : 0;
    if (run > Lexer::maxCombiningMarks)
      return true;
    word = word.drop_front(next.bytes);
  }
  return false;
}

TokenKind mathematicalSymbol(char32_t code) {
  switch (code) {
  case U'∘':
    return Dot;
  case U'≡':
    return Strong;
  case U'∼':
    return Weak;
  case U'→':
    return Arrow;
  case U'×':
    return Star;
  case U'⟨':
    return Less;
  case U'⟩':
    return Greater;
  default:
    return Invalid;
  }
}

} // namespace

Lexeme Lexer::next() {
  Lexeme token = scan();
  if (token.is(LeftParen)) {
    extendToSection(token);
  } else if (token.is(Name)) {
    if (mayPrecedeLabel(previous) && at(position) != '(' && lookAhead().is(Colon))
      token.kind = Label;
  } else if (token.is(RightBrace) && previous != BlockEnd) {
    token.kind = BlockEnd;
    position = token.offset;
  } else if (token.is(KwReturn)) {
    const Lexeme after = lookAhead();
    if (after.isOneOf(Semicolon, RightBrace, RightParen, Comma) ||
        (after.isBinary() && !after.is(Minus)))
      token.kind = BareReturn;
  }
  previous = token.kind;
  return token;
}

void Lexer::extendToSection(Lexeme &parenthesis) {
  if (isAsciiWordByte(at(position)) || at(position) == '(')
    return;
  Lexer ahead = *this;
  const Lexeme inside = ahead.scan();
  if (!inside.isArithmetic() || !ahead.scan().is(RightParen))
    return;
  position = ahead.position;
  parenthesis.kind = Section;
  parenthesis.length = static_cast<uint32_t>(position - parenthesis.offset);
  parenthesis.data = static_cast<uint32_t>(inside.arithmetic());
}

void Lexer::skipTrivia() {
  while (position < source.size()) {
    const char byte = source[position];
    if (byte == ' ' || (byte >= '\t' && byte <= '\r')) {
      ++position;
    } else if (byte == '/' && at(position + 1) == '/') {
      position = std::min(source.find('\n', position), source.size());
    } else if (byte == '/' && at(position + 1) == '*') {
      const size_t end = source.find("*/", position + 2);
      if (end == llvm::StringRef::npos)
        return;
      position = end + 2;
    } else if (llvm::isASCII(byte)) {
      return;
    } else {
      const unicode::Character next = unicode::decode(source.substr(position));
      if (!unicode::isSpace(next.code))
        return;
      position += next.bytes;
    }
  }
}

Lexeme Lexer::scan() {
  // Most tokens follow one space or none.
  position += at(position) == ' ' ? 1 : 0;
  if (const char next = at(position); next <= ' ' || next == '/' || !llvm::isASCII(next)) {
    skipTrivia();
    if (position == source.size())
      return take(End, 0);
  }
  const char byte = source[position];
  if (llvm::isDigit(byte))
    return number();
  if (isAsciiWordByte(byte) && byte != '\'')
    return word();
  return llvm::isASCII(byte) ? punctuation() : otherCharacter();
}

Lexeme Lexer::take(TokenKind kind, size_t length) {
  const Lexeme token{kind, static_cast<Offset>(position), static_cast<uint32_t>(length), 0};
  position += length;
  return token;
}

inline std::pair<size_t, bool> Lexer::endOfWord(size_t start) const {
  bool isAscii = true;
  for (size_t end = start;;) {
    while (isAsciiWordByte(at(end)))
      ++end;
    if (llvm::isASCII(at(end)))
      return {end, isAscii};
    const unicode::Character next = unicode::decode(source.substr(end));
    if (!unicode::continuesName(next.code))
      return {end, isAscii};
    end += next.bytes;
    isAscii = false;
  }
}

Lexeme Lexer::word() {
  auto [end, isAscii] = endOfWord(position);
  llvm::StringRef spelled = source.slice(position, end);
  if (at(end) == '-' && (spelled == "try" || spelled == "catch") &&
      source.slice(end, endOfWord(end + 1).first) == "-core")
    spelled = source.slice(position, endOfWord(end + 1).first);
  if (!isAscii && hasTooManyMarks(spelled))
    return take(Invalid, spelled.size());
  const Symbols::Word found =
      isAscii ? symbols->internWord(spelled) : symbols->intern(normaliseName(spelled));
  Lexeme token = take(found.kind, spelled.size());
  token.data = found.symbol;
  return token;
}

Lexeme Lexer::number() {
  const llvm::StringRef spelled = source.slice(position, endOfWord(position).first);
  return take(llvm::all_of(spelled, llvm::isDigit) ? Number : Invalid, spelled.size());
}

Lexeme Lexer::punctuation() {
  const char second = at(position + 1);
  auto either = [&](char wanted, TokenKind longer, TokenKind shorter) {
    return second == wanted ? take(longer, 2) : take(shorter, 1);
  };
  switch (source[position]) {
  case '.':
    return take(Dot, 1);
  case '(':
    return take(LeftParen, 1);
  case ')':
    return take(RightParen, 1);
  case '[':
    return take(LeftBracket, 1);
  case ']':
    return take(RightBracket, 1);
  case '{':
    return take(LeftBrace, 1);
  case '}':
    return take(RightBrace, 1);
  case ',':
    return take(Comma, 1);
  case ':':
    return take(Colon, 1);
  case ';':
    return take(Semicolon, 1);
  case '^':
    return take(Caret, 1);
  case '~':
    return take(Weak, 1);
  case '+':
    return take(Plus, 1);
  case '*':
    return take(Star, 1);
  case '%':
    return take(Percent, 1);
  case '/': // A comment here is one that is never closed.
    return second == '*' ? take(Invalid, source.size() - position) : take(Slash, 1);
  case '-':
    return either('>', Arrow, Minus);
  case '!':
    return either('=', NotEqual, Not);
  case '&':
    return either('&', And, Invalid);
  case '|':
    return either('|', Or, Bar);
  case '<':
    return either('=', LessOrEqual, Less);
  case '>': // `<f, g>=== h` closes a pair.
    return at(position + 2) == '=' ? take(Greater, 1) : either('=', GreaterOrEqual, Greater);
  case '=':
    return second == '=' && at(position + 2) == '=' ? take(Strong, 3) : either('=', Equal, Assign);
  default:
    return take(Invalid, 1);
  }
}

Lexeme Lexer::otherCharacter() {
  const unicode::Character next = unicode::decode(source.substr(position));
  return unicode::startsName(next.code) ? word() : take(mathematicalSymbol(next.code), next.bytes);
}

} // namespace excc
