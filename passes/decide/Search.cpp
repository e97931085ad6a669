#include "passes/decide/Search.h"

#include "ir/Stack.h"

namespace excc {

Search::Search(Values &values, const Equation &goal, const std::array<Schedule, 2> &schedules,
               const AxiomRules *rules, Witness witness)
    : values(values), logic(values.logic), goal(goal), schedules(schedules), witness(witness),
      reasoner(values), valuation(reasoner.valuation) {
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

/// Gives a lemma instead, if it passes a test that has one for this path.
Theorem Search::advance(const Schedule &schedule, Cursor &cursor) {
  cursor.waiting = nullptr;
  while (cursor.position < schedule.entries().size()) {
    logic.budget.spend();
    const auto &[action, target, value] = schedule.entries()[cursor.position];
    const Evaluated result = action == Schedule::Entry::Jump   ? Evaluated{values.constant(false)}
                             : action == Schedule::Entry::Test ? valuation.head(value)
                                                               : valuation.ground(value);
    if (!result) {
      cursor.waiting = valuation.undecided;
      return nullptr;
    }
    if (Theorem lemma = action == Schedule::Entry::Test ? recall(value) : nullptr)
      return lemma;
    if (action == Schedule::Entry::Call && changesWorld(value))
      ++cursor.worldCalls;
    const bool goesOn = action == Schedule::Entry::Call || result.term == values.constant(true);
    cursor.position = goesOn ? cursor.position + 1 : target;
  }
  return nullptr;
}

/// Whether `test` compares a number that the last decision compared too.
bool Search::followsUp(Term test) {
  Term subject = valuation.ground(test->inner()).term;
  const llvm::ArrayRef<Trail::Decision> made = valuation.trail.decisions();
  return !made.empty() && isCalculation(made.back().subject) && isCalculation(subject) &&
         llvm::any_of(operandsOf(subject), [&](Term operand) {
           return !isNumeral(operand) &&
                  llvm::is_contained(operandsOf(made.back().subject), operand);
         });
}

/// The test of the program that is behind. One that ran ahead would decide tests whose
/// counterparts are still to come, and paths could not join until they had.
Term Search::nextTest(const Cursors &cursors) {
  const auto &[left, right] = cursors;
  if (!left.waiting || !right.waiting)
    return left.waiting ? left.waiting : right.waiting;
  if (valuation.ground(left.waiting->inner()).term == valuation.ground(right.waiting->inner()).term)
    return left.waiting;
  if (left.worldCalls != right.worldCalls)
    return left.worldCalls < right.worldCalls ? left.waiting : right.waiting;
  if (const bool leftFollows = followsUp(left.waiting); leftFollows != followsUp(right.waiting))
    return leftFollows ? left.waiting : right.waiting;
  return uint64_t{left.position} * schedules[1].entries().size() <=
                 uint64_t{right.position} * schedules[0].entries().size()
             ? left.waiting
             : right.waiting;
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

Theorem Search::split(Term test, const Cursors &cursors) {
  if (!test) {
    giveUpOnPath(Obstacle::NoModel);
    return nullptr;
  }
  if (Theorem lemma = recall(test))
    return lemma;
  for (const Cursor &cursor : cursors)
    if (Theorem lemma = cursor.waiting != test ? recall(cursor.waiting) : nullptr)
      return lemma;
  // Calls return and numbers differ first: the first counterexample is then a plain one.
  const bool first = !endsIn(test->inner(), Kind::Arithmetic) ||
                     test->inner()->outer()->arithmetic() != Operator::Equal;
  std::array<Theorem, 2> proofs{};
  Theorem proof = nullptr;
  for (bool outcome : {first, !first}) {
    reasoner.decide(test, outcome);
    Theorem conflict = reasoner.numbers.recentConflict();
    Theorem found =
        conflict ? fromContradiction(conflict) : withStack([&] { return explore(cursors); });
    if (state == State::Searching)
      found = Explainer(valuation, valuation.trail.level()).close(found);
    valuation.trail.undo();
    if (state != State::Searching)
      return nullptr;
    proofs[outcome ? 0 : 1] = found;
    if (found &&
        !llvm::is_contained(found->guards(), logic.context.pair(test, values.constant(outcome)))) {
      proof = found;
      break;
    }
  }
  if (!proof && proofs[0] && proofs[1])
    proof = logic.kernel.cases(test, proofs[0], proofs[1]);
  if (proof && proof->rule != Rule::Guard)
    learn(test, proof);
  return proof;
}

void Search::learn(Term test, Theorem lemma) {
  // Many lemmas for one test mean that each path has its own numbers, and that they matter.
  constexpr size_t mostVariants = 24;
  lemmas[test].push_back(lemma);
  if (lemmas[test].size() > mostVariants && !valuation.abstractsJoins) {
    valuation.abstractsJoins = true;
    lemmas.clear();
    state = State::Restarting;
  }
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
