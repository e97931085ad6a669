#include "tools/excc/VerifyCommand.h"

#include "passes/lower/Lower.h"
#include "passes/verify/Rules.h"
#include "tools/excc/ProofOutput.h"

#include <array>

namespace excc {
namespace {

/// A rule or a definition.
struct Item {
  std::string name;
  Validation validation;
  std::string explanation = {};
};

llvm::StringRef spelling(Validation::Verdict verdict) {
  return std::array{"proved", "refuted", "unknown"}.at(static_cast<size_t>(verdict));
}

/// The rules' images for arbitrary types, names and terms.
struct GenericRules {
  GenericRules() {
    declareGenericSignature(context);
    for (const Claim &image : deriveRules(logic, generics)) {
      Validation validation{Validation::Verdict::Unknown,
                            "the core rules did not derive its image"};
      if (image.theorem)
        validation = {.claims = {image}};
      items.push_back({image.name, std::move(validation)});
    }
  }

  Context context;
  Module module;
  Logic logic{context, {}};
  Generics generics{context};
  std::vector<Item> items;
};

std::vector<Item> named(const Module &source, std::vector<Validation> validations) {
  std::vector<Item> items;
  for (auto [definition, validation] : llvm::zip(source.definitions, validations))
    items.push_back({definition->name, std::move(validation)});
  return items;
}

ExitStatus statusOf(llvm::ArrayRef<Item> rules, llvm::ArrayRef<Item> definitions) {
  ExitStatus status = ExitStatus::Done;
  for (const Item &item : llvm::concat<const Item>(rules, definitions)) {
    if (item.validation.verdict == Validation::Verdict::Refuted)
      return ExitStatus::Negative;
    if (item.validation.verdict == Validation::Verdict::Unknown)
      status = ExitStatus::Unknown;
  }
  return status;
}

std::string describe(llvm::StringRef kind, const Item &item) {
  const Validation &validation = item.validation;
  std::string text = (kind + " " + item.name + ": " + spelling(validation.verdict)).str();
  if (validation.verdict != Validation::Verdict::Proved)
    text +=
        (validation.coversLowering ? ": its lowering is right, but " : ": ") + validation.reason;
  else if (validation.coversLowering)
    text += validation.coversCanonicalForm ? " (lowering, canonical form)" : " (lowering)";
  return text;
}

void writeItem(Json &json, const Item &item, bool isDefinition) {
  json.attribute("name", item.name);
  json.attribute("verdict", spelling(item.validation.verdict));
  if (isDefinition) {
    json.attribute("lowering", item.validation.coversLowering);
    json.attribute("canonical_form", item.validation.coversCanonicalForm);
  }
  if (item.validation.verdict != Validation::Verdict::Proved)
    json.attribute("reason", item.validation.reason);
  if (!item.explanation.empty())
    json.attribute("explanation", item.explanation);
}

ExitStatus show(ProofOutput &proofs, llvm::ArrayRef<Item> rules, llvm::ArrayRef<Item> definitions) {
  std::string text;
  for (const Item &rule : rules)
    text += describe("rule", rule) + "\n" + rule.explanation;
  for (const Item &definition : definitions)
    text += describe("def", definition) + "\n" + definition.explanation;
  proofs.report(text);
  proofs.finish([&](Json &json) {
    for (const bool isDefinition : {false, true})
      json.attributeArray(isDefinition ? "defs" : "rules", [&] {
        for (const Item &item : isDefinition ? definitions : rules)
          json.object([&] { writeItem(json, item, isDefinition); });
      });
  });
  return statusOf(rules, definitions);
}

void explainAndKeep(ProofOutput &proofs, std::vector<Item> &items) {
  for (Item &item : items) {
    item.explanation = proofs.explanation(item.validation.claims);
    proofs.add(item.validation.claims);
  }
}

ExitStatus verifyFile(Invocation &invocation, llvm::ArrayRef<Item> rules) {
  const Options &options = invocation.options;
  const Module source = invocation.load();
  const Module lowered =
      invocation.times.measure("lower", [&] { return lower(invocation.context, source); });
  ProofOutput proofs(invocation, invocation.context, source);
  if (!proofs.isWanted())
    return show(proofs, rules, named(source, invocation.times.measure("verify", [&] {
                  return validate(invocation.context, {source, lowered}, options.jobs,
                                  options.timeoutSeconds);
                })));

  // A certificate has one signature, so in it the rules are about the file's own names.
  Context child(&invocation.context);
  Logic logic(child, source.axioms);
  Generics generics(child, &source);
  for (const Claim &image : deriveRules(logic, generics))
    if (image.theorem)
      proofs.add(image);
  std::vector<Item> definitions = named(source, invocation.times.measure("verify", [&] {
    return validateWithProofs(logic, generics, {source, lowered}, options.timeoutSeconds);
  }));
  explainAndKeep(proofs, definitions);
  return show(proofs, rules, definitions);
}

} // namespace

ExitStatus verifyCommand(Invocation &invocation) {
  GenericRules rules;
  ProofOutput proofs(invocation, rules.context, rules.module);
  explainAndKeep(proofs, rules.items);
  return invocation.options.operands.empty() ? show(proofs, rules.items, {})
                                             : verifyFile(invocation, rules.items);
}

ExitStatus verifyOnTheWay(Invocation &invocation, const Translation &translation) {
  const GenericRules rules;
  for (const Item &rule : rules.items)
    if (rule.validation.verdict != Validation::Verdict::Proved)
      invocation.warn(0, describe("rule", rule));
  const std::vector<Item> items = named(translation.source, invocation.times.measure("verify", [&] {
    return validate(invocation.context, translation, invocation.options.jobs,
                    invocation.options.timeoutSeconds);
  }));
  for (auto [definition, item] : llvm::zip(translation.source.definitions, items)) {
    if (item.validation.verdict != Validation::Verdict::Proved)
      invocation.warn(definition->line, describe("def", item));
    else if (translation.canonical && !item.validation.coversCanonicalForm)
      invocation.warn(definition->line,
                      "'" + item.name +
                          "' is outside the paper's fragment, and only its lowering was verified");
  }
  return statusOf(rules.items, items);
}

} // namespace excc
