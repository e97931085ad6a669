#include "tools/excc/diff/ScriptFile.h"

#include "frontend/exc/Unicode.h"
#include "frontend/js/Limits.h"
#include "support/Error.h"
#include "tools/excc/Failure.h"
#include "tools/io/InputFile.h"

#include "llvm/ADT/StringExtras.h"

namespace excc {

static unsigned utf16Units(char32_t code) { return code > 0xFFFF ? 2 : 1; }

ScriptFile::ScriptFile(const std::string &path) {
  source.name = jsonText(inputName(path));
  try {
    source.text = readInput(path, js::limits::fileBytes);
  } catch (const LimitExceeded &error) {
    throw Failure(std::vector{errorAt(0, 0, error.what())});
  }
  if (const std::string_view mark = "\xEF\xBB\xBF"; source.text.starts_with(mark))
    source.text.erase(0, mark.size());

  const llvm::StringRef text = source.text;
  uint32_t column = 1;
  for (size_t at = 0; at < text.size();) {
    const auto [code, bytes, valid] = unicode::decode(text.substr(at));
    if (!valid) {
      const std::string byte = llvm::utohexstr(text.bytes_begin()[at]);
      throw Failure(std::vector{errorAt(
          lineStarts.size(), column, "byte 0x" + byte + " is not UTF-8; save the file as UTF-8")});
    }
    at += bytes;
    column += utf16Units(code);
    if (code == '\n' || code == 0x2028 || code == 0x2029 ||
        (code == '\r' && text.substr(at, 1) != "\n")) {
      lineStarts.push_back(at);
      column = 1;
    }
  }
}

size_t ScriptFile::advance(size_t offset, size_t units) const {
  const llvm::StringRef text = source.text;
  for (size_t passed = 0; passed < units && offset < text.size();) {
    const unicode::Character next = unicode::decode(text.substr(offset));
    offset += next.bytes;
    passed += utf16Units(next.code);
  }
  return offset;
}

size_t ScriptFile::offsetOf(uint32_t line, uint32_t column) const {
  const size_t start = lineStarts[std::clamp<size_t>(line, 1, lineStarts.size()) - 1];
  return advance(start, std::max(column, 1U) - 1);
}

size_t ScriptFile::endOf(const js::Place &place) const {
  return advance(offsetOf(place.line, place.column), place.end - place.start);
}

std::string ScriptFile::describe(uint32_t line, uint32_t column) const {
  const std::string name = printable(source.name);
  return line == 0 ? name : name + ":" + std::to_string(line) + ":" + std::to_string(column);
}

Diagnostic ScriptFile::errorAt(uint32_t line, uint32_t column, const std::string &message) const {
  Diagnostic diagnostic;
  diagnostic.file = source.name;
  diagnostic.line = line;
  diagnostic.column = column;
  diagnostic.message = printable(message);
  if (line == 0)
    return diagnostic;

  // A minified line is shown only around the place.
  constexpr uint32_t around = 50;
  const llvm::StringRef text = source.text;
  const size_t start = offsetOf(line, column > around ? column - around : 1);
  const size_t mark = offsetOf(line, column);
  const size_t end = std::min(advance(mark, around), text.find_first_of("\r\n", mark));
  diagnostic.sourceLine = jsonText(text.slice(start, mark));
  diagnostic.markOffset = diagnostic.sourceLine.size();
  diagnostic.markLength = 1;
  diagnostic.sourceLine += jsonText(text.slice(mark, end));
  return diagnostic;
}

std::string printable(llvm::StringRef text) {
  std::string result;
  while (!text.empty()) {
    const unicode::Character next = unicode::decode(text);
    if (unicode::isInvisible(next.code))
      result += "<" + unicode::codeName(next.code) + ">";
    else
      unicode::append(result, next.code);
    text = text.drop_front(next.bytes);
  }
  return result;
}

} // namespace excc
