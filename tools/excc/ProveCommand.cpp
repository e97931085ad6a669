#include "passes/axioms/theory/Axioms.h"
#include "passes/export/html/Page.h"
#include "passes/prove/Prove.h"
#include "tools/excc/ProofOutput.h"

namespace excc {
namespace {

struct Decided {
  /// Empty unless there are several.
  std::string file;
  std::string name;
  uint32_t line;
  Verdict verdict;
  std::string explanation;
};

std::string describe(const Decided &decided) {
  const Verdict &verdict = decided.verdict;
  std::string text =
      decided.file.empty() ? "" : decided.file + ":" + std::to_string(decided.line) + ": ";
  text += decided.name + ": " + spelling(verdict.kind).str();
  text += verdict.reason.empty() ? "\n" : ": " + verdict.reason + "\n";
  for (const std::string &fact : verdict.trusts)
    text += "  trusts: " + fact + "\n";
  if (verdict.counterexample)
    text += verdict.counterexample->text();
  return text + decided.explanation;
}

void writeBindings(Json &json, llvm::StringRef key, const Counterexample::Bindings &bindings) {
  json.attributeObject(key, [&] {
    for (const auto &[name, value] : bindings)
      json.attribute(name, value);
  });
}

void writeTexts(Json &json, llvm::StringRef key, llvm::ArrayRef<std::string> texts) {
  json.attributeArray(key, [&] {
    for (const std::string &text : texts)
      json.value(text);
  });
}

void writeTextOrNull(Json &json, llvm::StringRef key, const std::string &text) {
  json.attribute(key, text.empty() ? llvm::json::Value(nullptr) : llvm::json::Value(text));
}

void writeSide(Json &json, const Counterexample::Side &side) {
  json.attribute("name", side.name);
  json.attributeArray("steps", [&] {
    for (const Counterexample::Step &step : side.steps)
      json.object([&] {
        json.attribute("line", step.line == 0 ? llvm::json::Value(nullptr) : step.line);
        json.attribute("text", step.text);
        json.attribute("first_difference", step.isFirstDifference);
      });
  });
  json.attribute("outcome", side.outcome);
  writeBindings(json, "state", side.state);
}

void writeCounterexample(Json &json, const Counterexample &found) {
  json.attribute("input", found.input);
  writeBindings(json, "arguments", found.arguments);
  writeBindings(json, "state", found.state);
  json.attributeObject("lhs", [&] { writeSide(json, found.sides[0]); });
  json.attributeObject("rhs", [&] { writeSide(json, found.sides[1]); });
  json.attribute("difference", found.difference);
  writeTextOrNull(json, "equation", found.equation);
  writeTexts(json, "model", found.model);
  json.attribute("text", found.text());
}

void writeCheck(Json &json, const Decided &decided) {
  const Verdict &verdict = decided.verdict;
  json.attribute("name", decided.name);
  if (!decided.file.empty())
    json.attribute("file", jsonText(decided.file));
  json.attribute("line", decided.line);
  json.attribute("verdict", spelling(verdict.kind));
  writeTexts(json, "trusts", verdict.trusts);
  if (verdict.counterexample)
    json.attributeObject("counterexample",
                         [&] { writeCounterexample(json, *verdict.counterexample); });
  else
    json.attribute("counterexample", nullptr);
  writeTextOrNull(json, "reason", verdict.reason);
  if (!decided.explanation.empty())
    json.attribute("explanation", decided.explanation);
}

std::string counted(size_t count, const std::string &noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

class Proving {
public:
  explicit Proving(Invocation &invocation) : invocation(invocation), options(invocation.options) {}

  ExitStatus proveOneFile() {
    const Module module = invocation.load();
    ProofOutput proofs(invocation, invocation.context, module);
    decide(invocation.context, module, proofs);
    proofs.finish([&](Json &json) { writeChecks(json); });
    writePage(invocation.fileName(), counted(module.checks.size(), "check"));
    return status();
  }

  /// An error in one file leaves the others their turn.
  ExitStatus proveSeveralFiles() {
    for (size_t operand = 0; operand < options.operands.size(); ++operand) {
      if (std::optional<Failure> failure = tryFile(operand)) {
        invocation.report(failure->diagnostics);
        ++failedFiles;
        if (!invocation.wantsJson())
          invocation.out() << invocation.fileName() << ": error\n";
      }
      // This throws if the output is what failed.
      invocation.out().publish();
    }
    const std::string files = counted(options.operands.size(), "file");
    if (invocation.wantsJson())
      invocation.writeJson([&](Json &json) {
        writeChecks(json);
        json.attributeObject("summary", [&] { writeSummary(json); });
      });
    else
      invocation.out() << summary(files) << '\n';
    writePage(files, files);
    return status();
  }

private:
  static constexpr std::array kinds{Verdict::Proved, Verdict::Refuted, Verdict::Unknown};

  std::optional<Failure> tryFile(size_t operand) {
    try {
      Context context;
      const Module module = invocation.load(operand, context);
      ProofOutput proofs(invocation, context, module);
      try {
        decide(context, module, proofs);
      } catch (const NoModel &error) {
        invocation.fail(error.line, error.what());
      }
      return std::nullopt;
    } catch (...) {
      invocation.out().publish();
      return currentFailureOf(options.operands[operand]);
    }
  }

  void decide(Context &context, const Module &module, ProofOutput &proofs) {
    if (module.checks.empty())
      invocation.warn(0, "the file has no checks; add one such as 'check same: f === g;'");
    if (options.has(HtmlFlag))
      page.sources.push_back({invocation.fileName(), invocation.text().str()});
    auto deliver = [&](const Statement &check, Verdict verdict) {
      llvm::errs() << verdict.log;
      if (verdict.pastLimit)
        invocation.fail(check.line, verdict.reason);
      ++counts.at(verdict.kind);
      Progress::count(&check - module.checks.data() + 1, module.checks.size());
      if (verdict.counterexample && verdict.counterexample->explainsForeign)
        verdict.counterexample->explainsForeign = !std::exchange(foreignIsExplained, true);
      if (options.has(HtmlFlag))
        page.rows.push_back(
            html::rowOfCheck(page, page.sources.size() - 1, module, check, verdict));
      Decided decided{options.operands.size() > 1 ? invocation.fileName() : "", check.name(),
                      check.line, std::move(verdict), ""};
      if (decided.verdict.proof) {
        const Claim claim{check.name(), decided.verdict.proof, decided.verdict.owner.get()};
        decided.explanation = proofs.explanation(claim);
        proofs.add(claim, std::move(decided.verdict.owner));
      }
      proofs.report(describe(decided));
      if (invocation.wantsJson())
        results.push_back(std::move(decided));
    };
    invocation.times.measure("prove", [&] {
      proveChecks(context, module,
                  {options.budget, options.timeoutSeconds, options.jobs, proofs.isWanted(),
                   /*counterexamples=*/true, options.has(TraceFlag)},
                  deliver);
    });
  }

  void writeChecks(Json &json) const {
    json.attributeArray("checks", [&] {
      for (const Decided &decided : results)
        json.object([&] { writeCheck(json, decided); });
    });
  }

  void writeSummary(Json &json) const {
    json.attribute("files", static_cast<int64_t>(options.operands.size()));
    json.attribute("files_with_errors", static_cast<int64_t>(failedFiles));
    for (const Verdict::Kind kind : kinds)
      json.attribute(spelling(kind), static_cast<int64_t>(counts.at(kind)));
  }

  void writePage(const std::string &title, const std::string &subject) {
    page.title = title;
    page.summary = summary(subject);
    if (OutputFile *file = invocation.file(HtmlFlag))
      html::writePage(*file, page);
  }

  std::string summary(std::string text) const {
    for (const Verdict::Kind kind : kinds)
      text += (kind == kinds.front() ? ": " : ", ") + std::to_string(counts.at(kind)) + " " +
              spelling(kind).str();
    return text + (failedFiles == 0 ? "" : "; " + counted(failedFiles, "file") + " with errors");
  }

  ExitStatus status() const {
    return failedFiles != 0                ? ExitStatus::Error
           : counts[Verdict::Refuted] != 0 ? ExitStatus::Negative
           : counts[Verdict::Unknown] != 0 ? ExitStatus::Unknown
                                           : ExitStatus::Done;
  }

  Invocation &invocation;
  const Options &options;
  std::vector<Decided> results;
  html::Page page;
  std::array<size_t, kinds.size()> counts{};
  size_t failedFiles = 0;
  bool foreignIsExplained = false;
};

} // namespace

ExitStatus proveCommand(Invocation &invocation) {
  Proving proving(invocation);
  return invocation.options.operands.size() == 1 ? proving.proveOneFile()
                                                 : proving.proveSeveralFiles();
}

} // namespace excc
