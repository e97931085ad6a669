#include "kernel/CertificateNames.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"

#include <array>
#include <utf8proc.h>

namespace excc::certificate {
namespace {

using Code = utf8proc_int32_t;

struct Range {
  Code first;
  Code last;
};

/// Controls, line separators, and marks that reorder or hide text.
constexpr std::array<Range, 8> controls = {{{0x00, 0x1F},
                                            {0x7F, 0x9F},
                                            {0x61C, 0x61C},
                                            {0x200B, 0x200B},
                                            {0x200E, 0x200F},
                                            {0x2028, 0x202E},
                                            {0x2060, 0x206F},
                                            {0xFEFF, 0xFEFF}}};

/// Blocks of spaces, punctuation, operators and private use, with the gaps that Unicode may yet
/// fill.
// clang-format off
constexpr std::array<Range, 29> notInNames = {{
    {0xA0, 0xA9}, {0xAB, 0xB4}, {0xB6, 0xB6}, {0xB8, 0xB9}, {0xBB, 0xBF}, {0xD7, 0xD7},
    {0xF7, 0xF7}, {0x37E, 0x37E}, {0x1680, 0x1680}, {0x180E, 0x180E}, {0x2000, 0x200A},
    {0x2010, 0x203E}, {0x2041, 0x2053}, {0x2055, 0x205F}, {0x2190, 0x2BFF}, {0x2E00, 0x2E7F},
    {0x3000, 0x3004}, {0x3008, 0x3020}, {0xE000, 0xF8FF}, {0xFE10, 0xFE19}, {0xFE50, 0xFE6F},
    {0xFF00, 0xFF0F}, {0xFF1A, 0xFF20}, {0xFF3B, 0xFF3E}, {0xFF5B, 0xFF64}, {0xFFE0, 0xFFFF},
    {0x1F000, 0x1FAFF}, {0xE0000, 0xE00FF}, {0xF0000, 0x10FFFF}}};
// clang-format on

/// What UAX #31 lets start or continue an identifier in spite of its category.
constexpr std::array<Range, 3> otherStarts = {
    {{0x1885, 0x1886}, {0x2118, 0x2118}, {0x212E, 0x212E}}};
constexpr std::array<Range, 5> otherContinuations = {
    {{0xB7, 0xB7}, {0x387, 0x387}, {0x1369, 0x1371}, {0x19DA, 0x19DA}, {0x30FB, 0x30FB}}};

bool isAmong(Code code, llvm::ArrayRef<Range> ranges) {
  return llvm::any_of(ranges,
                      [&](Range range) { return range.first <= code && code <= range.last; });
}

/// Whether `text` is UTF-8, and `accepts` each character with its bytes.
bool allCharacters(llvm::StringRef text, llvm::function_ref<bool(Code, llvm::StringRef)> accepts) {
  while (!text.empty()) {
    Code code = 0;
    const utf8proc_ssize_t bytes =
        utf8proc_iterate(text.bytes_begin(), static_cast<utf8proc_ssize_t>(text.size()), &code);
    if (bytes <= 0 || !accepts(code, text.take_front(bytes)))
      return false;
    text = text.drop_front(bytes);
  }
  return true;
}

/// A few of these are letters or marks, such as the Hangul fillers and the variation selectors, so
/// a source file can have them in its names.
bool isInvisible(Code code) {
  constexpr Code blankBraille = 0x2800;
  const utf8proc_property_t &property = *utf8proc_get_property(code);
  return code > 0x7F && (property.ignorable || property.category == UTF8PROC_CATEGORY_CF ||
                         property.category == UTF8PROC_CATEGORY_ZS || code == blankBraille);
}

/// By its general category. One that this utf8proc does not know may be a newer letter.
bool fitsInName(Code code, bool isFirst) {
  if (code <= 0x7F) {
    const auto c = static_cast<char>(code);
    return llvm::isAlpha(c) || c == '_' || (!isFirst && (llvm::isDigit(c) || c == '\''));
  }
  if (isAmong(code, controls) || isAmong(code, notInNames))
    return false;
  if (isAmong(code, otherStarts) || (!isFirst && isAmong(code, otherContinuations)))
    return true;
  switch (utf8proc_category(code)) {
  case UTF8PROC_CATEGORY_CN:
  case UTF8PROC_CATEGORY_LU:
  case UTF8PROC_CATEGORY_LL:
  case UTF8PROC_CATEGORY_LT:
  case UTF8PROC_CATEGORY_LM:
  case UTF8PROC_CATEGORY_LO:
  case UTF8PROC_CATEGORY_NL:
    return true;
  case UTF8PROC_CATEGORY_MN:
  case UTF8PROC_CATEGORY_MC:
  case UTF8PROC_CATEGORY_ND:
  case UTF8PROC_CATEGORY_PC:
    return !isFirst;
  default:
    return false;
  }
}

bool isIdentifier(llvm::StringRef name) {
  return !name.empty() && allCharacters(name, [&](Code code, llvm::StringRef bytes) {
    return fitsInName(code, bytes.begin() == name.begin());
  });
}

std::string escaped(llvm::StringRef text, bool (*needsEscape)(Code)) {
  std::string result;
  allCharacters(text, [&](Code code, llvm::StringRef bytes) {
    result += needsEscape(code) ? "\\u{" + llvm::utohexstr(code) + "}" : bytes.str();
    return true;
  });
  return result;
}

bool isReserved(llvm::StringRef name, NameSpace space) {
  static const llvm::StringSet<> keywords = {
      "type",   "exception", "location", "op",       "def",   "fn",      "axiom",   "check",
      "throws", "reads",     "writes",   "let",      "true",  "false",   "throw",   "rethrow",
      "return", "if",        "else",     "try",      "catch", "finally", "var",     "while",
      "for",    "loop",      "break",    "continue", "match", "import",  "extends", "_"};
  static const llvm::StringSet<> types = {"Empty", "Unit", "Bool", "Nat", "Foreign"};
  static const llvm::StringSet<> terms = {"id",  "some", "succ", "pred", "fst",
                                          "snd", "inl",  "inr",  "dist"};
  return keywords.contains(name) || (space == NameSpace::Type && types.contains(name)) ||
         (space == NameSpace::Exception && name == "Foreign") ||
         (space == NameSpace::Term && terms.contains(name));
}

} // namespace

bool isDeclarable(llvm::StringRef name, NameSpace space) {
  return isIdentifier(name) && !isReserved(name, space);
}

bool isPlainText(llvm::StringRef text) {
  return allCharacters(text, [](Code code, llvm::StringRef) { return !isAmong(code, controls); });
}

std::string withInvisibleEscaped(std::string text) {
  return llvm::isASCII(text) ? std::move(text) : escaped(text, isInvisible);
}

std::string withNonAsciiEscaped(llvm::StringRef text) {
  return escaped(text, [](Code code) { return code > 0x7F; });
}

} // namespace excc::certificate
