#include "tools/excc/Invocation.h"

#include "frontend/exc/Frontend.h"
#include "frontend/exc/Reporter.h"
#include "support/Limits.h"
#include "tools/io/InputFile.h"

#include "llvm/Support/FileSystem.h"

namespace excc {

static bool isSameFile(const std::string &one, const std::string &other) {
  namespace fs = llvm::sys::fs;
  if (one == "-" || other == "-")
    return false;
  return fs::exists(one) ? fs::is_regular_file(one) && fs::equivalent(one, other) : one == other;
}

Invocation::Invocation(const Options &options, PassTimes &times)
    : options(options), times(times), output(options.output) {
  if (!options.has(CertFlag))
    return;
  if (!options.operands.empty() && isSameFile(options.certificate, options.operands.front()))
    throw Failure("the certificate would overwrite the input '" + options.certificate + "'");
  if (isSameFile(options.certificate, options.output))
    throw Failure("'--cert' and '-o' name the same file");
  if (options.certificate == "-" && options.output == "-")
    throw Failure("the certificate and the result cannot both go to standard output; add '-o OUT'");
  certificateFile.emplace(options.certificate);
}

std::string Invocation::fileName() const {
  return options.operands.empty() ? "" : inputName(options.operands.front());
}

Module Invocation::load() {
  bytes =
      times.measure("read", [&] { return readInput(options.operands.front(), limits::fileBytes); });
  ParseResult result =
      times.measure("parse", [&] { return parseModule(context, fileName(), bytes, options.jobs); });
  if (!result.module)
    throw Failure(std::move(result.diagnostics));
  warnings = std::move(result.diagnostics);
  printDiagnostics(warnings);
  return std::move(*result.module);
}

Diagnostic Invocation::diagnosticAt(uint32_t line, Severity severity,
                                    const std::string &message) const {
  Diagnostic diagnostic;
  if (line == 0) {
    diagnostic.file = fileName();
    diagnostic.message = message;
  } else {
    if (!source)
      source.emplace(bytes);
    Reporter reporter(fileName(), *source);
    reporter.error(source->text().find_first_not_of(" \t", source->startOfLine(line)), message);
    diagnostic = reporter.take().front();
  }
  diagnostic.severity = severity;
  return diagnostic;
}

void Invocation::fail(uint32_t line, const std::string &message) const {
  throw Failure(std::vector{diagnosticAt(line, Severity::Error, message)});
}

void Invocation::warn(uint32_t line, const std::string &message) {
  warnings.push_back(diagnosticAt(line, Severity::Warning, message));
  printDiagnostics(warnings.back());
}

void Invocation::writeJson(llvm::function_ref<void(Json &)> attributes) {
  llvm::raw_string_ostream stream(jsonResult);
  stream.SetBuffered();
  writeJsonObject(stream, [&](Json &json) {
    attributes(json);
    writeDiagnostics(json, warnings);
  });
  stream.flush();
}

void Invocation::commit() {
  // Find out that a write fails before any file is replaced, or any JSON is printed.
  if (certificateFile)
    certificateFile->publish();
  output << jsonResult;
  output.publish();
  if (certificateFile)
    certificateFile->commit();
  output.commit();
}

} // namespace excc
