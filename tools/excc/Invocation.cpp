#include "tools/excc/Invocation.h"

#include "frontend/exc/Frontend.h"
#include "frontend/exc/Reporter.h"
#include "support/Limits.h"
#include "tools/excc/Command.h"
#include "tools/io/InputFile.h"
#include "tools/io/Overwrite.h"

namespace excc {

static const std::string &checkedOutput(const Options &options) {
  const bool rewrites = options.command->rewritesInput && !options.has(JsonFlag);
  const bool translates = options.emit == EmitFormat::Exc && !options.has(JsonFlag);
  const Content content = rewrites     ? Content::RewrittenInput
                          : translates ? Content::Exc
                                       : Content::Other;
  requireReplaceable("-o", options.output, content, options.inputs());
  return options.output;
}

static void requireApart(const std::string &flag, const std::string &path,
                         const std::string &otherFlag, const std::string &otherPath) {
  if (isSameOutput(path, otherPath))
    throw Failure("'" + flag + "' and '" + otherFlag + "' name the same file");
  if (path != "-" || otherPath != "-")
    return;
  if (otherFlag != "-o")
    throw Failure("'" + flag + "' and '" + otherFlag + "' cannot both go to standard output");
  const std::string what = flag == "--cert" ? "the certificate" : "'" + flag + "'";
  throw Failure(what + " and the result cannot both go to standard output; add '-o OUT'");
}

Invocation::Invocation(const Options &options, PassTimes &times)
    : options(options), times(times), output(checkedOutput(options)) {
  std::vector<std::pair<std::string, std::string>> earlier{{"-o", options.output}};
  for (const FlagInfo &info : allFlags()) {
    if (!options.files.contains(info.flag))
      continue;
    const std::string name = info.name.str();
    const std::string &path = options.files.at(info.flag);
    requireReplaceable(name, path, Content::Other, options.inputs());
    for (const auto &[otherName, otherPath] : earlier)
      requireApart(name, path, otherName, otherPath);
    earlier.emplace_back(name, path);
    files.try_emplace(info.flag, path);
  }
}

const Source &Invocation::decoded() const {
  if (!source)
    source.emplace(bytes);
  return *source;
}

std::string Invocation::fileName() const {
  return options.operands.empty() ? "" : inputName(options.operands[current]);
}

/// The commands that only print a file show no trace.
static SourceDetail detailFor(const Options &options) {
  if (options.has(ExplainFlag))
    return SourceDetail::Marks;
  const bool onlyPrints = options.command->rewritesInput && !options.has(VerifyFlag);
  return onlyPrints ? SourceDetail::None : SourceDetail::Lines;
}

Module Invocation::load(size_t operand, Context &into) {
  current = operand;
  source.reset();
  bytes = times.measure("read",
                        [&] { return readInput(options.operands[operand], limits::fileBytes); });
  ParseResult result = times.measure("parse", [&] {
    return parseModule(into, fileName(), bytes, options.jobs, detailFor(options));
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
    Reporter reporter(fileName(), decoded());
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
  for (auto &[flag, file] : files)
    file.publish();
  output << jsonResult;
  output.publish();
  for (auto &[flag, file] : files)
    file.commit();
  output.commit();
}

} // namespace excc
