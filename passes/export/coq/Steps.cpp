// Sharing, guards and assumptions. Rules.cpp applies each rule.
#include "passes/export/coq/Steps.h"

#include <array>

namespace excc::coq {

/// Coq pays for each definition, but more than linearly for the depth of a term.
constexpr size_t longestProof = 1500;

Steps::Steps(Certificate &certificate, Declarations &declarations, Terms &terms,
             llvm::ArrayRef<std::string> axiomNames, std::string &out)
    : context(certificate.context), declarations(declarations), terms(terms),
      axiomNames(axiomNames), out(out), proofs(certificate.steps.size()) {
  for (Theorem step : certificate.steps) {
    proofs.try_emplace(step);
    for (Theorem premise : step->premises())
      ++proofs[premise].uses;
  }
  // A claim counts as shared, so that it is defined.
  for (const Claim &claim : certificate.claims)
    proofs[claim.theorem].uses += 2;
  for (Theorem step : certificate.steps)
    add(step);
}

void Steps::add(Theorem step) {
  Proof &proof = proofs[step];
  if (step->rule == Rule::Assume)
    proof.assumptions = {assumptionNumber(step)};
  for (Theorem premise : step->premises()) {
    const std::vector<uint32_t> &more = proofs[premise].assumptions;
    std::vector<uint32_t> all;
    std::set_union(proof.assumptions.begin(), proof.assumptions.end(), more.begin(), more.end(),
                   std::back_inserter(all));
    proof.assumptions = std::move(all);
  }

  proof.text = applyAtInput(step);
  proof.atInput = !proof.text.empty();
  for (auto apply : {&Steps::applyGeneral, &Steps::applyForExceptions, &Steps::applyForState,
                     &Steps::applyForData})
    if (proof.text.empty())
      proof.text = (this->*apply)(step);
  if ((proof.uses > 1 && step->rule != Rule::Guard) || proof.text.size() > longestProof)
    define(step, proof);
  for (Theorem premise : step->premises())
    if (Proof &used = proofs[premise]; used.uses == 1)
      used = Proof();
}

void Steps::define(Theorem step, Proof &proof) {
  const std::string name = numbered('s', ++definitionCount);
  std::string head = "Definition " + name;
  for (const uint32_t number : proof.assumptions)
    head += " (" + numbered('a', number) + " : " + statementOf(assumptions[number]) + ")";
  if (proof.atInput)
    head += " " + inputBinder(step);
  out += head + " := " + proof.text + ".\n";
  proof.text = name;
  proof.atInput = false;
  proof.defined = true;
}

uint32_t Steps::assumptionNumber(Theorem step) {
  const auto [entry, isNew] =
      assumptionNumbers.try_emplace({step->lhs, step->rhs, step->relation}, assumptions.size());
  if (isNew)
    assumptions.push_back(step);
  return entry->second;
}

std::vector<Theorem> Steps::assumptionsOf(Theorem theorem) {
  std::vector<Theorem> result;
  for (const uint32_t number : proofs[theorem].assumptions)
    result.push_back(assumptions[number]);
  return result;
}

std::string Steps::guardBinder(Term guard) {
  return "(" + numbered('g', guard->id) + " : " +
         instance("agree", {guard->source, guard->left()->target}, "Strong", guard->left(),
                  guard->right(), "i'0") +
         ")";
}

std::string Steps::inputBinder(Theorem step) {
  std::string binders = "(i'0 : @outcome M'0 " + declarations.type(step->lhs->source) + ")";
  for (Term guard : step->guards())
    binders += " " + guardBinder(guard);
  return binders;
}

std::string Steps::closed(Theorem premise) {
  const Proof &proof = proofs[premise];
  if (proof.atInput)
    return "(fun " + inputBinder(premise) + " => " + proof.text + ")";
  if (!proof.defined || proof.assumptions.empty())
    return proof.text;
  std::string text = "(" + proof.text;
  for (const uint32_t number : proof.assumptions)
    text += " " + numbered('a', number);
  return text + ")";
}

std::string Steps::atInput(Theorem premise) {
  if (const Proof &proof = proofs[premise]; proof.atInput)
    return proof.text;
  std::string text = "(" + closed(premise) + " i'0";
  for (Term guard : premise->guards())
    text += " " + numbered('g', guard->id);
  return text + ")";
}

std::string Steps::statementOf(Theorem step) {
  return instance("equation", {step->lhs->source, step->lhs->target}, step->relation, step->lhs,
                  step->rhs);
}

std::string Steps::spell(Relation relation) {
  return std::array{"Weak", "OnValues", "OnResults", "Strong"}.at(static_cast<size_t>(relation));
}

} // namespace excc::coq
