#pragma once

#include "llvm/ADT/StringRef.h"

#include <cstdint>
#include <string>

namespace excc::unicode {

constexpr char32_t replacement = 0xFFFD;

struct Character {
  char32_t code;
  uint32_t bytes;
  bool valid;
};

/// The first character of a non-empty text. A byte that is not UTF-8 reads as `replacement`.
Character decode(llvm::StringRef text);
void append(std::string &text, char32_t code);
inline bool isContinuationByte(char byte) { return (byte & 0xC0) == 0x80; }

/// XID_Start and XID_Continue.
bool startsName(char32_t code);
bool continuesName(char32_t code);
bool isCombining(char32_t code);
bool isSpace(char32_t code);
/// Controls and formatting characters, which a terminal must not be given.
bool isInvisible(char32_t code);
/// In terminal cells.
unsigned width(char32_t code);
/// `U+00E9`
std::string codeName(char32_t code);

} // namespace excc::unicode
