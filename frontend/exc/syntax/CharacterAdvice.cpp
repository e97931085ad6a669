#include "frontend/exc/syntax/CharacterAdvice.h"

#include "frontend/exc/Reporter.h"
#include "frontend/exc/Unicode.h"
#include "frontend/exc/syntax/Lexer.h"

#include "llvm/ADT/StringExtras.h"

namespace excc {

static llvm::StringRef adviceForCharacter(char32_t code) {
  switch (code) {
  case '#':
    return "; a comment starts with '//'";
  case '&':
  case U'∧':
    return "; write '&&'";
  case '"':
  case '\'':
  case U'‘':
  case U'’':
  case U'“':
  case U'”':
    return "; there are no strings";
  case '?':
    return "; write 'if condition { ... } else { ... }'";
  case U'–':
  case U'—':
  case U'−':
  case U'‐':
  case U'‑':
    return "; write '-'";
  case U'≤':
    return "; write '<='";
  case U'≥':
    return "; write '>='";
  case U'≠':
    return "; write '!='";
  case U'·':
  case U'◦':
  case U'°':
  case U'○':
    return "; write '.' or '∘' to compose";
  case 0x2329:
  case 0x3008:
  case 0x232A:
  case 0x3009:
    return "; write a pair as '<f, g>'";
  case U'𝟘':
  case U'∅':
    return "; the empty type is written 'Empty'";
  case U'𝟙':
    return "; the type with one value is written 'Unit'";
  case U'𝟚':
    return "; the type with two values is written 'Bool'";
  case U'∨':
    return "; write '||'";
  case U'¬':
    return "; write '!'";
  case 0x037E:
    return "; write ';'";
  default:
    return "";
  }
}

std::string shiftedDigits(llvm::StringRef text, bool raised) {
  const std::u32string_view digits = raised ? U"⁰¹²³⁴⁵⁶⁷⁸⁹" : U"₀₁₂₃₄₅₆₇₈₉";
  constexpr size_t longest = 10;
  std::string plain;
  while (!text.empty() && plain.size() < longest) {
    const unicode::Character next = unicode::decode(text);
    const size_t digit = digits.find(next.code);
    if (digit == std::u32string_view::npos)
      break;
    plain += static_cast<char>('0' + digit);
    text = text.drop_front(next.bytes);
  }
  return plain;
}

std::string explainInvalid(llvm::StringRef text) {
  const unicode::Character first = unicode::decode(text);
  if (first.code == '/')
    return "this comment is never closed with '*/'";
  if (llvm::isDigit(text.front()))
    return quote(text) + " is not a number: only the digits 0 to 9 may be used";
  if (first.bytes < text.size())
    return "this name is past the limit of " + std::to_string(Lexer::maxCombiningMarks) +
           " combining marks in a row";
  if (first.code == 0)
    return "unexpected NUL byte: the file is not text, or is UTF-16 without a byte-order mark";
  if (!first.valid || unicode::isInvisible(first.code) || unicode::width(first.code) == 0)
    return "unexpected invisible character " + unicode::codeName(first.code);
  std::string message = "unexpected character " + quote(text);
  if (first.bytes > 1)
    message += " (" + unicode::codeName(first.code) + ")";
  constexpr char32_t fullWidthShift = 0xFEE0;
  if (first.code > fullWidthShift + ' ' && first.code <= fullWidthShift + '~')
    return message + "; write '" + static_cast<char>(first.code - fullWidthShift) + "'";
  return message + adviceForCharacter(first.code).str();
}

} // namespace excc
