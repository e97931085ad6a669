#include "ir/Printer.h"
#include "passes/axioms/theory/Theory.h"
#include "tools/excc/Invocation.h"

namespace excc {
namespace {

llvm::StringRef spelling(Answer answer) {
  return answer == Answer::Yes ? "yes" : answer == Answer::No ? "no" : "unknown";
}

void writeTheory(Json &json, const Printer &printer, const Theory &theory) {
  auto list = [&](llvm::StringRef key, llvm::ArrayRef<Theorem> equations) {
    json.attributeArray(key, [&] {
      for (Theorem equation : equations)
        json.object([&] {
          json.attribute("lhs", printer.term(equation->lhs));
          json.attribute("rhs", printer.term(equation->rhs));
          json.attribute("type", printArrow(equation->lhs));
        });
    });
  };
  list("equations", theory.axioms.pure);
  json.attributeArray("unreduced", [&] {
    for (Theorem axiom : theory.axioms.unreduced)
      json.value(printer.equation(axiom->equation()));
  });
  list("rules", theory.rules);
  json.attribute("rule_count", static_cast<int64_t>(theory.ruleCount));
  json.attribute("confluent", theory.confluent);
  json.attribute("consistent", spelling(theory.pure.consistent));
  json.attribute("complete", spelling(theory.pure.complete));
  if (theory.pure.witness)
    json.attribute("witness", printer.equation(*theory.pure.witness));
  else
    json.attribute("witness", nullptr);
  json.attribute("reason", theory.pure.reason);
  json.attribute("complete_with_effects", spelling(theory.completeWithEffects));
  json.attribute("reason_with_effects", theory.reasonWithEffects);
}

std::string describe(const Printer &printer, const Theory &theory) {
  std::string text = theory.axioms.pure.empty() ? "equations: none\n" : "equations:\n";
  for (Theorem equation : theory.axioms.pure)
    text += "  " + printer.equation(equation->equation()) + "\n";
  if (!theory.axioms.unreduced.empty())
    text += "not reduced:\n";
  for (Theorem axiom : theory.axioms.unreduced)
    text += "  " + printer.equation(axiom->equation()) + "\n";

  if (theory.confluent)
    text += theory.rules.empty() ? "rules: none\n" : "rules:\n";
  else
    text += "rules so far (" + theory.whyNotConfluent + "):\n";
  for (Theorem rule : theory.rules)
    text += "  " + printer.plain(rule->lhs) + " -> " + printer.plain(rule->rhs) + "\n";
  if (theory.ruleCount > theory.rules.size())
    text += "  and " + std::to_string(theory.ruleCount - theory.rules.size()) + " more\n";

  text += "consistent: " + spelling(theory.pure.consistent).str();
  // The paper's "not consistent" is easily taken for "has no model", which is an error.
  if (theory.pure.consistent == Answer::No)
    text += " (" + theory.pure.reason + "; this does not mean that it has no model)";
  text += "\n";
  text += "complete: " + spelling(theory.pure.complete).str() + " (" + theory.pure.reason + ")\n";
  if (theory.pure.witness)
    text += "witness: " + printer.equation(*theory.pure.witness) + "\n";
  return text + "complete with effects: " + spelling(theory.completeWithEffects).str() + " (" +
         theory.reasonWithEffects + ")\n";
}

} // namespace

ExitStatus theoryCommand(Invocation &invocation) {
  const Module module = invocation.load();
  Logic logic(invocation.context, module.axioms);
  const Theory theory = invocation.times.measure("theory", [&] {
    return analyseTheory(logic, module, invocation.options.budget.value_or(defaultCompletionBudget),
                         invocation.options.timeoutSeconds);
  });
  const Printer printer(invocation.context, module);
  if (invocation.wantsJson())
    invocation.writeJson([&](Json &json) { writeTheory(json, printer, theory); });
  else
    invocation.out() << describe(printer, theory);
  return ExitStatus::Done;
}

} // namespace excc
