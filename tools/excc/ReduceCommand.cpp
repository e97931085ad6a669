#include "passes/reduce/EquationText.h"
#include "passes/reduce/Equivalence.h"
#include "support/Error.h"
#include "support/Parallel.h"
#include "tools/excc/ProofOutput.h"

#include "llvm/ADT/StringExtras.h"

namespace excc {
namespace {

struct Reduced {
  std::string name;
  uint32_t line = 0;
  bool absurd = false;
  std::vector<EquationText> equations = {};
  /// Not empty if the check was not reduced.
  std::string reason = {};
  std::string explanation = {};
};

struct Workspace {
  Workspace(const Context &parent, Budget budget) : context(&parent), logic(context, {}, budget) {}

  Context context;
  Logic logic;
  std::vector<Claim> claims;
};

std::vector<Claim> bothDirections(const std::string &name, const Equivalence &equivalence) {
  std::vector<Claim> claims;
  for (Theorem fact : equivalence.consequences.pure)
    claims.push_back({name + " (consequence " + std::to_string(claims.size() + 1) + ")", fact});
  claims.push_back({claims.empty() ? name : name + " (converse)", equivalence.converse});
  return claims;
}

Reduced reduce(const Statement &check, Workspace &workspace, const Printer &printer) {
  const Equivalence equivalence = findEquivalence(workspace.logic, check.equation);
  Reduced result{check.name(), check.line, equivalence.consequences.absurd, {}, equivalence.reason};
  if (!equivalence.converse)
    return result;
  try {
    if (!result.absurd)
      result.equations =
          printConsequences(workspace.logic, printer, check.equation, equivalence.consequences);
  } catch (const LimitExceeded &stop) {
    return {check.name(), check.line, false, {}, stop.what()};
  } catch (const OutOfBudget &stop) {
    return {check.name(), check.line, false, {}, stop.what()};
  }
  workspace.claims = bothDirections(result.name, equivalence);
  for (Claim &claim : workspace.claims)
    claim.context = &workspace.context;
  return result;
}

std::string describe(const Reduced &check) {
  std::string text = check.name + ": ";
  if (!check.reason.empty())
    text += "not reduced: " + check.reason + "\n";
  else if (check.absurd)
    text += "absurd: it holds in no model\n";
  else if (check.equations.empty())
    text += "holds, with no pure equation left\n";
  else
    text += "equivalent to\n";
  for (const EquationText &equation : check.equations)
    for (llvm::StringRef line : llvm::split(equation.whole, '\n'))
      text += "  " + line.str() + "\n";
  return text + check.explanation;
}

void writeCheck(Json &json, const Reduced &check) {
  json.attribute("name", check.name);
  json.attribute("line", check.line);
  json.attribute("absurd", check.absurd);
  if (!check.reason.empty()) {
    json.attribute("equations", nullptr);
    json.attribute("reason", check.reason);
    return;
  }
  json.attributeArray("equations", [&] {
    for (const EquationText &equation : check.equations)
      json.object([&] {
        json.attribute("lhs", equation.lhs);
        json.attribute("rhs", equation.rhs);
        json.attribute("type", equation.type);
        json.attribute("text", equation.whole);
      });
  });
  json.attribute("reason", nullptr);
  if (!check.explanation.empty())
    json.attribute("explanation", check.explanation);
}

} // namespace

ExitStatus reduceCommand(Invocation &invocation) {
  const Module module = invocation.load();
  if (module.checks.empty())
    invocation.warn(0, "the file has no checks to reduce");
  const Printer printer(invocation.context, module);
  ProofOutput proofs(invocation, invocation.context, module);
  std::vector<Reduced> results;
  auto job = [&](size_t index) {
    auto workspace = std::make_shared<Workspace>(
        invocation.context, Budget(UINT64_MAX, invocation.options.timeoutSeconds));
    Reduced result = reduce(module.checks[index], *workspace, printer);
    result.explanation = proofs.explanation(workspace->claims);
    return std::pair(std::move(result), proofs.isWanted() ? workspace : nullptr);
  };
  auto deliver = [&](size_t, std::pair<Reduced, std::shared_ptr<Workspace>> done) {
    proofs.report(describe(done.first));
    if (done.second)
      proofs.add(done.second->claims, done.second);
    results.push_back(std::move(done.first));
    Progress::count(results.size(), module.checks.size());
  };
  invocation.times.measure(
      "reduce", [&] { runInOrder(module.checks.size(), invocation.options.jobs, job, deliver); });
  proofs.finish([&](Json &json) {
    json.attributeArray("checks", [&] {
      for (const Reduced &check : results)
        json.object([&] { writeCheck(json, check); });
    });
  });
  const bool allTreated =
      llvm::all_of(results, [](const Reduced &check) { return check.reason.empty(); });
  return allTreated ? ExitStatus::Done : ExitStatus::Unknown;
}

} // namespace excc
