#include "kernel/CertificateEncoding.h"

#include "llvm/Support/ConvertUTF.h"

#include <array>
#include <optional>

namespace excc::certificate {
namespace {

constexpr llvm::StringLiteral byteOrderMark = "\xEF\xBB\xBF";

struct WideForm {
  size_t unitBytes;
  bool isBigEndian;

  /// Zero past the end.
  uint32_t unit(llvm::StringRef bytes, size_t index) const {
    uint32_t value = 0;
    for (size_t place = 0; place < unitBytes && (index + 1) * unitBytes <= bytes.size(); ++place)
      value |= uint32_t{bytes.bytes_begin()[index * unitBytes + place]}
               << 8 * (isBigEndian ? unitBytes - 1 - place : place);
    return value;
  }
};

/// A certificate starts with `e`, or with a mark before that.
std::optional<WideForm> wideFormOf(llvm::StringRef bytes) {
  for (const WideForm form : {WideForm{4, false}, {4, true}, {2, false}, {2, true}})
    if (const uint32_t first = form.unit(bytes, 0); first == 'e' || first == 0xFEFF)
      return form;
  return std::nullopt;
}

/// What is not a character is replaced, so the checksum tells of it.
std::string toUtf8(llvm::StringRef bytes, WideForm form) {
  std::string text;
  for (size_t index = 0; index < bytes.size() / form.unitBytes; ++index) {
    uint32_t code = form.unit(bytes, index);
    if (form.unitBytes == 2 && code >> 10 == 0xD800 >> 10 &&
        form.unit(bytes, index + 1) >> 10 == 0xDC00 >> 10)
      code = 0x10000 + ((code & 0x3FF) << 10) + (form.unit(bytes, ++index) & 0x3FF);
    std::array<char, UNI_MAX_UTF8_BYTES_PER_CODE_POINT> encoded{};
    if (char *end = encoded.data(); llvm::ConvertCodePointToUTF8(code, end))
      text.append(encoded.data(), end);
    else
      text += "\xEF\xBF\xBD";
  }
  return text;
}

/// A CR ends a line only before an LF, or in a text that has no LF.
std::string withLineFeeds(llvm::StringRef text) {
  const char lineEnd = text.contains('\n') ? '\n' : '\r';
  std::string result;
  result.reserve(text.size() + 1);
  while (!text.empty()) {
    const auto [line, rest] = text.split(lineEnd);
    result += line.rtrim(" \t\r");
    result += '\n';
    text = rest;
  }
  return result;
}

} // namespace

llvm::StringRef asWritten(llvm::StringRef bytes, std::string &storage) {
  if (const std::optional<WideForm> form = wideFormOf(bytes))
    bytes = storage = toUtf8(bytes, *form);
  bytes.consume_front(byteOrderMark);
  // DOS ends a file with Ctrl-Z.
  const llvm::StringRef text = bytes.rtrim(" \t\r\n\x1A");
  // What pads lines with blanks pads the first too, which spares a search of a long text.
  const llvm::StringRef firstLine = text.split('\n').first;
  if (!text.contains('\r') && firstLine == firstLine.rtrim() &&
      bytes.substr(text.size(), 1) == "\n")
    return bytes.take_front(text.size() + 1);
  return storage = withLineFeeds(text);
}

} // namespace excc::certificate
