// excc-check: replays a certificate in the kernel, and prints what it proves.
#include "kernel/CertificateFormat.h"
#include "kernel/CertificateReport.h"
#include "support/Error.h"
#include "tools/io/InputFile.h"
#include "tools/io/IoError.h"
#include "tools/io/Json.h"
#include "tools/io/OutputFile.h"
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
  --json             print one JSON object
  -o OUT             write the result to OUT
  --timeout SECONDS  give up after this long
  -h, --help         print this help
  --version          print the version

exit status:
  0  accepted
  1  rejected: damaged, or not a proof of what it states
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
  OutputFile out(options.output);
  const auto start = std::chrono::steady_clock::now();
  const Certificate certificate(readInput(*options.input, certificateBytes), [&] {
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start;
    if (options.seconds && spent.count() > *options.seconds)
      throw LimitExceeded("the time ran out; raise it with --timeout");
  });
  out << (options.json ? describeAsJson(certificate) : describe(certificate));
  out.commit();
}

/// `file` is empty, and `line` and `step` are 0, where they do not apply.
void report(const Options &options, const std::string &file, const std::string &message,
            uint64_t line = 0, uint64_t step = 0) {
  OutputFile &errors = OutputFile::errors();
  errors << (file.empty() ? "excc-check" : file);
  if (line != 0)
    errors << ':' << line << ":1";
  errors << ": error: " << message << '\n';
  errors.flush();
  if (!options.json)
    return;
  OutputFile out("-");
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
}

ExitStatus run(llvm::ArrayRef<const char *> arguments) {
  Options options;
  // Known first, so that bad usage is reported as JSON too.
  options.json = llvm::is_contained(arguments, llvm::StringRef("--json"));
  auto file = [&] { return options.input ? inputName(*options.input) : ""; };
  try {
    parseOptions(arguments, options);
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
