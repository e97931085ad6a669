#include "passes/export/explain/CaseTree.h"

#include "ir/Formula.h"
#include "kernel/Basis.h"
#include "kernel/RuleName.h"
#include "passes/export/explain/Evidence.h"
#include "passes/export/explain/Pointful.h"
#include "passes/prove/symbolic/Values.h"
#include "support/Stack.h"

#include "llvm/ADT/StringExtras.h"

namespace excc {
namespace {

/// A higher tree of cases becomes a lemma.
constexpr unsigned highestTree = 8;
/// A lemma lists this many of its conditions: first the latest that are about tests and calls.
constexpr size_t mostListedGuards = 4;
/// A longer trusted fact is given as `trusts` lists it.
constexpr size_t mostComparisons = 8;
/// How many conditionals a leaf resolves by the cases that it stands under.
constexpr int settlingSteps = 64;

/// The others only move values about.
constexpr std::array rulesOfRuns = {
    Rule::Lower,       Rule::Propagate,  Rule::Try0,           Rule::Try1,      Rule::Try2,
    Rule::TryCore,     Rule::CatchValue, Rule::CatchException, Rule::CatchName, Rule::UntagTag,
    Rule::UntagOther,  Rule::AbortLeft,  Rule::AbortRight,     Rule::Expand,    Rule::LookupUpdate,
    Rule::LookupOther, Rule::Cases,      Rule::Compute};

std::string rulesOfRun(Theorem proof) {
  std::array<bool, ruleCount> isUsed{};
  if (proof)
    forEachStep(proof, [&](Theorem step) { isUsed.at(static_cast<size_t>(step->rule)) = true; });
  std::vector<llvm::StringRef> names;
  for (const Rule rule : rulesOfRuns)
    if (isUsed.at(static_cast<size_t>(rule)))
      names.push_back(nameOf(rule));
  return names.empty() ? "" : ", by (" + llvm::join(names, ", ") + ")";
}

std::string headingOf(const SymbolicRun &run, const char *side) {
  const bool isNamed = run.program->is(Kind::Reference);
  return (isNamed ? "`" + run.program->definition()->name + "`" : side) + rulesOfRun(run.proof) +
         ":";
}

/// `texts`, each once, with "and" between them.
std::string allOf(llvm::ArrayRef<std::string> texts) {
  std::string all;
  for (size_t index = 0; index < texts.size(); ++index)
    if (!llvm::is_contained(texts.take_front(index), texts[index]))
      all += (index == 0 ? "" : " and ") + texts[index];
  return all;
}

std::vector<std::string> parametersOf(const Signature &signature, const Execution &execution) {
  for (const SymbolicRun &run : execution.runs)
    if (run.program->is(Kind::Reference) && !run.program->definition()->parameters.empty())
      return run.program->definition()->parameters;
  std::string name = execution.runs[0].program->source == signature.anyException->type ? "e" : "x";
  while (
      llvm::any_of(signature.locations, [&](const Location *other) { return other->name == name; }))
    name += '\'';
  return {name};
}

class CaseTree {
public:
  CaseTree(const Signature &signature, const Module &module, Notation &notation,
           const Execution &execution, const std::string &lemmaPrefix)
      : module(module), execution(execution), lemmaPrefix(lemmaPrefix),
        parameters(parametersOf(signature, execution)),
        origins(signature, parameters.size(), execution.runs[0].state != nullptr),
        pointful(origins, notation, parameters,
                 [this](std::string prose) { say(std::move(prose)); }) {}

  std::vector<ProofLine> narrate();

private:
  /// A theorem that the sides agree, under some guards.
  struct Node {
    unsigned uses = 0;
    /// The first theorem below it that is a lemma or not a cut, and what the cuts between use.
    Theorem core = nullptr;
    Grounds grounds;
    /// Of the cases that are told in place.
    unsigned height = 0;
    /// Its number, if it is a lemma.
    size_t lemma = 0;
  };

  void countUses();
  void plan(Theorem theorem);
  void tellRun(const SymbolicRun &run, const char *side);
  void tellLemma(Theorem lemma);
  void tellBranch(const std::string &heading, Theorem theorem, bool isCited = true);
  void tellCase(const std::string &heading, Theorem split, bool outcome);
  std::string caseOf(Theorem split, bool outcome);
  std::string conclusionOf(Theorem leaf);
  std::string outcome(Term value, Term payload, bool ofBoth);
  std::string listed(const Grounds &grounds);
  std::string trustedFact(Theorem step);
  Term settled(Term value);
  std::optional<bool> decided(Term test, int &steps);
  void say(std::string prose) {
    lines.push_back({ProofLine::Kind::Prose, depth, "", std::move(prose)});
  }

  const Module &module;
  const Execution &execution;
  const std::string &lemmaPrefix;
  const std::vector<std::string> parameters;
  Origins origins;
  Pointful pointful;
  Evidence evidence;
  llvm::DenseMap<Theorem, Node> nodes;
  std::vector<Theorem> lemmas;
  /// How the tests came out that the line being told stands under.
  llvm::DenseMap<Term, bool> path;
  std::vector<std::string> enclosingCases;
  std::vector<ProofLine> lines;
  unsigned depth = 0;
};

llvm::ArrayRef<Theorem> branchesOf(Theorem theorem) {
  if (theorem->rule == Rule::Cases || inAnyRelation(theorem) != theorem)
    return theorem->premises();
  return theorem->rule == Rule::Cut ? theorem->premises().drop_front() : llvm::ArrayRef<Theorem>();
}

std::vector<ProofLine> CaseTree::narrate() {
  const auto &[left, right] = execution.runs;
  std::vector<std::string> inputs;
  if (!left.program->source->is(TypeKind::Unit))
    inputs.push_back("on any `" + llvm::join(parameters, ", ") + "`");
  if (left.state)
    inputs.emplace_back("from any state");
  if (!inputs.empty())
    say("Run both sides " + llvm::join(inputs, ", ") + ".");
  tellRun(left, "The left side");
  if (execution.agreement->lhs == execution.agreement->rhs) {
    say(headingOf(right, "The right side") + " just the same.");
    return std::move(lines);
  }
  tellRun(right, "The right side");
  countUses();
  plan(execution.agreement);
  for (Theorem lemma : lemmas)
    tellLemma(lemma);
  const bool splits = nodes[execution.agreement].height > 0;
  tellBranch(splits ? "The sides agree in every case" : "The sides agree", execution.agreement);
  return std::move(lines);
}

void CaseTree::tellRun(const SymbolicRun &run, const char *side) {
  say(headingOf(run, side));
  ++depth;
  const std::string state =
      run.state && coversFinalState(execution.relation) ? pointful.value(run.state) : "#start";
  say("It " + outcome(run.value, nullptr, false) + ".");
  if (state != "#start")
    say("It leaves `" + state + "`.");
  --depth;
}

/// `payload`, if there is one, equals what `value` returns or throws.
std::string CaseTree::outcome(Term value, Term payload, bool ofBoth) {
  const std::string returns = ofBoth ? "return `" : "returns `";
  const std::string throws = ofBoth ? "throw `" : "throws `";
  value = settled(value);
  if (!execution.runs[0].mayThrow)
    return returns + pointful.value(value) + "`";
  if (isInjection(value))
    return (endsIn(value, Kind::Inl) ? returns : throws) +
           pointful.value(settled(payload ? payload : value->inner())) + "`";
  if (isSplitSum(value)) {
    const std::string test = pointful.condition(value->condition(), true);
    const std::string result = pointful.value(settled(value->whenTrue()->inner()));
    return returns + result + "` if `" + test + "`, and otherwise " + throws +
           pointful.value(settled(value->whenFalse()->inner())) + "`";
  }
  if (const Origin origin = origins.of(value); origin.what == Origin::Outcome)
    return (ofBoth ? "end as `" : "ends as `") + pointful.call(origin.subject) + "` does";
  return (ofBoth ? "have the outcome `" : "has the outcome `") + pointful.value(value) + "`";
}

void CaseTree::countUses() {
  std::vector<Theorem> pending{execution.agreement};
  while (!pending.empty()) {
    Theorem next = pending.back();
    pending.pop_back();
    if (nodes[next].uses++ == 0)
      llvm::append_range(pending, branchesOf(next));
  }
}

void CaseTree::plan(Theorem theorem) {
  // countUses() made every node, so references stay valid.
  Node &node = nodes[theorem];
  if (node.core)
    return;
  node.core = theorem;
  for (Theorem branch : branchesOf(theorem)) {
    withStack([&] { plan(branch); });
    const Node &below = nodes[branch];
    node.height = std::max(node.height, below.lemma ? 0 : below.height);
    if (theorem->rule == Rule::Cases)
      continue;
    node.core = below.lemma ? branch : below.core;
    if (!below.lemma)
      node.grounds = below.grounds;
  }
  if (theorem->rule == Rule::Cases)
    ++node.height;
  else if (theorem->rule == Rule::Cut)
    node.grounds.add(evidence.groundsOf(theorem->premises().front()));
  else if (node.core == theorem)
    node.grounds = evidence.groundsOf(theorem);
  const bool isShared = node.uses > 1 && node.height > 0;
  if (theorem != execution.agreement && (isShared || node.height >= highestTree)) {
    lemmas.push_back(theorem);
    node.lemma = lemmas.size();
  }
}

void CaseTree::tellLemma(Theorem lemma) {
  llvm::SmallVector<Term, 8> guards(lemma->guards().begin(), lemma->guards().end());
  std::stable_partition(guards.begin(), guards.end(), [](Term guard) {
    return !asTruth(guard->right()) && !endsIn(guard->left(), Kind::Model);
  });
  for (Term guard : guards)
    if (const std::optional<bool> truth = asTruth(guard->right()))
      path[origins.plain(guard->left())] = *truth;
  std::vector<std::string> conditions;
  for (Term guard : llvm::ArrayRef<Term>(guards).take_back(mostListedGuards))
    conditions.push_back("`" + pointful.equality(guard->left(), guard->right()) + "`");
  if (const size_t more = lemma->guards().size() - conditions.size())
    conditions.push_back(std::to_string(more) + " more of the facts of the citing case hold");
  tellBranch("Lemma " + lemmaPrefix + std::to_string(nodes[lemma].lemma) + ". The sides agree" +
                 (conditions.empty() ? "" : " if " + allOf(conditions)),
             lemma, false);
  path.clear();
}

void CaseTree::tellBranch(const std::string &heading, Theorem theorem, bool isCited) {
  const Node &node = nodes[theorem];
  const bool isLemma = isCited && node.lemma;
  const size_t lemma = isLemma ? node.lemma : node.core == theorem ? 0 : nodes[node.core].lemma;
  if (lemma || node.core->rule != Rule::Cases) {
    const std::string conclusion =
        lemma ? "by Lemma " + lemmaPrefix + std::to_string(lemma) : conclusionOf(theorem);
    const std::string grounds = isLemma ? "" : listed(node.grounds);
    return say(heading + ": " + conclusion + (grounds.empty() ? "" : ", since " + grounds) + ".");
  }
  // `a >= b` is a test of its own to the kernel, but a reader who knows `a < b` needs no split.
  if (node.grounds.steps.empty())
    for (const bool outcome : {true, false})
      if (nodes[nodes[node.core->premises()[outcome ? 1 : 0]].core].core->rule == Rule::Absurd &&
          llvm::is_contained(enclosingCases, caseOf(node.core, outcome)))
        return tellCase(heading, node.core, outcome);
  say(heading + ":");
  ++depth;
  if (const std::string grounds = listed(node.grounds); !grounds.empty())
    say("Here " + grounds + ".");
  for (const bool outcome : {true, false})
    tellCase(caseOf(node.core, outcome), node.core, outcome);
  --depth;
}

std::string CaseTree::caseOf(Theorem split, bool outcome) {
  return "Case `" + pointful.condition(split->arguments().front(), outcome) + "`";
}

void CaseTree::tellCase(const std::string &heading, Theorem split, bool outcome) {
  Term test = origins.plain(split->arguments().front());
  path[test] = outcome;
  enclosingCases.push_back(heading);
  tellBranch(heading, split->premises()[outcome ? 0 : 1]);
  enclosingCases.pop_back();
  path.erase(test);
}

std::string CaseTree::conclusionOf(Theorem leaf) {
  if (nodes[leaf].core->rule == Rule::Absurd)
    return "impossible";
  const bool isPair = execution.comparesStates;
  Term value = evidence.meeting(leaf, isPair ? Evidence::First : Evidence::Whole);
  Term payload = evidence.meeting(leaf, isPair ? Evidence::PayloadOfFirst : Evidence::Payload);
  std::string text = "both " + outcome(value, isInjection(value) ? payload : nullptr, true);
  if (isPair)
    text += " and leave `" +
            pointful.state(evidence.meeting(leaf, Evidence::Second),
                           [&](Term part) { return settled(part); }) +
            "`";
  return text;
}

std::string CaseTree::listed(const Grounds &grounds) {
  std::vector<std::string> texts;
  for (Theorem step : grounds.steps) {
    if (step->rule == Rule::Axiom)
      texts.push_back("axiom " + module.axioms[step->index].name() + " applies");
    else if (step->rule == Rule::Assume)
      texts.emplace_back("a hypothesis applies");
    else if (equatesCalls(step))
      texts.push_back("`" + pointful.equality(step->lhs, step->rhs) + "`");
    else
      texts.push_back(trustedFact(step) + " (trust)");
  }
  return allOf(texts) + (grounds.hasMore ? ", among other such facts" : "");
}

/// No numbers meet all of its guards, so the others imply that the last one fails.
std::string CaseTree::trustedFact(Theorem step) {
  Theorem fact = step->rule == Rule::Trust ? step : step->premises().front();
  if (step == fact || step->lhs->source != execution.agreement->lhs->source ||
      fact->arguments().size() > mostComparisons)
    return "`" + printTrustedFact(fact->arguments()) + "`";
  auto comparison = [&](Term guard, bool holds) {
    return pointful.comparison(guard->left(), step->arguments().front(),
                               asTruth(guard->right()) == holds);
  };
  std::vector<std::string> premises;
  for (Term guard : fact->arguments().drop_back())
    premises.push_back(comparison(guard, true));
  return (premises.empty() ? "`" : "`" + llvm::join(premises, " && ") + "` implies `") +
         comparison(fact->arguments().back(), false) + "`";
}

std::optional<bool> CaseTree::decided(Term test, int &steps) {
  test = origins.plain(test);
  if (auto known = path.find(test); known != path.end())
    return known->second;
  if (!test->is(Kind::If) || --steps < 0)
    return asTruth(test);
  const std::optional<bool> outcome = decided(test->condition(), steps);
  return outcome ? decided(*outcome ? test->whenTrue() : test->whenFalse(), steps) : outcome;
}

Term CaseTree::settled(Term value) {
  for (int steps = settlingSteps; steps > 0 && value->is(Kind::If); --steps) {
    const std::optional<bool> outcome = decided(value->condition(), steps);
    if (!outcome)
      break;
    value = *outcome ? value->whenTrue() : value->whenFalse();
  }
  return origins.plain(value);
}

} // namespace

std::vector<ProofLine> narrateExecution(const Signature &signature, const Module &module,
                                        Notation &notation, const Execution &execution,
                                        const std::string &lemmaPrefix) {
  return CaseTree(signature, module, notation, execution, lemmaPrefix).narrate();
}

} // namespace excc
