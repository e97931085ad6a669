#include "tools/excc/Invocation.h"

#include "frontend/exc/Frontend.h"
#include "frontend/exc/Reporter.h"
#include "support/Limits.h"
#include "tools/io/InputFile.h"
#include "tools/io/Overwrite.h"

namespace excc {

static const std::string &checkedOutput(const Options &options) {
  const bool rewrites = options.command->rewritesInput && !options.has(JsonFlag);
  requireReplaceable("-o", options.output, rewrites ? Content::RewrittenInput : Content::Other,
                     options.inputs());
  return options.output;
}

Invocation::Invocation(const Options &options, PassTimes &times)
    : options(options), times(times), output(checkedOutput(options)) {
  if (!options.has(CertFlag))
    return;
  requireReplaceable("--cert", options.certificate, Content::Other, options.inputs());
  if (isSameOutput(options.certificate, options.output))
    throw Failure("'--cert' and '-o' name the same file");
  if (options.certificate == "-" && options.output == "-")
    throw Failure("the certificate and the result cannot both go to standard output; add '-o OUT'");
  certificateFile.emplace(options.certificate);
}

std::string Invocation::fileName() const {
  return options.operands.empty() ? "" : inputName(options.operands[current]);
}

Module Invocation::load(size_t operand, Context &into) {
  current = operand;
  source.reset();
  bytes = times.measure("read",
                        [&] { return readInput(options.operands[operand], limits::fileBytes); });
  ParseResult result = times.measure("parse", [&] {
    return parseModule(into, fileName(), bytes, options.jobs, options.has(ExplainFlag));
  });
  if (!result.module)
    throw Failure(std::move(result.diagnostics));
  report(result.diagnostics);
  return std::move(*result.module);
}

void Invocation::report(llvm::ArrayRef<Diagnostic> more) {
  printDiagnostics(more);
  llvm::append_range(diagnostics, more);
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
  report(diagnosticAt(line, Severity::Warning, message));
}

void Invocation::writeJson(llvm::function_ref<void(Json &)> attributes) {
  llvm::raw_string_ostream stream(jsonResult);
  stream.SetBuffered();
  writeJsonObject(stream, [&](Json &json) {
    attributes(json);
    writeDiagnostics(json, diagnostics);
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
