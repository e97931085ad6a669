#include "tools/excc/Failure.h"

#include "support/Error.h"
#include "tools/io/InputFile.h"
#include "tools/io/IoError.h"
#include "tools/io/OutputFile.h"

#include <cstdlib>

namespace excc {
namespace {

bool wantsColour() {
  const llvm::StringRef terminal = std::getenv("TERM");
  return OutputFile::errors().is_displayed() && llvm::StringRef(std::getenv("NO_COLOR")).empty() &&
         !terminal.empty() && terminal != "dumb";
}

void writeDiagnostic(Json &json, const Diagnostic &diagnostic) {
  json.object([&] {
    json.attribute("file", jsonText(diagnostic.file));
    json.attribute("line", diagnostic.line);
    json.attribute("column", diagnostic.column);
    json.attribute("message", jsonText(diagnostic.message));
    if (diagnostic.notes.empty())
      return;
    json.attributeArray("notes", [&] {
      for (const Diagnostic &note : diagnostic.notes)
        writeDiagnostic(json, note);
    });
  });
}

} // namespace

Failure::Failure(std::string message, std::string note) : diagnostics(1) {
  diagnostics.front().message = std::move(message);
  if (note.empty())
    return;
  Diagnostic &added = diagnostics.front().notes.emplace_back();
  added.severity = Severity::Note;
  added.message = std::move(note);
}

Failure failureOfInput(const std::string &path, std::string message) {
  Failure failure(std::move(message));
  failure.diagnostics.front().file = inputName(path);
  return failure;
}

Failure currentFailureOf(const std::string &path) {
  try {
    throw;
  } catch (const Failure &failure) {
    return failure;
  } catch (const IoError &error) {
    return Failure(error.what());
  } catch (const LimitExceeded &error) {
    return failureOfInput(path, error.what());
  } catch (const std::bad_alloc &) {
    return failureOfInput(path, "out of memory");
  } catch (const std::exception &error) {
    return failureOfInput(path, std::string("internal error: ") + error.what());
  }
}

std::string didYouMean(llvm::StringRef suggestion) {
  return suggestion.empty() ? "" : "; did you mean '" + suggestion.str() + "'?";
}

void printDiagnostics(llvm::ArrayRef<Diagnostic> diagnostics) {
  OutputFile &out = OutputFile::errors();
  for (Diagnostic diagnostic : diagnostics) {
    if (diagnostic.file.empty())
      diagnostic.file = "excc";
    for (Diagnostic &note : diagnostic.notes)
      if (note.file.empty())
        note.file = "excc";
    render(out, diagnostic, wantsColour());
  }
  out.flush();
}

void writeDiagnostics(Json &json, llvm::ArrayRef<Diagnostic> diagnostics) {
  for (const Severity severity : {Severity::Error, Severity::Warning}) {
    auto chosen = llvm::make_filter_range(
        diagnostics, [&](const Diagnostic &each) { return each.severity == severity; });
    if (chosen.empty())
      continue;
    json.attributeArray(severity == Severity::Error ? "errors" : "warnings", [&] {
      for (const Diagnostic &diagnostic : chosen)
        writeDiagnostic(json, diagnostic);
    });
  }
}

} // namespace excc
