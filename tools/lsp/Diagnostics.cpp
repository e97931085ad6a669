#include "tools/lsp/Diagnostics.h"

#include "llvm/ADT/StringExtras.h"

namespace excc::lsp {
namespace {

enum class Level : uint8_t { Error = 1, Warning, Information };

json::Object diagnostic(const Document &document, Span span, Level level,
                        const std::string &message, json::Array related = {}) {
  json::Object result{{"range", document.positions.range(span)},
                      {"severity", static_cast<int>(level)},
                      {"source", "excc"},
                      {"message", message}};
  if (!related.empty())
    result["relatedInformation"] = std::move(related);
  return result;
}

json::Object remark(const Document &document, Span span, const std::string &message) {
  return json::Object{{"location", document.location(span)}, {"message", message}};
}

Span markOf(const Document &document, const Diagnostic &found) {
  if (found.line == 0)
    return {};
  const Offset begin = document.positions.offsetOf(found.line, found.column);
  return {begin, begin + found.markLength};
}

json::Array traceOf(const Document &document, Span check, const Counterexample &counterexample) {
  json::Array trace;
  for (const Counterexample::Side &side : counterexample.sides) {
    // What has no line of its own stays at the step before it.
    Span place = check;
    unsigned count = 0;
    for (const Counterexample::Step &step : side.steps) {
      if (step.line != 0)
        place = document.positions.trimmedLine(step.line);
      trace.push_back(remark(document, place,
                             side.name + (step.line != 0 ? ", step " + llvm::utostr(++count) : "") +
                                 ": " + step.text +
                                 (step.isFirstDifference ? " (first difference)" : "")));
    }
    trace.push_back(remark(document, place, side.name + " => " + side.outcome));
  }
  return trace;
}

} // namespace

json::Array frontEndDiagnostics(const Document &document) {
  json::Array all;
  for (const Diagnostic &found : document.parsed.diagnostics) {
    json::Array notes;
    for (const Diagnostic &note : found.notes)
      notes.push_back(remark(document, markOf(document, note), note.message));
    all.push_back(diagnostic(document, markOf(document, found),
                             found.severity == Severity::Error ? Level::Error : Level::Warning,
                             found.message, std::move(notes)));
  }
  return all;
}

std::vector<Span> checkSpans(Document &document) {
  std::vector<Span> spans;
  for (const Declaration *declaration : document.declarations)
    if (declaration->keyword == TokenKind::KwCheck)
      spans.push_back({declaration->start, document.tokenAt(declaration->nameOffset).end});
  return spans;
}

json::Object verdictDiagnostic(const Document &document, Span check, const Verdict &verdict) {
  std::string message = spelling(verdict.kind).str();
  if (const auto &counterexample = verdict.counterexample) {
    // Editors show the first line beside the code. Not all of them show related locations.
    message += ": " + counterexample->difference + "\n" + counterexample->text();
    return diagnostic(document, check, Level::Error, llvm::StringRef(message).rtrim().str(),
                      traceOf(document, check, *counterexample));
  }
  if (!verdict.reason.empty())
    message += ": " + verdict.reason;
  for (const std::string &fact : verdict.trusts)
    message += "\n  trusts: " + fact;
  return diagnostic(document, check,
                    verdict.kind == Verdict::Proved ? Level::Information : Level::Warning, message);
}

json::Object errorDiagnostic(const Document &document, uint32_t line, const std::string &message) {
  return diagnostic(document, line == 0 ? Span{} : document.positions.trimmedLine(line),
                    Level::Error, message);
}

} // namespace excc::lsp
