#include "passes/export/html/Page.h"

#include "passes/export/html/Layout.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Base64.h"
#include "llvm/Support/ConvertUTF.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/JSON.h"
#include "llvm/Support/SHA256.h"

#include <map>
#include <set>

namespace excc::html {
namespace {

constexpr std::string_view styleSheet =
#include "page.css.inc"
    ;
constexpr std::string_view pageScript =
#include "page.js.inc"
    ;

/// A longer function is shown only around its steps.
constexpr size_t longestListing = 60;
constexpr size_t linesAroundStep = 2;
constexpr uint32_t deepestIndent = 12;

/// Controls, and the characters that reorder the text around them.
bool isHidden(char32_t code) {
  return (code < 0x20 && code != '\t') || (code >= 0x7F && code <= 0x9F) ||
         (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
}

/// Every piece of the user's text goes through this.
std::string escaped(llvm::StringRef bytes) {
  const std::string text = llvm::json::isUTF8(bytes) ? bytes.str() : llvm::json::fixUTF8(bytes);
  std::string result;
  llvm::raw_string_ostream out(result);
  const llvm::UTF8 *end = llvm::StringRef(text).bytes_end();
  for (const llvm::UTF8 *next = llvm::StringRef(text).bytes_begin(); next != end;) {
    const llvm::UTF8 *start = next;
    llvm::UTF32 code = 0;
    llvm::convertUTF8Sequence(&next, end, &code, llvm::strictConversion);
    if (isHidden(code))
      out << llvm::format("&lt;U+%04X&gt;", code);
    else
      llvm::printHTMLEscaped(llvm::toStringRef(llvm::ArrayRef<uint8_t>(start, next)), out);
  }
  return result;
}

/// Writes one run of a refutation: its source with the steps' numbers on it, and then the steps.
class RunWriter {
public:
  RunWriter(llvm::raw_ostream &out, const Run &run, const SourceText &source,
            llvm::ArrayRef<Line> lines, std::string id)
      : out(out), run(run), source(source), lines(lines), id(std::move(id)) {
    for (size_t step = 0; step < run.steps.size(); ++step)
      if (run.steps[step].offset && !lines.empty())
        stepsOnLine[lineAt(*run.steps[step].offset)].push_back(step);
  }

  void write() {
    out << "<div class=\"run\">\n<h3>" << escaped(run.name) << " <small>" << escaped(source.name)
        << "</small></h3>\n<div class=\"source\" tabindex=\"0\">\n";
    writeListing();
    out << "</div>\n<ol class=\"steps\">\n";
    for (size_t step = 0; step < run.steps.size(); ++step)
      writeStep(step);
    out << "</ol>\n</div>\n";
  }

private:
  size_t lineAt(size_t offset) const {
    const auto *after =
        llvm::partition_point(lines, [&](const Line &line) { return line.start <= offset; });
    return std::max<size_t>(after - lines.begin(), 1) - 1;
  }

  std::set<size_t> shownLines() const {
    std::set<size_t> shown;
    if (lines.empty())
      return shown;
    auto show = [&](size_t first, size_t last) {
      for (size_t line = first; line <= last && line < lines.size(); ++line)
        shown.insert(line);
    };
    const size_t first = lineAt(run.start);
    const size_t last = lineAt(std::max(run.end, run.start + 1) - 1);
    const bool isWhole = last - first < longestListing;
    show(first, isWhole ? last : first + linesAroundStep);
    for (const auto &[line, steps] : stepsOnLine)
      if (!isWhole || line < first || line > last)
        show(line - std::min(line, linesAroundStep), line + linesAroundStep);
    return shown;
  }

  void writeListing() {
    const std::set<size_t> shown = shownLines();
    uint32_t shallowest = UINT32_MAX;
    for (const size_t line : shown)
      shallowest = std::min(shallowest, lines[line].depth);
    for (const size_t line : shown) {
      const bool followsOn = line > 0 && shown.contains(line - 1);
      if (!followsOn && line != *shown.begin())
        out << "<div class=\"line gap\"><span class=\"number\">⋮</span></div>\n";
      writeLine(line, std::min(lines[line].depth - shallowest, deepestIndent), followsOn);
    }
  }

  void writeLine(size_t index, uint32_t indent, bool followsOn) {
    const Line &line = lines[index];
    std::vector<size_t> steps =
        stepsOnLine.contains(index) ? stepsOnLine[index] : decltype(steps)();
    llvm::stable_sort(steps, [&](size_t one, size_t other) {
      return run.steps[one].offset < run.steps[other].offset;
    });
    const bool parts =
        llvm::any_of(steps, [&](size_t step) { return run.steps[step].isFirstDifference; });
    out << "<div class=\"line" << (parts ? " first" : "") << "\"><span class=\"number\">";
    if (!line.isContinued || !followsOn)
      out << line.number;
    out << "</span><code>";
    out.indent(2 * indent);
    const llvm::StringRef text = source.text;
    size_t written = line.start;
    for (const size_t step : steps) {
      const size_t mark =
          source.isJavaScript ? std::clamp(*run.steps[step].offset, written, line.end) : line.end;
      out << escaped(text.slice(std::exchange(written, mark), mark));
      out << "<a class=\"mark" << (run.steps[step].isFirstDifference ? " first" : "") << "\" id=\""
          << id << "-mark" << step + 1 << "\" href=\"#" << id << "-step" << step + 1
          << "\" title=\"" << escaped(run.steps[step].text) << "\">" << step + 1 << "</a>";
    }
    out << escaped(text.slice(written, line.end)) << "</code></div>\n";
  }

  void writeStep(size_t index) {
    const Step &step = run.steps[index];
    out << "<li id=\"" << id << "-step" << index + 1 << '"'
        << (step.isFirstDifference ? " class=\"first\">" : ">");
    if (step.offset && !lines.empty())
      out << "<a class=\"mark\" href=\"#" << id << "-mark" << index + 1 << "\" title=\"line "
          << lines[lineAt(*step.offset)].number << "\">" << index + 1 << "</a>";
    else
      out << "<span class=\"mark\">" << index + 1 << "</span>";
    out << "<code>" << escaped(step.text) << "</code>"
        << (step.isFirstDifference ? "<strong>first difference</strong>" : "") << "</li>\n";
  }

  llvm::raw_ostream &out;
  const Run &run;
  const SourceText &source;
  llvm::ArrayRef<Line> lines;
  std::string id;
  std::map<size_t, std::vector<size_t>> stepsOnLine;
};

/// The policy lets the page's own style and script run, and nothing else run or load.
void writeHead(llvm::raw_ostream &out, const Page &page) {
  auto hash = [](llvm::StringRef text) {
    return "'sha256-" + llvm::encodeBase64(llvm::SHA256::hash(llvm::arrayRefFromStringRef(text))) +
           "'";
  };
  out << "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
      << "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src "
      << hash(styleSheet) << "; script-src " << hash(pageScript) << "\">\n"
      << "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      << "<title>excc: " << escaped(page.title) << "</title>\n<style>" << styleSheet
      << "</style>\n</head>\n";
}

/// Refuted, unknown, and then proved.
void writeTable(llvm::raw_ostream &out, const Page &page, bool isFolded) {
  out << (isFolded ? "<details>" : "<details open>") << "<summary>" << escaped(page.summary)
      << "</summary>\n<table>\n<thead><tr><th>name</th><th>verdict</th><th>place</th>"
      << "<th>details</th></tr></thead>\n<tbody>\n";
  for (const Verdict::Kind kind : {Verdict::Refuted, Verdict::Unknown, Verdict::Proved})
    for (size_t index = 0; index < page.rows.size(); ++index) {
      const Row &row = page.rows[index];
      if (row.verdict != kind)
        continue;
      out << "<tr><td><code>" << escaped(row.name) << "</code></td><td class=\"" << spelling(kind)
          << "\">" << spelling(kind) << "</td><td>" << escaped(row.place) << "</td><td>";
      if (row.refutation)
        out << "<a href=\"#r" << index + 1 << "\">see the two runs</a>";
      out << escaped(row.detail) << "</td></tr>\n";
    }
  out << "</tbody>\n</table>\n</details>\n";
}

} // namespace

void writePage(llvm::raw_ostream &out, const Page &page) {
  const bool hasRuns = llvm::any_of(page.rows, [](const Row &row) { return row.refutation; });
  writeHead(out, page);
  out << "<body>\n<h1>" << escaped(page.title) << "</h1>\n";
  constexpr size_t longestOpenTable = 30;
  writeTable(out, page, hasRuns && page.rows.size() > longestOpenTable);

  std::map<size_t, std::vector<Line>> layouts;
  for (size_t index = 0; index < page.rows.size(); ++index) {
    const Row &row = page.rows[index];
    if (!row.refutation)
      continue;
    const std::string id = "r" + std::to_string(index + 1);
    out << "<section id=\"" << id << "\">\n<h2><code>" << escaped(row.name)
        << "</code> <span class=\"refuted\">refuted</span></h2>\n";
    for (const std::string &given : row.refutation->givens)
      out << "<p>" << escaped(given) << "</p>\n";
    out << "<p class=\"difference\">" << escaped(row.refutation->difference) << "</p>\n"
        << "<div class=\"runs\">\n";
    char side = 'a';
    for (const Run &run : row.refutation->runs) {
      const SourceText &source = page.sources[run.source];
      if (!layouts.contains(run.source))
        layouts[run.source] = layOut(source);
      RunWriter(out, run, source, layouts[run.source], id + side++).write();
    }
    out << "</div>\n</section>\n";
  }
  out << "<script>" << pageScript << "</script>\n</body>\n</html>\n";
}

} // namespace excc::html
