#include "passes/axioms/theory/Axioms.h"
#include "tools/excc/Invocation.h"
#include "tools/io/IoError.h"
#include "tools/io/Process.h"

#include <cerrno>

namespace excc {
namespace {

ExitStatus describeProgram(const Options &options) {
  OutputFile out("-");
  std::string text = "excc " EXCC_VERSION "\n";
  if (options.has(HelpFlag)) {
    text.clear();
    llvm::raw_string_ostream stream(text);
    printHelp(stream, options.command);
  }
  if (options.has(JsonFlag)) {
    writeJsonObject(out, [&](Json &json) {
      json.attribute("version", EXCC_VERSION);
      if (options.has(HelpFlag))
        json.attribute("help", text);
    });
  } else {
    out << text;
  }
  out.commit();
  return ExitStatus::Done;
}

ExitStatus execute(const Options &options, PassTimes &times) {
  if (options.has(HelpFlag) || options.has(VersionFlag))
    return describeProgram(options);
  Invocation invocation(options, times);
  try {
    const ExitStatus status = options.command->run(invocation);
    invocation.commit();
    return status;
  } catch (const NoModel &error) {
    invocation.fail(error.line, error.what());
  }
}

ErrorReport describeLackOfMemory(const Options &options) {
  ErrorReport report;
  const Failure failure =
      failureOfInput(options.inputs().size() == 1 ? options.inputs()[0] : "", "out of memory");
  const std::string &file = failure.diagnostics.front().file;
  report.errors = (file.empty() ? "excc" : file) + ": error: out of memory\n";
  llvm::raw_string_ostream out(report.output);
  if (options.has(JsonFlag))
    writeJsonObject(out, [&](Json &json) { writeDiagnostics(json, failure.diagnostics); });
  return report;
}

/// The exception that is being handled, as diagnostics.
Failure currentFailure(const Options &options) {
  try {
    throw;
  } catch (const IoError &error) {
    // A reader that has seen enough, such as `head`, wants no complaint.
    const bool quiet = error.code == EPIPE && options.output == "-" && options.files.empty();
    return quiet ? Failure(std::vector<Diagnostic>()) : Failure(error.what());
  } catch (...) {
    return currentFailureOf(options.operands.empty() ? "" : options.operands.front());
  }
}

/// The JSON goes to standard output even with `-o`, since a failure leaves that file alone.
void report(const Failure &failure, bool asJson) {
  printDiagnostics(failure.diagnostics);
  if (!asJson || failure.diagnostics.empty())
    return;
  OutputFile out("-");
  writeJsonObject(out, [&](Json &json) { writeDiagnostics(json, failure.diagnostics); });
}

ExitStatus runProgram(llvm::ArrayRef<const char *> arguments) {
  if (arguments.empty()) {
    printHelp(OutputFile::errors(), nullptr);
    return ExitStatus::Error;
  }
  PassTimes times;
  Options options;
  ExitStatus status = ExitStatus::Error;
  try {
    options = parseOptions(arguments);
    setOutOfMemoryReport(describeLackOfMemory(options));
    status = execute(options, times);
  } catch (...) {
    report(currentFailure(options), asksForJson(arguments));
  }
  if (options.has(TimePassesFlag))
    times.print(OutputFile::errors());
  return status;
}

} // namespace
} // namespace excc

int main(int argc, const char **argv) {
  excc::prepareProcess();
  try {
    return static_cast<int>(excc::runProgram({argv + 1, argv + argc}));
  } catch (...) {
    // Even the error could not be reported.
    return static_cast<int>(excc::ExitStatus::Error);
  }
}
