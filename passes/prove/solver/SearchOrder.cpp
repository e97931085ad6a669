// The order in which the search meets tests, and tries their outcomes.
#include "passes/prove/solver/Search.h"

namespace excc {

/// A sound rewrite seldom drops or repeats a call of such an operation.
static bool mustBeKept(const Operation &operation) {
  return !operation.throws.empty() || !operation.writes.empty();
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
    if (action == Schedule::Entry::Call && mustBeKept(*value->outer()->operation())) {
      ++cursor.calls;
      cursor.landmark = cursor.position;
    }
    const bool goesOn = action == Schedule::Entry::Call || result.term == values.constant(true);
    cursor.position = goesOn ? cursor.position + 1 : target;
  }
  return nullptr;
}

/// Whether the last decision was about `subject`, or about a number that it compares.
bool Search::followsUp(Term subject) {
  if (valuation.trail.level() == 0)
    return false;
  Term last = valuation.trail.decisions().back().subject;
  return last == subject ||
         (isCalculation(last) && isCalculation(subject) &&
          llvm::any_of(operandsOf(subject), [&](Term operand) {
            return !isNumeral(operand) && llvm::is_contained(operandsOf(last), operand);
          }));
}

/// The test of the program that is behind. One that ran ahead would decide tests whose
/// counterparts are still to come, and paths could not join until they had.
Term Search::nextTest(Cursors &cursors) {
  Cursor &left = cursors[0];
  Cursor &right = cursors[1];
  if (!left.waiting || !right.waiting)
    return left.waiting ? left.waiting : right.waiting;
  Term leftSubject = valuation.subjectOf(left.waiting);
  Term rightSubject = valuation.subjectOf(right.waiting);
  if (leftSubject == rightSubject && valuation.trail.levelOf(leftSubject) == 0) {
    for (Cursor &cursor : cursors)
      cursor = {cursor.position, 0, cursor.position, cursor.waiting};
    return left.waiting;
  }
  if (left.calls != right.calls)
    return left.calls < right.calls ? left.waiting : right.waiting;
  const bool leftFollows = followsUp(leftSubject);
  if (leftFollows != followsUp(rightSubject))
    return leftFollows ? left.waiting : right.waiting;
  if (leftFollows && leftSubject == rightSubject)
    return cursors.leftWentLast ? right.waiting : left.waiting;
  return uint64_t{left.position - left.landmark} * schedules[1].entries().size() <=
                 uint64_t{right.position - right.landmark} * schedules[0].entries().size()
             ? left.waiting
             : right.waiting;
}

/// The outcome to try first: one that can happen, and else that calls return and numbers differ,
/// so that the first counterexample is a plain one.
bool Search::likelyOutcome(Term test) {
  Term subject = valuation.subjectOf(test);
  const Level earlier = valuation.trail.levelOf(subject);
  const bool usual =
      earlier != 0 ? valuation.trail.at(earlier).outcome
                   : !endsIn(subject, Kind::Arithmetic) || operatorOf(subject) != Operator::Equal;
  if (!testsAreMarked || !isCalculation(subject))
    return usual;
  auto conflictSince = [&](bool outcome) {
    reasoner.decide(test, outcome);
    const Level since = lastConflict().since;
    valuation.trail.undo();
    return since;
  };
  const Level since = conflictSince(usual);
  return since == 0 || since <= conflictSince(!usual) ? usual : !usual;
}

} // namespace excc
