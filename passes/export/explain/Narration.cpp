#include "passes/export/explain/Narration.h"

#include "kernel/Basis.h"
#include "kernel/RuleName.h"
#include "passes/export/explain/Chain.h"
#include "passes/export/explain/CutPoints.h"

#include "llvm/ADT/StringExtras.h"

namespace excc {
namespace {

using LineKind = ProofLine::Kind;

constexpr Placeholder lemmaPlaceholder{'\2'};
/// A longer line shows only the subterm that changes.
constexpr size_t longestStep = 110;
/// Deeper case splits become lemmas.
constexpr unsigned deepestCase = 4;
/// A lemma lists this many of its conditions, the latest ones.
constexpr size_t mostConditions = 4;

std::string summaryOf(const Part &part) {
  std::vector<llvm::StringRef> names;
  for (unsigned rule = 0; rule < ruleCount; ++rule)
    if (part.rules[rule] && static_cast<Rule>(rule) != Rule::Guard &&
        static_cast<Rule>(rule) != Rule::Cut)
      names.push_back(nameOf(static_cast<Rule>(rule)));
  return llvm::join(names, ", ");
}

std::string quoted(const std::string &formula) { return "`" + formula + "`"; }

class Narrator {
public:
  Narrator(const Context &context, const Module &module, const Printer &printer, const Claim &claim)
      : context(context), module(module), printer(printer), claim(claim),
        notation(context, printer), outline(claim.theorem, notation) {}

  std::vector<ProofLine> narrate();

private:
  /// Where a chain has got to.
  struct Progress {
    /// Empty after a step that showed only a subterm.
    std::string formula;
    bool afterPlumbing = false;
    Relation relation = Relation::Strong;
  };

  void describeProof(Part &part, unsigned depth);
  void describeExecution(const Part &execution, unsigned depth);
  void describeCases(Part &split, unsigned depth);
  void describeChain(Part &part, llvm::ArrayRef<Link> links, unsigned depth);
  void describeStep(const Link &link, Progress &progress, unsigned depth);
  bool undoesLastStep(const std::string &formula) const;
  void catchUp(const std::string &formula, Progress &progress, unsigned depth);
  void describeStrengthening(Relation shown, Relation claimed, unsigned depth);
  void say(unsigned depth, std::string prose) {
    lines->push_back({LineKind::Prose, depth, "", std::move(prose)});
  }

  std::string plumbingReason() const {
    return outline.isAbridged() ? "simplification" : "pairs and sums";
  }
  std::string reasonFor(const Link &link);
  std::string ruleOf(const Part &step) const;
  std::string cite(Part &part);
  std::string statement(Theorem theorem);
  std::string condition(Term guard);
  std::string claimStatement();
  std::string equation(const Equation &equation);
  std::string asWritten(const Equation &equation);
  std::vector<ProofLine> assemble();

  const Context &context;
  const Module &module;
  const Printer &printer;
  const Claim &claim;
  Notation notation;
  Outline outline;
  /// The lemmas and the claim, by the index of their part.
  std::map<size_t, std::vector<ProofLine>> blocks;
  std::vector<size_t> pendingLemmas;
  /// The block being shown.
  std::vector<ProofLine> *lines = nullptr;
  size_t blockIndex = 0;
};

std::vector<ProofLine> Narrator::narrate() {
  blockIndex = outline.root().index;
  lines = &blocks[blockIndex];
  lines->push_back({LineKind::Claim, 0, claim.name, claimStatement()});
  if (outline.isAbridged())
    say(1, "Steps that only keep track of values and of the state are left out.");
  describeProof(outline.root(), 1);
  while (!pendingLemmas.empty()) {
    Part &lemma = outline[pendingLemmas.back()];
    pendingLemmas.pop_back();
    blockIndex = lemma.index;
    lines = &blocks[blockIndex];
    lines->push_back({LineKind::Lemma, 0, "", statement(lemma.theorem)});
    describeProof(lemma, 1);
  }
  return assemble();
}

void Narrator::describeProof(Part &part, unsigned depth) {
  const std::vector<Link> links = chainOf(part, notation);
  if (part.weight == 0)
    return say(depth, part.hasPlumbing ? "By " + plumbingReason() + "."
                                       : "Written out, the two sides are the same.");
  if (part.rule() == Rule::Trust)
    return say(depth, "Taken from the solver, by (trust).");
  const Link &first = links.front();
  if (links.size() == 1 && first.part->isExecution && !first.reversed && first.place->isTop() &&
      (first.part == &part || first.part->uses == 1))
    return describeExecution(*first.part, depth);
  if (links.size() > 1 || !first.place->isTop() || first.part->premises.empty())
    return describeChain(part, links, depth);
  const bool isSplit = first.part->rule() == Rule::Cases || first.part->rule() == Rule::SumCases;
  if (isSplit && (first.part == &part || first.part->uses == 1))
    describeCases(*first.part, depth);
  else
    say(depth, "By (" + reasonFor(first) + ").");
  describeStrengthening(first.part->theorem->relation, part.theorem->relation, depth);
}

void Narrator::describeExecution(const Part &execution, unsigned depth) {
  const Context &home = claim.context ? *claim.context : context;
  for (ProofLine &line : narrateCutPoints(home, module, printer, execution.theorem)) {
    line.depth += depth;
    lines->push_back(std::move(line));
  }
}

void Narrator::describeCases(Part &split, unsigned depth) {
  for (const bool first : {true, false}) {
    Part &branch = *split.premises[first ? 0 : 1];
    const std::string heading =
        split.rule() == Rule::Cases
            ? "Case " + quoted(notation.formula(split.theorem->arguments().front())) +
                  (first ? " is true" : " is false")
            : "Case " + quoted(first ? "inl" : "inr");
    if (branch.weight > 0 && (branch.uses > 1 || depth >= deepestCase)) {
      say(depth, heading + ": by " + cite(branch) + ".");
    } else {
      say(depth, heading + ":");
      describeProof(branch, depth + 1);
    }
  }
}

void Narrator::describeChain(Part &part, llvm::ArrayRef<Link> links, unsigned depth) {
  Progress progress{notation.formula(part.theorem->lhs)};
  lines->push_back({LineKind::Step, depth, "", progress.formula});
  for (const Link &link : links) {
    if (link.part->weight == 0)
      progress.afterPlumbing = true;
    else
      describeStep(link, progress, depth);
  }
  catchUp(notation.formula(part.theorem->rhs), progress, depth);
  describeStrengthening(progress.relation, part.theorem->relation, depth);
}

void Narrator::describeStep(const Link &link, Progress &progress, unsigned depth) {
  const Surroundings &place = *link.place;
  const std::string before = place.around(notation.factor(link.before()));
  std::string shown = place.around(notation.factor(link.after()));
  std::string reason = reasonFor(link);
  const bool isLong = outline.isAbridged() || std::max(before.size(), shown.size()) > longestStep;
  if (place.isTooLong || (isLong && !place.isTop())) {
    shown =
        "... " + notation.formula(link.before()) + " => " + notation.formula(link.after()) + " ...";
    progress.formula.clear();
  } else {
    if (!outline.isAbridged())
      catchUp(before, progress, depth);
    progress.formula = shown;
  }
  const Relation relation = join(link.part->theorem->relation,
                                 link.part->weight == 1 ? link.part->weakest : Relation::Weak);
  if (link.part->weight == 1 && link.part->soleStep->premises.empty() && undoesLastStep(shown))
    lines->pop_back();
  else if (!outline.isAbridged() || shown != lines->back().text || reason != lines->back().reason)
    lines->push_back(
        {LineKind::Step, depth, outline.symbol(relation), std::move(shown), std::move(reason)});
  progress.afterPlumbing = false;
  progress.relation = meet(progress.relation, relation);
}

bool Narrator::undoesLastStep(const std::string &formula) const {
  const ProofLine &last = lines->back();
  const ProofLine &beforeLast = *std::prev(lines->end(), 2);
  return !last.label.empty() && last.reason.find(lemmaPlaceholder.mark) == std::string::npos &&
         beforeLast.text == formula && !formula.ends_with("...");
}

/// Shows what the hidden steps have made of the term, unless it looks the same.
void Narrator::catchUp(const std::string &formula, Progress &progress, unsigned depth) {
  if (formula != progress.formula)
    lines->push_back({LineKind::Step, depth, outline.symbol(Relation::Strong), formula,
                      progress.afterPlumbing ? plumbingReason() : ""});
}

void Narrator::describeStrengthening(Relation shown, Relation claimed, unsigned depth) {
  shown = join(shown, outline.freeStrength());
  if (coversIncoming(claimed) && !coversIncoming(shown))
    say(depth, "Neither side is a catcher, so (eq1) makes this strong.");
  if (coversFinalState(claimed) && !coversFinalState(shown))
    say(depth, "Neither side is a modifier, so (state-eq1) makes this strong.");
}

std::string Narrator::reasonFor(const Link &link) {
  if (link.part->weight > 1)
    return cite(*link.part);
  Part &step = *link.part->soleStep;
  if (step.isSummary)
    return summaryOf(step);
  const bool isStatedOnce = step.isExecution || step.rule() == Rule::Trust ||
                            step.rule() == Rule::Cases || (!step.premises.empty() && step.uses > 1);
  const bool isBeingShown = step.index == blockIndex;
  if ((isStatedOnce || (&step != link.part && !step.premises.empty())) && !isBeingShown)
    return cite(step);
  std::string reason = ruleOf(step);
  const char *separator = ": ";
  for (Part *premise : step.premises) {
    if (premise->weight == 0)
      continue;
    if (premise->weight == 1 &&
        (premise->soleStep->rule() == Rule::Trust
             ? outline.isAbridged()
             : step.rule() == Rule::Absurd && premise->soleStep->rule() == Rule::Assume))
      premise = premise->soleStep;
    const bool speaksForItself =
        premise->theorem->premises().empty() && premise->rule() != Rule::Trust;
    reason +=
        std::exchange(separator, ", ") + (speaksForItself ? ruleOf(*premise) : cite(*premise));
  }
  const Relation used = link.part->theorem->relation;
  if (coversIncoming(used) && !coversIncoming(step.theorem->relation))
    reason += ", eq1";
  if (coversFinalState(used) && !coversFinalState(step.theorem->relation))
    reason += ", state-eq1";
  return link.place->isInTry ? reason + ", try" : reason;
}

std::string Narrator::ruleOf(const Part &step) const {
  switch (step.rule()) {
  case Rule::Axiom:
    return "axiom " + module.axioms[step.theorem->index].name();
  case Rule::Assume:
    return "hypothesis";
  case Rule::Guard:
    return "condition";
  default:
    return nameOf(step.rule()).str();
  }
}

std::string Narrator::cite(Part &part) {
  if (blocks.try_emplace(part.index).second)
    pendingLemmas.push_back(part.index);
  return "Lemma " + lemmaPlaceholder.of(part.index);
}

std::string Narrator::equation(const Equation &equation) {
  return quoted(notation.formula(equation.lhs) + " " + outline.symbol(equation.relation) + " " +
                notation.formula(equation.rhs));
}

/// With the names of its definitions, if it is short.
std::string Narrator::asWritten(const Equation &stated) {
  constexpr uint32_t mostFactors = 60;
  if (stated.lhs->size > mostFactors || stated.rhs->size > mostFactors ||
      !(stated.lhs->has(HasReference) || stated.rhs->has(HasReference)))
    return equation(stated);
  return quoted(printer.plain(stated.lhs) + " " + outline.symbol(stated.relation) + " " +
                printer.plain(stated.rhs));
}

std::string Narrator::condition(Term guard) {
  Term value = guard->right();
  if (value->target->isBool() && value->is(Kind::Compose) && value->inner()->is(Kind::Terminal) &&
      (value->outer()->is(Kind::Inl) || value->outer()->is(Kind::Inr)))
    return quoted(notation.formula(guard->left())) +
           (value->outer()->is(Kind::Inl) ? " is true" : " is false");
  return equation({guard->left(), value});
}

std::string Narrator::statement(Theorem theorem) {
  llvm::ArrayRef<Term> guards = theorem->guards();
  std::vector<std::string> conditions;
  for (Term guard : theorem->rule == Rule::Trust ? guards : guards.take_back(mostConditions))
    conditions.push_back(condition(guard));
  if (conditions.size() < guards.size())
    conditions.push_back(std::to_string(guards.size() - conditions.size()) +
                         " more of the conditions under which it is cited hold");
  const std::string conclusion = equation(theorem->equation());
  return guards.empty() ? conclusion : conclusion + ", where " + llvm::join(conditions, " and ");
}

std::string Narrator::claimStatement() {
  std::vector<std::string> hypotheses;
  if (claim.theorem->hypothetical)
    for (Theorem assumption : basisOf(claim.theorem).assumptions)
      hypotheses.push_back(asWritten(assumption->equation()));
  const std::string conclusion = asWritten(claim.theorem->equation());
  return hypotheses.empty() ? conclusion
                            : "if " + llvm::join(hypotheses, " and ") + ", then " + conclusion;
}

std::vector<ProofLine> Narrator::assemble() {
  llvm::DenseMap<size_t, size_t> numbers;
  auto numberOf = [&](size_t index) { return std::to_string(numbers.lookup(index)); };
  std::vector<ProofLine> result;
  for (auto &[index, block] : blocks) {
    const size_t number = numbers.size() + 1;
    numbers[index] = number;
    if (block.front().kind == LineKind::Lemma)
      block.front().label = numberOf(index);
    std::vector<std::string> definitions;
    for (ProofLine &line : block) {
      line.text = notation.withNames(lemmaPlaceholder.replaceAll(line.text, numberOf), definitions);
      line.reason = lemmaPlaceholder.replaceAll(line.reason, numberOf);
    }
    for (const std::string &definition : definitions)
      result.push_back({LineKind::Prose, 0, "", "Let " + quoted(definition) + "."});
    std::move(block.begin(), block.end(), std::back_inserter(result));
  }
  return result;
}

} // namespace

std::vector<ProofLine> narrate(const Context &context, const Module &module, const Printer &printer,
                               const Claim &claim) {
  return Narrator(context, module, printer, claim).narrate();
}

} // namespace excc
