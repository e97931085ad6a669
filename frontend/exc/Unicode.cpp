#include "frontend/exc/Unicode.h"

#include "frontend/exc/Frontend.h"

#include "llvm/ADT/StringExtras.h"

#include <array>
#include <cstdlib>
#include <utf8proc.h>

namespace excc::unicode {
namespace {

utf8proc_category_t category(char32_t code) {
  return utf8proc_category(static_cast<utf8proc_int32_t>(code));
}

bool within(char32_t code, char32_t first, char32_t last) { return first <= code && code <= last; }

// utf8proc has general categories only. UAX #31 derives XID from them with these exceptions.
bool isExcludedLetter(char32_t code) {
  return code == 0x037A || code == 0x2E2F || within(code, 0xFC5E, 0xFC63) ||
         within(code, 0xFDFA, 0xFDFB) || (within(code, 0xFE70, 0xFE7E) && code % 2 == 0);
}

bool isOtherStart(char32_t code) {
  return within(code, 0x1885, 0x1886) || code == 0x2118 || code == 0x212E;
}

bool isOtherContinue(char32_t code) {
  return code == 0x00B7 || code == 0x0387 || code == 0x0E33 || code == 0x0EB3 ||
         within(code, 0x1369, 0x1371) || code == 0x19DA || within(code, 0xFF9E, 0xFF9F);
}

/// NFC or NFD. Text that is not UTF-8 stays as it is.
std::string normalise(llvm::StringRef text, utf8proc_option_t form) {
  utf8proc_uint8_t *bytes = nullptr;
  const utf8proc_ssize_t count =
      utf8proc_map(text.bytes_begin(), static_cast<utf8proc_ssize_t>(text.size()), &bytes,
                   static_cast<utf8proc_option_t>(UTF8PROC_STABLE | form));
  if (count == UTF8PROC_ERROR_NOMEM)
    throw std::bad_alloc();
  if (count < 0)
    return text.str();
  std::string result(bytes, bytes + count);
  std::free(bytes);
  return result;
}

} // namespace

Character decode(llvm::StringRef text) {
  utf8proc_int32_t code = 0;
  const utf8proc_ssize_t bytes =
      utf8proc_iterate(text.bytes_begin(), static_cast<utf8proc_ssize_t>(text.size()), &code);
  if (bytes <= 0)
    return {replacement, 1, false};
  return {static_cast<char32_t>(code), static_cast<uint32_t>(bytes), true};
}

void append(std::string &text, char32_t code) {
  std::array<utf8proc_uint8_t, 4> bytes{};
  const auto count = utf8proc_encode_char(static_cast<utf8proc_int32_t>(code), bytes.data());
  text.append(bytes.begin(), bytes.begin() + count);
}

bool startsName(char32_t code) {
  const utf8proc_category_t kind = category(code);
  if ((kind >= UTF8PROC_CATEGORY_LU && kind <= UTF8PROC_CATEGORY_LO) ||
      kind == UTF8PROC_CATEGORY_NL)
    return !isExcludedLetter(code) && !isOtherContinue(code);
  return isOtherStart(code);
}

bool isCombining(char32_t code) {
  return category(code) == UTF8PROC_CATEGORY_MN || category(code) == UTF8PROC_CATEGORY_MC;
}

bool continuesName(char32_t code) {
  return startsName(code) || isCombining(code) || category(code) == UTF8PROC_CATEGORY_ND ||
         category(code) == UTF8PROC_CATEGORY_PC || isOtherContinue(code);
}

bool isSpace(char32_t code) {
  // Joining files leaves byte-order marks between them.
  return category(code) == UTF8PROC_CATEGORY_ZS || code == 0xFEFF;
}

bool isInvisible(char32_t code) {
  const utf8proc_category_t kind = category(code);
  return kind == UTF8PROC_CATEGORY_CC || kind == UTF8PROC_CATEGORY_CF ||
         kind == UTF8PROC_CATEGORY_CN;
}

unsigned width(char32_t code) {
  return static_cast<unsigned>(utf8proc_charwidth(static_cast<utf8proc_int32_t>(code)));
}

std::string codeName(char32_t code) {
  const std::string digits = llvm::utohexstr(code);
  return "U+" + std::string(digits.size() < 4 ? 4 - digits.size() : 0, '0') + digits;
}

} // namespace excc::unicode

std::string excc::normaliseName(llvm::StringRef name) {
  // utf8proc 2.8 drops U+11A7 after a Hangul syllable. It combines with nothing, so the
  // pieces between can be composed one by one.
  constexpr llvm::StringLiteral dropped = "\u11A7";
  llvm::SmallVector<llvm::StringRef, 1> pieces;
  name.split(pieces, dropped);
  std::vector<std::string> composed;
  for (const llvm::StringRef piece : pieces)
    composed.push_back(unicode::normalise(piece, UTF8PROC_COMPOSE));
  std::string result = llvm::join(composed, dropped);

  // Two names taken for one would change a program's meaning, so composition is not trusted.
  std::string decomposed = unicode::normalise(name, UTF8PROC_DECOMPOSE);
  return unicode::normalise(result, UTF8PROC_DECOMPOSE) == decomposed ? result : decomposed;
}
