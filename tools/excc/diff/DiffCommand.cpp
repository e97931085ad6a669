#include "frontend/js/NodeProcess.h"
#include "kernel/Certificate.h"
#include "tools/excc/Invocation.h"
#include "tools/excc/diff/Report.h"

namespace excc {
namespace {

class Differ {
public:
  explicit Differ(Invocation &invocation)
      : invocation(invocation),
        options(invocation.options), files{read(options.operands[0]), read(options.operands[1])} {}

  ExitStatus run() {
    compare();
    const ReplayAnswer answer = replay();
    const DiffReport report(files, comparison.pairs, answer.counterexamples);
    if (OutputFile *file = invocation.file(CertFlag))
      invocation.times.measure("certificate", [&] { certify(*file); });
    if (OutputFile *file = invocation.file(ReproFlag))
      *file << answer.script;
    if (OutputFile *file = invocation.file(HtmlFlag))
      html::writePage(*file, report.page());
    write(report);
    return report.count(Verdict::Refuted) != 0   ? ExitStatus::Negative
           : report.count(Verdict::Unknown) != 0 ? ExitStatus::Unknown
                                                 : ExitStatus::Done;
  }

private:
  ScriptFile read(const std::string &path) const {
    return invocation.times.measure("read", [&] { return ScriptFile(path); });
  }

  ProveOptions proveOptions() const {
    ProveOptions prove;
    prove.budget = options.budget;
    prove.timeoutSeconds = options.timeoutSeconds;
    prove.jobs = options.jobs;
    // Only node can refute.
    prove.counterexamples = false;
    return prove;
  }

  void compare() {
    const js::ParsedFiles parsed = invocation.times.measure("parse", [&] { return parse(); });
    areModules = parsed.areModules;
    auto prove = [&](Context &context, const Module &module,
                     llvm::function_ref<void(js::CheckResult)> deliver) {
      proveChecks(context, module, proveOptions(), [&](const Statement &, Verdict verdict) {
        deliver(
            {verdict.kind == Verdict::Proved,
             verdict.outOfBudget || verdict.pastLimit || verdict.outOfMemory ? verdict.reason : "",
             std::move(verdict.trusts)});
      });
    };
    js::CompareOptions how;
    how.strict = options.has(StrictFlag);
    if (options.has(FunctionFlag))
      how.function = options.function;
    how.prove = prove;
    how.progress = Progress::count;
    comparison = invocation.times.measure(
        "prove", [&] { return js::compare(invocation.context, parsed, how); });
    if (!comparison.pairs.empty())
      return;
    if (how.function)
      throw Failure("neither file has a function named '" + printable(options.function) + "'",
                    "without '--function', '--json' lists the names");
    invocation.warn(0, "the files have no functions and no code to compare");
  }

  js::ParsedFiles parse() const {
    try {
      return js::parseFiles(files[0].source, files[1].source);
    } catch (const js::InvalidSource &error) {
      throw Failure(std::vector{
          files[error.inAfter].errorAt(error.place.line, error.place.column, error.what())});
    }
  }

  ReplayAnswer replay() {
    ReplayRequest request;
    request.files = {&files[0].source, &files[1].source};
    request.areModules = areModules;
    request.pairs = comparison.pairs;
    request.isWhole = !options.has(FunctionFlag);
    request.strict = options.has(StrictFlag);
    request.wantsScript = options.has(ReproFlag);
    request.timeoutSeconds = options.timeoutSeconds;
    const bool isOpen = llvm::any_of(request.pairs, [](const js::Pair &pair) {
      return !pair.proved && pair.before && pair.after;
    });
    ReplayAnswer answer;
    if (isOpen)
      answer = invocation.times.measure("replay", [&] { return replayInNode(request); });
    if (!answer.problem.empty())
      invocation.warn(0, "no counterexample could be looked for: " + printable(answer.problem));
    if (answer.counterexamples.empty())
      answer.script = "console.log('excc diff refuted nothing, so there is nothing to run.');\n";
    return answer;
  }

  /// The proofs were not kept while pairs were being tried, so those that hold are made again.
  void certify(OutputFile &file) {
    Module proved = comparison.module;
    proved.checks.clear();
    for (const js::Pair &pair : comparison.pairs)
      if (pair.proved && pair.check)
        proved.checks.push_back(comparison.module.checks[*pair.check]);
    ProveOptions keeping = proveOptions();
    keeping.keepProofs = true;
    std::vector<Claim> claims;
    std::vector<std::shared_ptr<const void>> owners;
    proveChecks(invocation.context, proved, keeping, [&](const Statement &check, Verdict verdict) {
      if (!verdict.proof)
        throw Failure("no certificate could be made for '" + check.name() + "': " + verdict.reason);
      claims.push_back({check.name(), verdict.proof});
      owners.push_back(std::move(verdict.owner));
    });
    writeCertificate(file, invocation.context, proved, claims);
  }

  void printTranslation(llvm::raw_ostream &out) const {
    invocation.times.measure("emit", [&] {
      for (size_t numeral = 0; numeral < comparison.numerals.size(); ++numeral)
        out << "// " << numeral << " = " << comparison.numerals[numeral] << '\n';
      Printer(invocation.context, comparison.module).file(out, false, options.jobs);
    });
  }

  void write(const DiffReport &report) {
    const bool emits = options.has(EmitFlag);
    if (!invocation.wantsJson()) {
      report.print(emits ? OutputFile::errors() : invocation.out());
      OutputFile::errors().flush();
      if (emits)
        printTranslation(invocation.out());
      return;
    }
    invocation.writeJson([&](Json &json) {
      report.writeFunctions(json);
      if (!emits)
        return;
      std::string translation;
      llvm::raw_string_ostream out(translation);
      printTranslation(out);
      json.attribute("exc", translation);
    });
  }

  Invocation &invocation;
  const Options &options;
  const std::array<ScriptFile, 2> files;
  bool areModules = false;
  js::Comparison comparison;
};

} // namespace

ExitStatus diffCommand(Invocation &invocation) {
  try {
    return Differ(invocation).run();
  } catch (const js::MissingTool &error) {
    throw Failure(error.what());
  }
}

} // namespace excc
