#include "frontend/exc/Reporter.h"

#include "frontend/exc/Unicode.h"

#include "llvm/ADT/STLExtras.h"

namespace excc {
namespace {

constexpr size_t maxErrors = 50;
constexpr size_t maxWarnings = 50;
/// A longer line is cut to about this many bytes around the place.
constexpr size_t windowBytes = 240;
constexpr size_t quotedBytes = 80;

/// The last character boundary of `text` that is not after `at`.
size_t boundary(llvm::StringRef text, size_t at) {
  at = std::min(at, text.size());
  while (at > 0 && at < text.size() && unicode::isContinuationByte(text[at]))
    --at;
  return at;
}

size_t wordLength(llvm::StringRef text) {
  size_t length = 0;
  while (length < text.size()) {
    const unicode::Character next = unicode::decode(text.substr(length));
    if (!unicode::continuesName(next.code) && next.code != '\'')
      return length != 0 ? length : next.bytes;
    length += next.bytes;
  }
  return length;
}

} // namespace

std::string quote(llvm::StringRef text) {
  const size_t shown = boundary(text, quotedBytes);
  return "'" + text.take_front(shown).str() + (shown < text.size() ? "...'" : "'");
}

Diagnostic Reporter::make(Severity severity, Offset offset, const llvm::Twine &message) const {
  Diagnostic result;
  result.severity = severity;
  result.file = fileName;
  result.message = message.str();
  result.line = source.lineOf(offset);

  const Offset start = source.startOfLine(result.line);
  const llvm::StringRef line = source.text().slice(start, source.text().find('\n', offset));
  const size_t at = offset - start;
  result.column = 1 + static_cast<uint32_t>(at) -
                  llvm::count_if(line.take_front(at), unicode::isContinuationByte);

  const bool isLong = line.size() > windowBytes;
  const size_t from = isLong && at > windowBytes / 4 ? boundary(line, at - windowBytes / 4) : 0;
  const size_t to = isLong ? boundary(line, at + windowBytes / 4) : line.size();
  result.sourceLine = (from != 0 ? "..." : "") + line.slice(from, at).str();
  result.markOffset = static_cast<uint32_t>(result.sourceLine.size());
  result.markLength = static_cast<uint32_t>(wordLength(line.slice(at, to)));
  result.sourceLine += line.slice(at, to).str() + (to != line.size() ? "..." : "");
  return result;
}

void Reporter::error(Offset offset, const llvm::Twine &message) {
  if (++errorCount > maxErrors)
    throw TooManyErrors();
  diagnostics.push_back(make(Severity::Error, offset, message));
}

void Reporter::warning(Offset offset, const llvm::Twine &message) {
  if (++warningCount <= maxWarnings)
    diagnostics.push_back(make(Severity::Warning, offset, message));
}

void Reporter::note(Offset offset, const llvm::Twine &message) {
  diagnostics.back().notes.push_back(make(Severity::Note, offset, message));
}

std::vector<Diagnostic> Reporter::take() {
  llvm::stable_sort(diagnostics, [](const Diagnostic &a, const Diagnostic &b) {
    return std::tie(a.line, a.column) < std::tie(b.line, b.column);
  });
  auto closeWith = [&](Severity severity, const std::string &message) {
    Diagnostic &last = diagnostics.emplace_back();
    last.severity = severity;
    last.file = fileName;
    last.message = message;
  };
  if (warningCount > maxWarnings)
    closeWith(Severity::Warning, std::to_string(warningCount - maxWarnings) + " more not shown");
  if (errorCount > maxErrors)
    closeWith(Severity::Error, "too many errors; stopped after " + std::to_string(maxErrors));
  return std::move(diagnostics);
}

} // namespace excc
