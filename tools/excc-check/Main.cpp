// excc-check: replays a certificate in the kernel, and prints what it proves.
#include "kernel/CertificateFormat.h"
#include "kernel/CertificateReport.h"
#include "support/Error.h"
#include "tools/io/InputFile.h"
#include "tools/io/IoError.h"
#include "tools/io/Json.h"
#include "tools/io/OutputFile.h"
#include "tools/io/Overwrite.h"
#include "tools/io/Process.h"

#include <cerrno>
#include <chrono>
#include <cstdlib>

namespace excc {
namespace {

constexpr uint64_t certificateBytes = uint64_t{1} << 30;

constexpr llvm::StringLiteral help = R"(usage: excc-check [options] CERT

Replays a certificate written by 'excc prove', 'reduce' or 'verify' with --cert,
and prints each of its theorems with all that it rests on. CERT may be '-'.

options:
  --strict           reject a certificate with no theorem, or with a fact taken on trust
  --json             print one JSON object
  -o OUT             write the result to OUT
  --timeout SECONDS  give up after this long
  -h, --help         print this help
  --version          print the version

exit status:
  0  accepted
  1  rejected: damaged, not a proof of what it states, or resting on a false fact
  2  bad usage, an unreadable file, or a limit was reached
)";

enum ExitStatus : uint8_t { Accepted, Rejected, Error };

struct BadUsage : std::runtime_error {
  explicit BadUsage(const llvm::Twine &problem)
      : std::runtime_error((problem + "; see 'excc-check --help'").str()) {}
};

struct Options {
  std::optional<std::string> input;
  std::string output = "-";
  std::optional<double> seconds;
  bool strict = false;
  bool json = false;
  bool help = false;
  bool version = false;
};

double parseSeconds(llvm::StringRef text) {
  const std::string digits = text.str();
  char *end = nullptr;
  const double seconds = std::strtod(digits.c_str(), &end);
  if (*end != '\0' || !(seconds > 0))
    throw BadUsage("--timeout takes a positive number of seconds, not '" + text + "'");
  return seconds;
}

void parseOptions(llvm::ArrayRef<const char *> arguments, Options &options) {
  bool onlyOperands = false;
  for (size_t index = 0; index < arguments.size(); ++index) {
    llvm::StringRef argument = arguments[index];
    auto value = [&] {
      if (++index == arguments.size())
        throw BadUsage("'" + argument + "' needs a value");
      return arguments[index];
    };
    if (onlyOperands || argument.size() < 2 || argument.front() != '-') {
      if (options.input)
        throw BadUsage("expected one certificate, but '" + argument + "' is a second");
      options.input = argument.str();
    } else if (argument == "--") {
      onlyOperands = true;
    } else if (argument == "-h" || argument == "--help") {
      options.help = true;
    } else if (argument == "--version") {
      options.version = true;
    } else if (argument == "--strict") {
      options.strict = true;
    } else if (argument == "-o") {
      options.output = value();
    } else if (argument == "--timeout") {
      options.seconds = parseSeconds(value());
    } else if (argument.consume_front("--timeout=")) {
      options.seconds = parseSeconds(argument);
    } else if (argument != "--json") {
      throw BadUsage("unknown option '" + argument + "'");
    }
  }
}

void describeProgram(const Options &options) {
  OutputFile out("-");
  if (options.json) {
    writeJsonObject(out, [&](Json &json) {
      json.attribute("version", EXCC_VERSION);
      json.attribute("certificate_version", certificate::version);
      if (options.help)
        json.attribute("help", llvm::StringRef(help));
    });
  } else if (options.help) {
    out << help;
  } else {
    out << "excc-check " EXCC_VERSION " (certificates up to version " << certificate::version
        << ")\n";
  }
  out.commit();
}

void check(const Options &options) {
  if (!options.input)
    throw BadUsage("expected a certificate");
  requireReplaceable("-o", options.output, options.json ? Content::Other : Content::Exc,
                     *options.input);
  OutputFile out(options.output);
  const auto start = std::chrono::steady_clock::now();
  auto poll = [&] {
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start;
    if (options.seconds && spent.count() > *options.seconds)
      throw LimitExceeded("the time ran out; raise it with --timeout");
  };
  const Certificate certificate(readInput(*options.input, certificateBytes), poll, options.strict);
  out << (options.json ? describeAsJson(certificate) : describe(certificate));
  out.commit();
}

/// `file` is empty, and `line` and `step` are 0, where they do not apply.
ErrorReport describeError(const Options &options, const std::string &file,
                          const std::string &message, uint64_t line = 0, uint64_t step = 0) {
  ErrorReport report;
  report.errors = (file.empty() ? "excc-check" : file) +
                  (line == 0 ? "" : ":" + std::to_string(line) + ":1") + ": error: " + message +
                  "\n";
  if (!options.json)
    return report;
  llvm::raw_string_ostream out(report.output);
  writeJsonObject(out, [&](Json &json) {
    json.attribute("accepted", false);
    json.attributeArray("errors", [&] {
      json.object([&] {
        json.attribute("file", jsonText(file));
        json.attribute("line", static_cast<int64_t>(line));
        json.attribute("column", line == 0 ? 0 : 1);
        json.attribute("message", jsonText(message));
        if (step != 0)
          json.attribute("step", static_cast<int64_t>(step));
      });
    });
  });
  return report;
}

void report(const Options &options, const std::string &file, const std::string &message,
            uint64_t line = 0, uint64_t step = 0) {
  const auto [errors, output] = describeError(options, file, message, line, step);
  OutputFile::errors() << errors;
  OutputFile::errors().flush();
  OutputFile("-") << output;
}

ExitStatus run(llvm::ArrayRef<const char *> arguments) {
  Options options;
  // Known first, so that bad usage is reported as JSON too.
  options.json = llvm::is_contained(arguments, llvm::StringRef("--json"));
  auto file = [&] { return options.input ? inputName(*options.input) : ""; };
  try {
    parseOptions(arguments, options);
    setOutOfMemoryReport(describeError(options, file(), "out of memory"));
    if (options.help || options.version)
      describeProgram(options);
    else
      check(options);
    return Accepted;
  } catch (const Rejection &rejection) {
    report(options, file(), std::string("rejected: ") + rejection.what(), rejection.line,
           rejection.step);
    return Rejected;
  } catch (const LimitExceeded &error) {
    report(options, file(), error.what());
  } catch (const std::bad_alloc &) {
    report(options, file(), "out of memory");
  } catch (const IoError &error) {
    // A reader that has seen enough, such as `head`, wants no complaint.
    if (error.code != EPIPE || options.output != "-")
      report(options, "", error.what());
  } catch (const std::exception &error) {
    report(options, "", error.what());
  }
  return Error;
}

} // namespace
} // namespace excc

int main(int argc, const char **argv) {
  excc::prepareProcess();
  try {
    return excc::run({argv + 1, argv + argc});
  } catch (...) {
    // Even the error could not be reported.
    return excc::Error;
  }
}
