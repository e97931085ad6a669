#include "kernel/CertificateFormat.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/Support/ConvertUTF.h"

#include <array>

namespace excc::certificate {
namespace {

struct Range {
  uint32_t first;
  uint32_t last;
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

/// Spaces, punctuation, operators and private use beyond ASCII. Listing what no identifier holds,
/// rather than what one may, keeps a certificate valid under every version of Unicode.
// clang-format off
constexpr std::array<Range, 29> notInNames = {{
    {0xA0, 0xA9}, {0xAB, 0xB4}, {0xB6, 0xB6}, {0xB8, 0xB9}, {0xBB, 0xBF}, {0xD7, 0xD7},
    {0xF7, 0xF7}, {0x37E, 0x37E}, {0x1680, 0x1680}, {0x180E, 0x180E}, {0x2000, 0x200A},
    {0x2010, 0x203E}, {0x2041, 0x2053}, {0x2055, 0x205F}, {0x2190, 0x2BFF}, {0x2E00, 0x2E7F},
    {0x3000, 0x3004}, {0x3008, 0x3020}, {0xE000, 0xF8FF}, {0xFE10, 0xFE19}, {0xFE50, 0xFE6F},
    {0xFF00, 0xFF0F}, {0xFF1A, 0xFF20}, {0xFF3B, 0xFF3E}, {0xFF5B, 0xFF64}, {0xFFE0, 0xFFFF},
    {0x1F000, 0x1FAFF}, {0xE0000, 0xE00FF}, {0xF0000, 0x10FFFF}}};
// clang-format on

/// Whether `text` is UTF-8 and has no character in `ranges`.
bool avoids(llvm::StringRef text, llvm::ArrayRef<Range> ranges) {
  for (const llvm::UTF8 *next = text.bytes_begin(); next != text.bytes_end();) {
    llvm::UTF32 code = 0;
    if (convertUTF8Sequence(&next, text.bytes_end(), &code, llvm::strictConversion) !=
            llvm::conversionOK ||
        llvm::any_of(ranges,
                     [&](Range range) { return range.first <= code && code <= range.last; }))
      return false;
  }
  return true;
}

bool isIdentifier(llvm::StringRef name) {
  auto fits = [](char c) { return !llvm::isASCII(c) || llvm::isAlnum(c) || c == '_' || c == '\''; };
  return !name.empty() && !llvm::isDigit(name.front()) && name.front() != '\'' &&
         llvm::all_of(name, fits) &&
         (llvm::isASCII(name) || (isPlainText(name) && avoids(name, notInNames)));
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

bool isDeclarable(llvm::StringRef name, NameSpace space) {
  return isIdentifier(name) && !isReserved(name, space);
}

bool isPlainText(llvm::StringRef text) { return avoids(text, controls); }

} // namespace excc::certificate
