#include "passes/export/html/Layout.h"

#include "llvm/ADT/StringExtras.h"

namespace excc::html {
namespace {

/// A comma or a logical operator ends a line that has grown to this many bytes.
constexpr size_t comfortableWidth = 48;

bool isWordByte(char byte) {
  return llvm::isAlnum(byte) || byte == '_' || byte == '$' || !llvm::isASCII(byte);
}

bool startsWithWord(llvm::StringRef text, std::initializer_list<llvm::StringRef> words) {
  return llvm::is_contained(words, text.ltrim(' ').take_while(isWordByte));
}

/// People put spaces between tokens, and keep lines short.
bool looksMinified(llvm::StringRef line) {
  constexpr size_t longLine = 160;
  constexpr size_t bytesForEachSpace = 12;
  line = line.trim();
  return line.size() > longLine ||
         (line.size() > comfortableWidth && line.count(' ') * bytesForEachSpace < line.size());
}

/// Reads tokens well enough to find where statements end. A mistake costs only looks.
class LineBreaker {
public:
  LineBreaker(llvm::StringRef text, Line line, std::vector<Line> &lines)
      : text(text.take_front(line.end)), line(line), at(line.start), lines(lines) {}

  void run() {
    while (at < text.size())
      takeToken();
    breakHere();
  }

private:
  void breakHere() {
    if (!text.slice(line.start, at).trim().empty()) {
      line.end = at;
      lines.push_back(line);
      line.isContinued = true;
    }
    line.start = std::min(text.find_first_not_of(' ', at), text.size());
    line.depth = depth;
  }

  void breakIfLong() {
    if (at - line.start < comfortableWidth)
      return;
    breakHere();
    ++line.depth;
  }

  void skipQuoted(char quote) {
    for (bool inClass = false; at < text.size();) {
      const char byte = text[at++];
      if (byte == '\\')
        at = std::min(at + 1, text.size());
      else if (quote == '/' && (byte == '[' || byte == ']'))
        inClass = byte == '[';
      else if (byte == quote && !inClass)
        return;
    }
  }

  void takeSlash() {
    const llvm::StringRef rest = text.substr(at);
    if (rest.take_front() == "/")
      at = text.size();
    else if (rest.take_front() == "*")
      at = std::min(text.find("*/", at + 1), text.size() - 2) + 2;
    else if (!followsValue)
      skipQuoted('/');
  }

  void openBrace() {
    open.push_back('{');
    ++depth;
    if (text.substr(at, 1) != "}")
      breakHere();
  }

  void closeBrace() {
    depth -= depth > 0 ? 1 : 0;
    if (--at > line.start && text[at - 1] != '{')
      breakHere();
    if (at++ == line.start)
      line.depth = depth;
    const llvm::StringRef rest = text.substr(at);
    const bool goesOn = rest.take_front().find_first_of(",;)].(?:&|") == 0 ||
                        startsWithWord(rest, {"else", "catch", "finally", "while"});
    if (!goesOn)
      breakHere();
  }

  void takeToken() {
    const size_t start = at;
    const char byte = text[at++];
    if (byte == ' ')
      return;
    if (isWordByte(byte)) {
      at = start + text.substr(start).take_while(isWordByte).size();
      followsValue = !startsWithWord(text.substr(start), {"return", "typeof", "case", "throw"});
      return;
    }
    const llvm::StringRef closers = ")]}";
    if (closers.contains(byte) && !open.empty())
      open.pop_back();
    if (byte == '"' || byte == '\'' || byte == '`')
      skipQuoted(byte);
    else if (byte == '/')
      takeSlash();
    else if (byte == '(' || byte == '[')
      open.push_back(byte);
    else if (byte == '{')
      openBrace();
    else if (byte == '}')
      closeBrace();
    else if (byte == ';' && (open.empty() || open.back() == '{'))
      breakHere();
    else if (byte == ',' || ((byte == '&' || byte == '|') && start > 0 && text[start - 1] == byte))
      breakIfLong();
    followsValue = llvm::StringRef(")]\"'`").contains(byte);
  }

  llvm::StringRef text;
  Line line;
  size_t at;
  std::vector<Line> &lines;
  std::string open;
  uint32_t depth = 0;
  /// Whether a slash would divide, and not start a regular expression.
  bool followsValue = false;
};

/// The length of the line break at the start of `text`, or 0.
size_t breakLength(llvm::StringRef text) {
  for (const llvm::StringRef ending : {"\r\n", "\n", "\r", "\u2028", "\u2029"})
    if (text.take_front(ending.size()) == ending)
      return ending.size();
  return 0;
}

} // namespace

std::vector<Line> layOut(const SourceText &source) {
  const llvm::StringRef text = source.text;
  std::vector<Line> lines;
  uint32_t number = 0;
  for (size_t start = 0; start < text.size();) {
    size_t end = start;
    while (end < text.size() && breakLength(text.substr(end)) == 0)
      end = std::min(text.find_first_of("\r\n\xE2", end + 1), text.size());
    const Line line{start, end, ++number, false, 0};
    if (source.isJavaScript && looksMinified(text.slice(start, end)))
      LineBreaker(text, line, lines).run();
    else
      lines.push_back(line);
    start = end + breakLength(text.substr(end));
  }
  return lines;
}

} // namespace excc::html
