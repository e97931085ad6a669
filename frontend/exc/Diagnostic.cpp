#include "frontend/exc/Diagnostic.h"

#include "frontend/exc/Unicode.h"

#include <algorithm>

namespace excc {
namespace {

constexpr unsigned tabStop = 8;

struct Style {
  const char *label;
  const char *colour;
};

Style styleOf(Severity severity) {
  if (severity == Severity::Error)
    return {"error: ", "\033[1;31m"};
  if (severity == Severity::Warning)
    return {"warning: ", "\033[1;35m"};
  return {"note: ", "\033[1;36m"};
}

/// Shows text as a terminal will, counting the cells that it takes.
struct Cells {
  std::string text;
  unsigned count = 0;

  unsigned add(llvm::StringRef rest) {
    while (!rest.empty()) {
      const unicode::Character next = unicode::decode(rest);
      rest = rest.drop_front(next.bytes);
      if (next.code == '\t') {
        addAscii(std::string(tabStop - count % tabStop, ' '));
      } else if (unicode::isInvisible(next.code)) {
        addAscii("<" + unicode::codeName(next.code) + ">");
      } else {
        unicode::append(text, next.code);
        count += unicode::width(next.code);
      }
    }
    return count;
  }

  void addAscii(const std::string &ascii) {
    text += ascii;
    count += static_cast<unsigned>(ascii.size());
  }
};

} // namespace

void render(llvm::raw_ostream &out, const Diagnostic &diagnostic, bool colour) {
  auto paint = [&](const char *escape) { return colour ? escape : ""; };
  const char *plain = paint("\033[0m");
  const char *bold = paint("\033[1m");
  const Style style = styleOf(diagnostic.severity);

  out << bold << diagnostic.file;
  if (diagnostic.line != 0)
    out << ':' << diagnostic.line << ':' << diagnostic.column;
  out << (diagnostic.file.empty() ? "" : ": ") << paint(style.colour) << style.label << plain
      << bold << diagnostic.message << plain << '\n';

  if (diagnostic.line != 0) {
    const llvm::StringRef line = diagnostic.sourceLine;
    Cells cells;
    const unsigned start = cells.add(line.take_front(diagnostic.markOffset));
    const unsigned end = cells.add(line.substr(diagnostic.markOffset, diagnostic.markLength));
    cells.add(line.substr(diagnostic.markOffset + diagnostic.markLength));
    out << cells.text << '\n';
    out.indent(start) << paint("\033[1;32m") << '^'
                      << std::string(std::max(end - start, 1U) - 1, '~') << plain << '\n';
  }
  for (const Diagnostic &note : diagnostic.notes)
    render(out, note, colour);
}

} // namespace excc
