#include "passes/prove/Prove.h"
#include "tools/excc/ProofOutput.h"

namespace excc {
namespace {

struct Decided {
  const Statement *check;
  Verdict verdict;
  std::string explanation;
};

std::string describe(const Decided &decided) {
  const Verdict &verdict = decided.verdict;
  std::string text = decided.check->name() + ": " + spelling(verdict.kind).str();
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

void writeCounterexample(Json &json, const Counterexample &story) {
  json.attribute("input", story.input);
  writeBindings(json, "arguments", story.arguments);
  writeBindings(json, "state", story.state);
  json.attributeObject("lhs", [&] { writeSide(json, story.sides[0]); });
  json.attributeObject("rhs", [&] { writeSide(json, story.sides[1]); });
  json.attribute("difference", story.difference);
  writeTextOrNull(json, "equation", story.equation);
  writeTexts(json, "model", story.model);
  json.attribute("text", story.text());
}

void writeCheck(Json &json, const Decided &decided) {
  const Verdict &verdict = decided.verdict;
  json.attribute("name", decided.check->name());
  json.attribute("line", decided.check->line);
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

} // namespace

ExitStatus proveCommand(Invocation &invocation) {
  const Options &options = invocation.options;
  const Module module = invocation.load();
  if (module.checks.empty())
    invocation.warn(0, "the file has no checks; add one such as 'check same: f === g;'");
  ProofOutput proofs(invocation, invocation.context, module);
  std::vector<Decided> results;
  std::array<size_t, 3> counts{};
  bool foreignIsExplained = false;
  auto deliver = [&](const Statement &check, Verdict verdict) {
    if (verdict.pastLimit)
      invocation.fail(check.line, verdict.reason);
    ++counts.at(verdict.kind);
    Progress::count(&check - module.checks.data() + 1, module.checks.size());
    if (verdict.counterexample && verdict.counterexample->explainsForeign)
      verdict.counterexample->explainsForeign = !std::exchange(foreignIsExplained, true);
    Decided decided{&check, std::move(verdict), ""};
    if (decided.verdict.proof) {
      const Claim claim{check.name(), decided.verdict.proof};
      decided.explanation = proofs.explanation(claim);
      proofs.add(claim, std::move(decided.verdict.owner));
    }
    proofs.report(describe(decided));
    if (invocation.wantsJson())
      results.push_back(std::move(decided));
  };
  invocation.times.measure("prove", [&] {
    proveChecks(invocation.context, module,
                {options.budget, options.timeoutSeconds, options.jobs, proofs.isWanted()}, deliver);
  });
  proofs.finish([&](Json &json) {
    json.attributeArray("checks", [&] {
      for (const Decided &decided : results)
        json.object([&] { writeCheck(json, decided); });
    });
  });
  return counts[Verdict::Refuted] != 0   ? ExitStatus::Negative
         : counts[Verdict::Unknown] != 0 ? ExitStatus::Unknown
                                         : ExitStatus::Done;
}

} // namespace excc
