// Sharing, guards and assumptions. Rules.cpp applies each rule.
#include "passes/export/coq/Steps.h"

#include <array>
#include <cassert>

namespace excc::coq {

Steps::Steps(Certificate &certificate, Declarations &declarations, StandIns &standIns, Terms &terms,
             llvm::ArrayRef<std::string> axiomNames, std::string &out)
    : context(certificate.context), declarations(declarations), standIns(standIns), terms(terms),
      axiomNames(axiomNames), out(out), proofs(certificate.steps.size()) {
  for (Theorem step : certificate.steps) {
    proofs.try_emplace(step);
    for (Theorem premise : step->premises())
      ++proofs[premise].uses;
  }
  // A claim counts as shared, so that it is defined.
  for (const Claim &claim : certificate.claims)
    proofs[claim.theorem].uses += 2;
  markCounted(certificate.steps);
  for (Theorem step : certificate.steps)
    add(step);
}

void Steps::markCounted(llvm::ArrayRef<Theorem> steps) {
  auto mark = [&](llvm::ArrayRef<Theorem> premises) {
    for (Theorem premise : premises) {
      assert(premise->exact);
      proofs[premise].counted = holdsLoop(premise->equation());
    }
  };
  for (Theorem step : llvm::reverse(steps)) {
    if (step->rule == Rule::Bisimulation)
      mark(countedPremises(step));
    else if (proofs[step].counted)
      mark(step->premises());
  }
}

void Steps::findParameters(Theorem step, Proof &proof) {
  if (step->rule == Rule::Assume)
    proof.assumptions = {assumptionNumber(step)};
  for (Theorem premise : step->premises())
    unite(proof.assumptions, proofs[premise].assumptions);
  // An axiom holds only of the operations themselves.
  if (!step->axiomatic)
    proof.standIns = standIns.of(step);
}

void Steps::add(Theorem step) {
  Proof &proof = proofs[step];
  findParameters(step, proof);
  counting = proof.counted;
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

std::string Steps::assumptionBinders(const Proof &proof) {
  std::string binders;
  for (const uint32_t number : proof.assumptions)
    binders += " (" + numbered('a', number) + " : " + statementOf(assumptions[number], false) + ")";
  return binders;
}

std::string Steps::withParameters(const std::string &name, const Proof &proof) {
  std::string text = StandIns::applied(name, proof.standIns);
  for (const uint32_t number : proof.assumptions)
    text += " " + numbered('a', number);
  return proof.assumptions.empty() ? text : "(" + text + ")";
}

void Steps::define(Theorem step, Proof &proof) {
  const std::string name = numbered('s', ++definitionCount);
  std::string binders = StandIns::binders(proof.standIns) + assumptionBinders(proof);
  if (proof.atInput)
    binders += " " + inputBinder(step);
  out += "Definition " + name + binders + " := " + proof.text + ".\n";
  proof.text = name;
  proof.atInput = false;
  proof.defined = true;
}

std::string Steps::definePart(Theorem step, const std::string &value) {
  const Proof &proof = proofs[step];
  const std::string name = numbered('s', ++definitionCount);
  const std::string binders = StandIns::binders(proof.standIns) + assumptionBinders(proof);
  out += "Definition " + name + binders + " := " + value + ".\n";
  return withParameters(name, proof);
}

std::string Steps::proofOf(Theorem theorem) {
  const Proof &proof = proofs[theorem];
  if (!proof.counted)
    return StandIns::applied(proof.text, proof.standIns);
  const std::string binders = assumptionBinders(proof);
  const std::string body = closed(theorem, false);
  return binders.empty() ? body : "(fun" + binders + " => " + body + ")";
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
         instance("agree", {guard->source, guard->left()->target}, "Uncounted Strong",
                  guard->left(), guard->right(), "i'0") +
         ")";
}

std::string Steps::inputBinder(Type source) {
  return "(i'0 : @outcome M'0 " + declarations.type(source) + ")";
}

std::string Steps::inputBinder(Theorem step) {
  std::string binders = inputBinder(step->lhs->source);
  for (Term guard : step->guards())
    binders += " " + guardBinder(guard);
  return binders;
}

Term Steps::outcomeGuard(Term test, bool value) {
  Term truth = context.truth(value);
  return context.pair(test, context.compose(truth, context.terminal(test->source)));
}

std::string Steps::closed(Theorem premise, bool counted) {
  const Proof &proof = proofs[premise];
  if (proof.atInput || proof.counted != counted) {
    const std::string binders = inputBinder(premise);
    return "(fun " + binders + " => " + atInput(premise, counted) + ")";
  }
  return proof.defined ? withParameters(proof.text, proof) : proof.text;
}

std::string Steps::atInput(Theorem premise, bool counted) {
  const Proof &proof = proofs[premise];
  Term f = premise->lhs;
  Term g = premise->rhs;
  if (counted && !proof.counted)
    return instance("with_count", {f->source, f->target}, premise->relation, f, g, "i'0",
                    Within{noLoops, f}, Within{noLoops, g}, atInput(premise, false));
  if (proof.counted && !counted)
    return instance("without_count", {f->source, f->target}, premise->relation, f, g, "i'0",
                    atInput(premise, true));
  if (proof.atInput)
    return proof.text;
  std::string text = "(" + closed(premise, counted) + " i'0";
  for (Term guard : premise->guards())
    text += " " + numbered('g', guard->id);
  return text + ")";
}

std::string Steps::statementOf(Theorem step, bool counted) {
  return instance("equation", {step->lhs->source, step->lhs->target}, Counting{counted},
                  step->relation, step->lhs, step->rhs);
}

std::string Steps::spell(Relation relation) {
  return std::array{"Weak", "OnValues", "OnResults", "Strong"}.at(static_cast<size_t>(relation));
}

} // namespace excc::coq
