#include "frontend/exc/Source.h"

#include "frontend/exc/Unicode.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Endian.h"

#include <algorithm>
#include <array>

namespace excc {
namespace {

struct WideEncoding {
  std::string_view mark;
  size_t unitBytes;
  bool bigEndian;
};
constexpr std::array<WideEncoding, 4> wideEncodings = {{{{"\xFF\xFE\0\0", 4}, 4, false},
                                                        {{"\0\0\xFE\xFF", 4}, 4, true},
                                                        {"\xFF\xFE", 2, false},
                                                        {"\xFE\xFF", 2, true}}};

bool endsLine(char32_t code) {
  return code == '\r' || code == 0x85 || code == 0x2028 || code == 0x2029;
}

bool isClean(llvm::StringRef bytes) {
  constexpr uint64_t highBits = 0x8080808080808080;
  if (bytes.contains('\r'))
    return false;
  for (size_t at = 0; at < bytes.size();) {
    if (const llvm::StringRef block = bytes.substr(at, 8);
        block.size() == 8 && (llvm::support::endian::read64le(block.data()) & highBits) == 0) {
      at += block.size();
      continue;
    }
    const unicode::Character next = unicode::decode(bytes.substr(at));
    if (!next.valid || endsLine(next.code))
      return false;
    at += next.bytes;
  }
  return true;
}

/// A program starts with ASCII, so in UTF-16 every other byte of its start is zero.
bool isUnmarkedUtf16(llvm::StringRef bytes, bool bigEndian) {
  const size_t high = bigEndian ? 0 : 1;
  return bytes.size() >= 4 && !bytes[high] && !bytes[high + 2] && bytes[1 - high] &&
         bytes[3 - high];
}

/// Western text has high bytes one by one, and other scripts have them in runs.
std::string legacyMessage(llvm::StringRef rest) {
  const unsigned char byte = rest.bytes_begin()[0];
  std::string message = "byte 0x" + llvm::utohexstr(byte) +
                        " is not UTF-8: the file seems to be in a legacy encoding such as ";
  if (rest.size() > 2 && llvm::none_of(rest.substr(1, 2), [](char c) { return llvm::isASCII(c); }))
    return message + "Windows-1251, GBK, Shift JIS or EUC-KR; save the file as UTF-8";
  message += "Windows-1252 or Latin-1";
  if (byte > 0xA0 && !unicode::isInvisible(byte)) {
    message += ", where it is '";
    unicode::append(message, byte);
    message += "'";
  }
  return message + "; save the file as UTF-8";
}

} // namespace

Source::Source(llvm::StringRef bytes) {
  const auto *wide = std::find_if(wideEncodings.begin(), wideEncodings.end(),
                                  [&](const auto &each) { return bytes.consume_front(each.mark); });
  if (wide != wideEncodings.end())
    decodeWide(bytes, wide->unitBytes, wide->bigEndian);
  else if (isUnmarkedUtf16(bytes, false) || isUnmarkedUtf16(bytes, true))
    decodeWide(bytes, 2, isUnmarkedUtf16(bytes, true));
  else
    decodeUtf8(bytes);
  for (size_t end = decoded.find('\n'); end != llvm::StringRef::npos;
       end = decoded.find('\n', end + 1))
    lineStarts.push_back(static_cast<Offset>(end + 1));
}

uint32_t Source::lineOf(Offset offset) const {
  return static_cast<uint32_t>(std::upper_bound(lineStarts.begin(), lineStarts.end(), offset) -
                               lineStarts.begin());
}

void Source::decodeUtf8(llvm::StringRef bytes) {
  bytes.consume_front("\xEF\xBB\xBF");
  if (isClean(bytes)) {
    decoded = bytes;
    return;
  }
  storage.reserve(bytes.size());
  while (!bytes.empty()) {
    const unicode::Character next = unicode::decode(bytes);
    if (next.valid)
      append(next.code);
    else
      appendUndecodable(firstProblem ? "" : legacyMessage(bytes));
    bytes = bytes.drop_front(next.bytes);
  }
  decoded = storage;
}

void Source::decodeWide(llvm::StringRef bytes, size_t unitBytes, bool bigEndian) {
  const std::string encoding = unitBytes == 2 ? "UTF-16" : "UTF-32";
  auto peek = [&] {
    char32_t unit = 0;
    for (size_t i = 0; i < unitBytes; ++i)
      unit = unit << 8 | bytes.bytes_begin()[bigEndian ? i : unitBytes - 1 - i];
    return unit;
  };
  while (bytes.size() >= unitBytes) {
    char32_t code = peek();
    bytes = bytes.drop_front(unitBytes);
    if (unitBytes == 2 && code >> 10 == 0x36 && bytes.size() >= 2 && peek() >> 10 == 0x37) {
      code = 0x10000 + ((code & 0x3FF) << 10 | (peek() & 0x3FF));
      bytes = bytes.drop_front(2);
    }
    if (code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF))
      appendUndecodable("the file is in " + encoding + ", where 0x" + llvm::utohexstr(code) +
                        " is not a character");
    else
      append(code);
  }
  if (!bytes.empty())
    appendUndecodable("the file is in " + encoding + ", but ends in the middle of a character");
  decoded = storage;
}

void Source::append(char32_t code) {
  if (endsLine(code))
    storage += '\n';
  else if (code >= 0x80)
    unicode::append(storage, code);
  else if (code != '\n' || !afterCarriageReturn)
    storage += static_cast<char>(code);
  afterCarriageReturn = code == '\r';
}

void Source::appendUndecodable(const std::string &message) {
  if (!firstProblem)
    firstProblem = Problem{static_cast<Offset>(storage.size()), message};
  append(unicode::replacement);
}

} // namespace excc
