#include "passes/prove/solver/Search.h"

#include "support/Stack.h"

namespace excc {

Search::Search(PureImage &image, const AxiomRules *rules, Witness witness)
    : values(image.values), logic(values.logic), goal(image.pure), schedules(image.schedules),
      witness(witness), testsAreMarked(image.testsAreMarked), reasoner(values),
      valuation(reasoner.valuation) {
  if (rules && !rules->empty())
    axioms.emplace(*rules, reasoner);
}

Theorem Search::run() {
  if (goal.lhs == goal.rhs)
    return logic.kernel.reflexive(goal.lhs);
  while (true) {
    if (Theorem proof = explore({}); proof && state == State::Searching)
      return Explainer(valuation, 0).close(proof);
    if (state != State::Restarting)
      return nullptr;
    state = State::Searching;
    valuation.clear();
    reasoner.congruence.clear();
  }
}

Theorem Search::recall(Term test) {
  auto learned = lemmas.find(test);
  if (learned == lemmas.end())
    return nullptr;
  for (Theorem lemma : llvm::reverse(learned->second))
    if (llvm::all_of(lemma->guards(), [&](Term guard) {
          logic.budget.spend();
          return valuation.holds(guard->left(), guard->right()).has_value();
        }))
      return lemma;
  return nullptr;
}

/// The goal, under guards that hold on the current path.
Theorem Search::explore(Cursors cursors) {
  for (size_t side : {0, 1})
    if (Theorem lemma = advance(schedules[side], cursors[side]))
      return lemma;
  if (axioms)
    if (const std::optional<Theorem> proof =
            byConstraints(reasoner.congruence.newestCalls(), cursors))
      return *proof;
  if (Term test = nextTest(cursors))
    return split(test, cursors);
  switch (valuation.compare(goal.lhs, goal.rhs).result) {
  case Comparison::Same:
    return logic.kernel.guard(goal.lhs, goal.rhs);
  case Comparison::Undecided:
    return split(valuation.undecided, cursors);
  case Comparison::Different:
    break;
  }
  return atDifference(cursors);
}

Theorem Search::fromContradiction(Theorem contradiction) {
  return logic.kernel.exceptionEq1(logic.kernel.absurd(contradiction, goal.lhs, goal.rhs));
}

/// The nearest one.
Conflict Search::lastConflict() {
  const Trail::Decision &last = valuation.trail.decisions().back();
  const Conflict inNumbers = reasoner.numbers.recentConflict();
  if (last.previous <= inNumbers.since || valuation.trail.at(last.previous).outcome == last.outcome)
    return inNumbers;
  const Trail::Decision &earlier = valuation.trail.at(last.previous);
  Theorem then = valuation.assume(earlier);
  Theorem now = valuation.assume(last);
  Theorem sameSum =
      then->lhs == now->lhs ? nullptr : logic.kernel.guard(then->lhs->inner(), now->lhs->inner());
  return {values.contradiction(
              logic.chain({logic.flip(then), logic.inside(then->lhs->outer(), sameSum), now})),
          last.previous};
}

Theorem Search::exploreDecision(const Cursors &cursors) {
  // Within this distance, a conflict is most likely between the two programs' forms of one test.
  constexpr Level near = 3;
  const Level level = valuation.trail.level();
  const Conflict conflict = lastConflict();
  if (conflict && (!testsAreMarked || level - conflict.since <= near))
    return fromContradiction(conflict.contradiction);
  if (conflict)
    passedOver.emplace_back(conflict.contradiction, level);
  Theorem found = withStack([&] { return explore(cursors); });
  if (conflict)
    passedOver.pop_back();
  return found;
}

Theorem Search::split(Term test, Cursors cursors) {
  // An impossible path that has met no lemma after so many decisions is not going to.
  constexpr Level patience = 48;
  if (!test) {
    giveUpOnPath(Obstacle::NoModel);
    return nullptr;
  }
  if (Theorem lemma = recall(test))
    return lemma;
  for (const Cursor &cursor : cursors)
    if (Theorem lemma = cursor.waiting != test ? recall(cursor.waiting) : nullptr)
      return lemma;
  if (!passedOver.empty() && valuation.trail.level() - passedOver.back().second > patience)
    return fromContradiction(passedOver.back().first);

  cursors.leftWentLast = test == cursors[0].waiting;
  const bool first = likelyOutcome(test);
  std::array<Theorem, 2> proofs{};
  for (bool outcome : {first, !first}) {
    reasoner.decide(test, outcome);
    Theorem found = exploreDecision(cursors);
    if (state == State::Searching)
      found = Explainer(valuation, valuation.trail.level()).close(found);
    valuation.trail.undo();
    if (state != State::Searching)
      return nullptr;
    if (found &&
        !llvm::is_contained(found->guards(), logic.context.pair(test, values.constant(outcome))))
      return passedOver.empty() && found->rule != Rule::Guard ? learn(test, found) : found;
    proofs[outcome ? 0 : 1] = found;
  }
  return proofs[0] && proofs[1] ? learn(test, logic.kernel.cases(test, proofs[0], proofs[1]))
                                : nullptr;
}

/// Many lemmas for each test mean that paths do not join: first for what earlier tests imply, and
/// if that was not it, because each path has its own numbers.
Theorem Search::learn(Term test, Theorem lemma) {
  constexpr size_t mostOfOne = 24;
  constexpr size_t mostOnAverage = 4;
  constexpr size_t few = 256;
  lemmas[test].push_back(lemma);
  ++lemmaCount;
  if (valuation.abstractsJoins || lemmaCount < few ||
      (lemmas[test].size() <= mostOfOne && lemmaCount <= mostOnAverage * lemmas.size()))
    return lemma;
  if (testsAreMarked) {
    valuation.abstractsJoins = true;
    lemmas.clear();
    state = State::Restarting;
  } else {
    obstacle = Obstacle::Tangled;
    state = State::Stopped;
  }
  return nullptr;
}

/// Nothing if the constraints on these calls are met.
std::optional<Theorem> Search::byConstraints(llvm::ArrayRef<Term> calls, const Cursors &cursors) {
  const AxiomMatcher::Finding finding = axioms->findViolation(calls);
  if (finding.contradiction)
    return fromContradiction(finding.contradiction);
  if (finding.undecided)
    return split(finding.undecided, cursors);
  return std::nullopt;
}

Theorem Search::atDifference(const Cursors &cursors) {
  if (!passedOver.empty())
    return fromContradiction(passedOver.back().first);
  if (axioms)
    if (const std::optional<Theorem> proof = byConstraints(reasoner.congruence.calls(), cursors))
      return *proof;
  const NumberFacts::Verdict numbers = reasoner.numbers.checkPath();
  if (numbers.conflict)
    return fromContradiction(numbers.conflict);
  if (numbers.solution)
    tryModels(*numbers.solution);
  else
    giveUpOnPath(Obstacle::NonLinear);
  return nullptr;
}

void Search::tryModels(const llvm::DenseMap<Term, Natural> &solution) {
  // Small numbers read better; large ones do not meet the program's own by chance.
  constexpr uint64_t large = 1'000'003;
  for (uint64_t firstFreeNumber : {uint64_t{0}, large}) {
    PathModel model(reasoner, solution, firstFreeNumber);
    if (witness(model, model.input)) {
      obstacle = Obstacle::None;
      state = State::Stopped;
      return;
    }
    if (firstFreeNumber == large)
      for (const auto &[call, other] : model.clashes)
        if (reasoner.congruence.suspect(call, other))
          state = State::Restarting;
  }
  if (state != State::Restarting)
    giveUpOnPath(Obstacle::NoModel);
}

/// No proof can follow now, but another path may still give a counterexample.
void Search::giveUpOnPath(Obstacle why) {
  constexpr unsigned mostPaths = 8;
  obstacle = why;
  if (++pathsGivenUp == mostPaths)
    state = State::Stopped;
}

} // namespace excc
