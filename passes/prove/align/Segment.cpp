#include "passes/prove/align/Segment.h"

#include "ir/Subterms.h"
#include "kernel/Bisimulation.h"
#include "passes/prove/align/Slots.h"
#include "support/Stack.h"

namespace excc {
namespace {

/// Each fork may double the paths, so after this many a path ends at the first chance.
constexpr size_t mostForks = 8;
/// A segment that has been widened this far is better given to the solver whole.
constexpr size_t mostPaths = 1024;
/// Past this many, cut points would have cost less than the paths that they save.
constexpr size_t mostPathsUncut = 24;

size_t countStopped(const Path &path, Stop::Reason reason) {
  return llvm::count_if(path.sides, [&](const Stop &stop) { return stop.reason == reason; });
}

} // namespace

Segment::Segment(Logic &logic, Product &product, const CutPoint &start, bool proving)
    : entailment(logic, start.input(), product.axioms), stepper(entailment.values), logic(logic),
      context(logic.context), product(product), start(start),
      isLazy(product.strategy.isLazy && !product.axioms && !product.isMarked) {
  entailment.values.proving = proving;
  entailment.values.foldsBelow = product.strategy.flagsBelow;
  stepper.mergesPure = product.strategy.loopsWait;
  // The final states show whether the calls were the same.
  stepper.stopsAtCalls = product.strategy.matchesCalls && !product.isOneSegment;
}

bool Segment::run() {
  Cursor cursor;
  llvm::append_range(cursor.guards, start.invariant.guards);
  cursor.inStepAt = start.inStepAt;
  cursor.marks = start.marks;
  cursor.hasMoved = start.beginsRound();
  for (size_t side : {0, 1}) {
    Stop &stop = cursor.sides[side];
    stop.state = start.state(side);
    if (start.unrolls(side)) {
      stop.state.residual = unrolled(context, stop.state.residual);
      assert(stop.state.residual && "a residual shows the loop that it stopped at");
      cursor.inStepAt[side] = product.weight(stop.state.residual) + 1;
    } else if (start.beginsRound()) {
      cursor.inStepAt[side] = product.weight(stop.state.residual);
    }
    advance(cursor, side);
  }
  explore(std::move(cursor));
  return !hasTooManyPaths();
}

bool Segment::hasTooManyPaths() const {
  return paths.size() > (product.isOneSegment ? mostPathsUncut : mostPaths);
}

/// False if the other paths need not be explored.
bool Segment::explore(Cursor cursor) {
  const auto &[left, right] = cursor.sides;
  while (true) {
    const size_t testing = countStopped(cursor, Stop::Test);
    const size_t looping = countStopped(cursor, Stop::Loop);
    if (testing + looping == 0) {
      if (left.reason != right.reason || left.form != right.form)
        return finish(cursor, entailment.contradict(cursor.guards) ? Path::Agrees : Path::Differs);
      const bool isCall = left.reason == Stop::Call;
      const bool withStore = isCall || coversFinalState(product.goal.relation);
      Term one = observed(left, isCall ? left.subject : left.state.value, withStore);
      Term other = observed(right, isCall ? right.subject : right.state.value, withStore);
      if (!entailment.equal(cursor.guards, one, other))
        return finish(cursor, Path::Differs, one, other);
      if (!isCall)
        return finish(cursor, Path::Agrees);
    }
    if (isCutPoint(cursor)) {
      Term leftData = observed(left, left.state.value, true);
      Term tuple = context.pair(leftData, observed(right, right.state.value, true));
      cursor.tuple = simplified(entailment, cursor.guards, tuple, looping != 0);
      Term test = forks(cursor) < mostForks
                      ? testWorthForking(entailment.values, cursor.tuple, looping != 0)
                      : nullptr;
      return test && !decide(cursor, test) ? fork(cursor, test) : finish(cursor, Path::Arrives);
    }
    if (testing == 0) {
      passCalls(cursor);
      continue;
    }
    const size_t behind = sideBehind(cursor);
    const std::optional<TestOutcome> outcome = decideLate(cursor, cursor.sides[behind].subject);
    if (!outcome)
      return fork(cursor, cursor.sides[behind].subject);
    passTest(cursor, behind, *outcome);
  }
}

bool Segment::fork(const Cursor &cursor, Term test) {
  return llvm::all_of(std::array{true, false}, [&](bool outcome) {
    Cursor next = cursor;
    next.guards.push_back(entailment.guard(test, outcome));
    next.hasMoved = true;
    for (size_t side : {0, 1})
      if (next.sides[side].reason == Stop::Test)
        if (const std::optional<TestOutcome> known = decide(next, next.sides[side].subject))
          passTest(next, side, *known);
    return withStack([&] { return explore(std::move(next)); });
  });
}

void Segment::passTest(Cursor &cursor, size_t side, const TestOutcome &outcome) {
  const Stop &stop = cursor.sides[side];
  const uint64_t after = product.weight(stop.state.residual) - product.weight(stop.form);
  cursor.joinsAt[side] = std::max(cursor.joinsAt[side].value_or(0), after);
  advance(cursor, side, std::nullopt, outcome);
}

bool Segment::finish(const Cursor &cursor, Path::End end, Term one, Term other) {
  Path &path = paths.emplace_back(static_cast<const Path &>(cursor));
  path.end = end;
  path.difference =
      one ? std::pair{one, other}
          : std::pair{entailment.values.constant(true), entailment.values.constant(false)};
  return (end != Path::Differs || (goesOnAfter && goesOnAfter(path))) && !hasTooManyPaths();
}

void Segment::advance(Cursor &cursor, size_t side, std::optional<Stepper::Passage> passage,
                      std::optional<TestOutcome> awaited) {
  Stop &stop = cursor.sides[side];
  auto known = [&](Term test) {
    return awaited && test == stop.subject ? awaited : decide(cursor, test);
  };
  if (product.isMarked)
    entailment.values.onMark = [&](Term at, Term value) {
      cursor.marks[side] = at->line();
      if (value)
        cursor.bindings[side].emplace_back(at->line(), value);
    };
  Stop next = stepper.run(stop.state, known, passage);
  if (entailment.values.proving)
    next.proof = logic.chain(stop.proof, next.proof);
  if (product.isMarked && next.reason == Stop::Loop)
    cursor.marks[side] = product.loopMarks.try_emplace(next.form, cursor.marks[side]).first->second;
  stop = next;
}

/// The right side's call is rewritten to the left's, so that all that follows from it is shared.
void Segment::passCalls(Cursor &cursor) {
  const Stop left = cursor.sides[0];
  assert(left.reason == Stop::Call && cursor.sides[1].reason == Stop::Call);
  auto answerAt = [&](const Stop &stop) {
    return context.compose(context.model(stop.form->operation()),
                           context.pair(stop.subject, stop.state.store));
  };
  if (product.isMarked)
    cursor.calls.push_back(
        {{answerAt(left), answerAt(cursor.sides[1])}, cursor.marks, cursor.guards.size()});
  for (size_t side : {0, 1}) {
    const Stop &stop = cursor.sides[side];
    cursor.inStepAt[side] = product.weight(stop.state.residual);
    advance(cursor, side,
            Stepper::Passage{
                {left.subject, entailment.proveEqual(cursor.guards, stop.subject, left.subject)},
                {left.state.store,
                 entailment.proveEqual(cursor.guards, stop.state.store, left.state.store)}});
  }
  cursor.hasMoved = true;
}

std::optional<TestOutcome> Segment::decide(const Cursor &cursor, Term test) {
  const bool isOpen = !product.axioms && !entailment.stated(cursor.guards, test) &&
                      (isLazy || (isVariable(test) && isIndependent(test, cursor.guards)));
  return isOpen ? std::nullopt : entailment.decide(cursor.guards, test);
}

/// A lazy segment asks the solver about a test only to get the sides back in step.
std::optional<TestOutcome> Segment::decideLate(const Cursor &cursor, Term test) {
  const bool bothTest = countStopped(cursor, Stop::Test) == 2;
  if (!isLazy || (bothTest && cursor.sides[0].subject == cursor.sides[1].subject))
    return std::nullopt;
  // The sides were in step at the cut point, so only a later fork can have put one ahead.
  const Guards guards = Guards(cursor.guards).take_back(bothTest ? forks(cursor) : SIZE_MAX);
  return isIndependent(test, guards) ? std::nullopt : entailment.decide(guards, test);
}

/// A part of the input, or of the answer to a call that sees a world which no other does.
bool Segment::isVariable(Term value) const {
  Term origin = originOf(value);
  return origin->is(Kind::Id) || (changesWorld(origin) && stepper.stopsAtCalls);
}

/// Whether `test` has an unknown, and shares none with a guard: constraint independence. All calls
/// of one function count as one unknown, since their arguments may be equal.
bool Segment::isIndependent(Term test, Guards guards) const {
  auto unknownsOf = [&](llvm::ArrayRef<Term> roots) {
    llvm::SmallDenseSet<std::pair<Term, Term>, 8> unknowns;
    forEachSubterm(roots, [&](Term part) {
      Term origin = part->source == test->source ? originOf(part) : nullptr;
      if (!origin || !(origin->is(Kind::Id) || isCall(origin)))
        return true;
      unknowns.insert(isVariable(part) ? std::pair{part, part}
                                       : std::pair{part->outer(), origin->outer()});
      return false;
    });
    return unknowns;
  };
  const auto own = unknownsOf(test);
  return !own.empty() && llvm::none_of(unknownsOf(guards),
                                       [&](const auto &unknown) { return own.contains(unknown); });
}

bool Segment::isCutPoint(const Cursor &cursor) {
  const size_t testing = countStopped(cursor, Stop::Test);
  if (countStopped(cursor, Stop::Loop) != 0)
    return testing == 0 || !product.strategy.loopsWait;
  const Position position{cursor.sides[0].state.residual, cursor.sides[1].state.residual};
  if (!cursor.hasMoved || product.isOneSegment || product.uncut.contains(position))
    return false;
  // How a call has ended is decided in the segment that makes the call.
  auto isBetweenStatements = [&](size_t side) {
    return hasJoined(cursor, side) && !endsIn(originOf(cursor.sides[side].subject), Kind::Model);
  };
  return testing == 0 || forks(cursor) >= mostForks ||
         (testing == 2 && isBetweenStatements(0) && isBetweenStatements(1));
}

bool Segment::hasJoined(const Cursor &cursor, size_t side) {
  return cursor.joinsAt[side] &&
         product.weight(cursor.sides[side].state.residual) <= *cursor.joinsAt[side];
}

size_t Segment::sideBehind(const Cursor &cursor) {
  auto lead = [&](size_t side) {
    const Stop &stop = cursor.sides[side];
    return std::tuple(
        stop.reason != Stop::Test, hasJoined(cursor, side),
        static_cast<int64_t>(cursor.inStepAt[side] - product.weight(stop.state.residual)));
  };
  return lead(1) < lead(0) ? 1 : 0;
}

Term Segment::observed(const Stop &stop, Term value, bool withStore) {
  return withStore ? context.pair(value, stop.state.store) : value;
}

} // namespace excc
