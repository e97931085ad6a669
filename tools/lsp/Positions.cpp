#include "tools/lsp/Positions.h"

#include "frontend/exc/Unicode.h"

#include <algorithm>

namespace excc::lsp {

static uint32_t utf16Length(llvm::StringRef text) {
  uint32_t units = 0;
  for (const char byte : text)
    if (!unicode::isContinuationByte(byte))
      units += static_cast<unsigned char>(byte) >= 0xF0 ? 2 : 1;
  return units;
}

Positions::Positions(llvm::StringRef text, const Source &source) : source(source) {
  Position position{0, text.consume_front("\xEF\xBB\xBF") ? 1U : 0U};
  latest = {0, position};
  for (uint32_t line = 1, last = source.lineOf(source.text().size()); line <= last; ++line) {
    starts.push_back(position);
    const llvm::StringRef content = textOfLine(line);
    text = text.substr(content.size());
    if (text.empty() || text.consume_front("\r\n") || text.consume_front("\r") ||
        text.consume_front("\n")) {
      position = {position.line + 1, 0};
    } else {
      position.character += utf16Length(content) + 1;
      text = text.drop_front(unicode::decode(text).bytes);
    }
  }
}

llvm::StringRef Positions::textOfLine(uint32_t line) const {
  return source.text().substr(source.startOfLine(line)).split('\n').first;
}

Position Positions::at(Offset offset) const {
  const uint32_t line = source.lineOf(offset);
  auto &[known, position] = latest;
  if (source.lineOf(known) != line)
    latest = {source.startOfLine(line), starts[line - 1]};
  position.character += utf16Length(source.text().slice(known, offset));
  position.character -= utf16Length(source.text().slice(offset, known));
  known = offset;
  return position;
}

Offset Positions::offsetOf(Position position) const {
  const auto after = std::upper_bound(starts.begin(), starts.end(), position);
  if (after == starts.begin())
    return 0;
  const auto line = static_cast<uint32_t>(after - starts.begin());
  const llvm::StringRef text = textOfLine(line);
  size_t bytes = 0;
  for (Position reached = after[-1]; bytes < text.size() && reached < position;) {
    const uint32_t size = unicode::decode(text.substr(bytes)).bytes;
    reached.character += utf16Length(text.substr(bytes, size));
    bytes += size;
  }
  return source.startOfLine(line) + static_cast<Offset>(bytes);
}

Offset Positions::offsetOf(uint32_t line, uint32_t column) const {
  const llvm::StringRef text = textOfLine(line);
  size_t bytes = 0;
  for (; column > 1 && bytes < text.size(); --column)
    bytes += unicode::decode(text.substr(bytes)).bytes;
  return source.startOfLine(line) + static_cast<Offset>(bytes);
}

Span Positions::trimmedLine(uint32_t line) const {
  const llvm::StringRef text = textOfLine(line).trim();
  const auto begin = static_cast<Offset>(text.data() - source.text().data());
  return {begin, begin + static_cast<Offset>(text.size())};
}

json::Object Positions::range(Span span) const {
  auto point = [&](Offset offset) {
    const Position position = at(offset);
    return json::Object{{"line", position.line}, {"character", position.character}};
  };
  return json::Object{{"start", point(span.begin)}, {"end", point(span.end)}};
}

} // namespace excc::lsp
