#include "tools/excc/VerifyCommand.h"

#include "passes/lower/Lower.h"
#include "passes/verify/Rules.h"
#include "tools/excc/ProofOutput.h"

#include <array>

namespace excc {
namespace {

struct Item {
  enum Kind : uint8_t { Rule, Definition, Axiom, Check } kind;
  std::string name;
  uint32_t line;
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
      items.push_back({Item::Rule, image.name, 0, std::move(validation)});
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
  auto add = [&](Item::Kind kind, std::string name, uint32_t line) {
    items.push_back({kind, std::move(name), line, std::move(validations[items.size()])});
  };
  for (const Definition *definition : source.definitions)
    add(Item::Definition, definition->name, definition->line);
  for (const Statement &axiom : source.axioms)
    add(Item::Axiom, axiom.name(), axiom.line);
  for (const Statement &check : source.checks)
    add(Item::Check, check.name(), check.line);
  return items;
}

ExitStatus statusOf(llvm::ArrayRef<Item> rules, llvm::ArrayRef<Item> ofFile) {
  ExitStatus status = ExitStatus::Done;
  for (const Item &item : llvm::concat<const Item>(rules, ofFile)) {
    if (item.validation.verdict == Validation::Verdict::Refuted)
      return ExitStatus::Negative;
    if (item.validation.verdict == Validation::Verdict::Unknown)
      status = ExitStatus::Unknown;
  }
  return status;
}

std::string describe(const Item &item) {
  // "check c: proved" would read as a verdict on the check itself.
  constexpr std::array headings{"rule ", "def ", "lowering of axiom ", "lowering of check "};
  const Validation &validation = item.validation;
  std::string text = headings.at(item.kind) + item.name + ": " + spelling(validation.verdict).str();
  if (validation.verdict != Validation::Verdict::Proved)
    text +=
        (validation.coversLowering ? ": its lowering is right, but " : ": ") + validation.reason;
  else if (item.kind == Item::Definition)
    text += validation.coversCanonicalForm ? " (lowering, canonical form)" : " (lowering)";
  return text;
}

void writeItem(Json &json, const Item &item) {
  json.attribute("name", item.name);
  json.attribute("verdict", spelling(item.validation.verdict));
  if (item.kind == Item::Definition) {
    json.attribute("lowering", item.validation.coversLowering);
    json.attribute("canonical_form", item.validation.coversCanonicalForm);
  }
  if (item.validation.verdict != Validation::Verdict::Proved)
    json.attribute("reason", item.validation.reason);
  if (!item.explanation.empty())
    json.attribute("explanation", item.explanation);
}

ExitStatus show(ProofOutput &proofs, llvm::ArrayRef<Item> rules, llvm::ArrayRef<Item> ofFile) {
  std::string text;
  for (const Item &item : llvm::concat<const Item>(rules, ofFile))
    text += describe(item) + "\n" + item.explanation;
  proofs.report(text);
  proofs.finish([&](Json &json) {
    constexpr std::array keys{"rules", "defs", "lowered_axioms", "lowered_checks"};
    for (size_t kind = 0; kind < keys.size(); ++kind)
      json.attributeArray(keys.at(kind), [&] {
        for (const Item &item : kind == Item::Rule ? rules : ofFile)
          if (item.kind == kind)
            json.object([&] { writeItem(json, item); });
      });
  });
  return statusOf(rules, ofFile);
}

void explainAndKeep(ProofOutput &proofs, std::vector<Item> &items) {
  for (Item &item : items) {
    item.explanation = proofs.explanation(item.validation.claims);
    proofs.add(item.validation.claims);
  }
}

/// A proof speaks of each definition and of its lowering, so the two need different names.
std::string unusedSuffix(const Module &module) {
  llvm::StringSet<> endings;
  auto add = [&](llvm::StringRef name) { endings.insert(name.rsplit('_').second); };
  for (const Operation *operation : module.operations)
    add(operation->name);
  for (const Definition *definition : module.definitions)
    add(definition->name);
  unsigned number = 2;
  while (endings.contains(std::to_string(number)))
    ++number;
  return "_" + std::to_string(number);
}

ExitStatus verifyFile(Invocation &invocation, llvm::ArrayRef<Item> rules) {
  const Options &options = invocation.options;
  const Module source = invocation.load();
  const Module lowered = invocation.times.measure(
      "lower", [&] { return lower(invocation.context, source, unusedSuffix(source)); });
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
  std::vector<Item> items = named(source, invocation.times.measure("verify", [&] {
    return validateWithProofs(logic, generics, {source, lowered}, options.timeoutSeconds);
  }));
  explainAndKeep(proofs, items);
  return show(proofs, rules, items);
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
      invocation.warn(0, describe(rule));
  const std::vector<Item> items = named(translation.source, invocation.times.measure("verify", [&] {
    return validate(invocation.context, translation, invocation.options.jobs,
                    invocation.options.timeoutSeconds);
  }));
  for (const Item &item : items) {
    if (item.validation.verdict != Validation::Verdict::Proved)
      invocation.warn(item.line, describe(item));
    else if (translation.canonical && item.kind == Item::Definition &&
             !item.validation.coversCanonicalForm)
      invocation.warn(item.line,
                      "'" + item.name +
                          "' is outside the paper's fragment, and only its lowering was verified");
  }
  return statusOf(rules.items, items);
}

} // namespace excc
