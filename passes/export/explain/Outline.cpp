#include "passes/export/explain/Outline.h"

#include "passes/export/explain/CutPoints.h"

#include "llvm/ADT/DenseSet.h"

namespace excc {
namespace {

constexpr size_t fewSteps = 8;

RuleSet setOf(std::initializer_list<Rule> rules) noexcept {
  RuleSet set;
  for (const Rule rule : rules)
    set[static_cast<size_t>(rule)] = true;
  return set;
}

/// The paper's derivations use none of these.
const RuleSet symbolicRules = setOf({Rule::Expand, Rule::Guard, Rule::Cases, Rule::SecondWeak});
/// With these, symbolic execution keeps track of values and of the state.
const RuleSet clericalRules =
    setOf({Rule::Guard, Rule::Cut, Rule::If, Rule::Cases, Rule::SumCases, Rule::SecondWeak,
           Rule::UnitWeak, Rule::LookupUpdate, Rule::StateEq2, Rule::StateEq3, Rule::Expand});

bool isPure(Theorem theorem) { return theorem->lhs->isPure() && theorem->rhs->isPure(); }

bool isAmong(Rule rule, std::initializer_list<Rule> rules) {
  return llvm::is_contained(rules, rule);
}

bool isBookkeeping(Theorem step, Notation &notation) {
  if (isAmong(step->rule, {Rule::Initial, Rule::Unit, Rule::EmptyWeak, Rule::UnitWeak}))
    return notation.factor(step->lhs) == notation.factor(step->rhs);
  return isAmong(step->rule,
                 {Rule::Reflexive, Rule::Associate, Rule::IdAfter, Rule::IdBefore, Rule::Unfold});
}

bool isPlumbing(Rule rule) {
  return isAmong(rule, {Rule::PairSubstitute, Rule::PairEta, Rule::First, Rule::Second,
                        Rule::Sequence, Rule::FloatLeft, Rule::FloatRight, Rule::CopairLeft,
                        Rule::CopairRight, Rule::Distribute});
}

bool isCongruence(Rule rule) {
  return isAmong(rule,
                 {Rule::Symmetric, Rule::Transitive, Rule::Substitute, Rule::Replace,
                  Rule::PairBoth, Rule::TryBody, Rule::Weaken, Rule::ExceptionEq1, Rule::StateEq1});
}

/// Each step once, premises first, but none within an execution.
void forEachShownStep(Theorem root, llvm::function_ref<void(Theorem, bool isExecution)> visit) {
  llvm::DenseSet<Theorem> seen{root};
  std::vector<std::pair<Theorem, size_t>> pending{{root, 0}};
  while (!pending.empty()) {
    const auto [step, next] = pending.back();
    ++pending.back().second;
    const bool isExecution = next == 0 && isByCutPoints(step, step == root);
    if (isExecution || next == step->premises().size()) {
      visit(step, isExecution);
      pending.pop_back();
    } else if (seen.insert(step->premises()[next]).second) {
      pending.emplace_back(step->premises()[next], 0);
    }
  }
}

} // namespace

Outline::Outline(Theorem theorem, Notation &notation) {
  using Statement = std::tuple<Term, Term, unsigned, llvm::ArrayRef<Term>>;
  llvm::DenseMap<Statement, Part *> byStatement;
  auto partFor = [&](Theorem step) -> Part *& {
    return byStatement[{step->lhs, step->rhs, static_cast<unsigned>(step->relation),
                        step->guards()}];
  };
  forEachShownStep(theorem, [&](Theorem step, bool isExecution) {
    if (partFor(step))
      return;
    Part &part = parts.emplace_back();
    part.theorem = step;
    part.index = parts.size() - 1;
    part.isExecution = isExecution;
    if (!isExecution)
      for (Theorem premise : step->premises())
        part.premises.push_back(partFor(premise));
    partFor(step) = &part;
    for (Term side : {step->lhs, step->rhs}) {
      usesExceptions |= side->usesExceptions();
      usesState |= side->usesState();
      usesStructure |= side->has(HasStructure);
    }
  });
  rootPart = partFor(theorem);
  for (Part &part : parts)
    weigh(part, notation);
  abridged = countUses() > fewSteps && (rootPart->rules & symbolicRules).any();
  if (!abridged)
    return;
  for (Part &part : parts) {
    const bool isExecution = part.isExecution;
    part = {part.theorem, std::move(part.premises), part.index};
    part.isExecution = isExecution;
    weigh(part, notation);
    abridge(part);
  }
  countUses();
}

void Outline::weigh(Part &part, Notation &notation) const {
  const Rule rule = part.rule();
  if (part.theorem->lhs == part.theorem->rhs || isBookkeeping(part.theorem, notation))
    return;
  if (part.isExecution) {
    part.weight = 1;
    part.weakest = part.theorem->relation;
    part.soleStep = &part;
    part.isRoutine = false;
    return;
  }
  for (const Part *premise : part.premises) {
    part.rules |= premise->rules;
    part.isRoutine &= premise->isRoutine;
  }
  part.isTransparent =
      isCongruence(rule) || (abridged && rule == Rule::Cut && part.premises.front()->weight == 0);
  if (part.isTransparent) {
    for (const Part *premise : part.premises) {
      part.weight = std::min(part.weight + premise->weight, 2U);
      part.hasPlumbing |= premise->hasPlumbing;
      part.weakest = meet(part.weakest, premise->weakest);
      if (premise->weight == 1)
        part.soleStep = premise->soleStep;
    }
    return;
  }
  const bool restsOnNothing =
      llvm::all_of(part.premises, [](const Part *premise) { return premise->weight == 0; });
  if (isPlumbing(rule) || (rule == Rule::Unit && usesStructure) ||
      (rule == Rule::SumCases && restsOnNothing)) {
    part.hasPlumbing = true;
    return;
  }
  part.weight = 1;
  part.weakest = part.theorem->relation;
  part.soleStep = &part;
  part.rules.set(static_cast<size_t>(rule));
  const bool runsCode = !isPure(part.theorem) && (part.rules & ~clericalRules).any();
  const bool splitsProgram = rule == Rule::Cases && (runsCode || isPure(rootPart->theorem));
  part.isRoutine &= !splitsProgram && !isAmong(rule, {Rule::Axiom, Rule::Assume, Rule::Trust});
}

void Outline::abridge(Part &part) const {
  Theorem step = part.theorem;
  const bool isClaim = step->lhs == rootPart->theorem->lhs && step->rhs == rootPart->theorem->rhs;
  if (part.soleStep != &part || !part.isRoutine || isClaim ||
      isAmong(step->rule, {Rule::ExceptionEq2, Rule::ExceptionEq3}))
    return;
  part.premises.clear();
  const bool isWorthALine = step->rule == Rule::Cases && step->guards().empty();
  if (isWorthALine || (part.rules & ~clericalRules).any()) {
    part.isSummary = !step->premises().empty();
    return;
  }
  part.weight = 0;
  part.hasPlumbing = true;
  part.soleStep = nullptr;
}

size_t Outline::countUses() {
  size_t shownSteps = 0;
  rootPart->uses = 1;
  for (Part &part : llvm::reverse(parts)) {
    if (part.uses == 0)
      continue;
    shownSteps += part.soleStep == &part;
    for (Part *premise : part.premises)
      ++premise->uses;
  }
  return shownSteps;
}

Relation Outline::freeStrength() const {
  return join(usesExceptions ? Relation::Weak : Relation::OnResults,
              usesState ? Relation::Weak : Relation::OnValues);
}

std::string Outline::symbol(Relation relation) const {
  if ((relation == Relation::OnValues && !usesState) ||
      (relation == Relation::OnResults && !usesExceptions))
    relation = Relation::Weak;
  return spelling(relation).str();
}

} // namespace excc
