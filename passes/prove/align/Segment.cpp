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

/// `x + y < 7`, and the like.
bool isBoundOnUnknowns(Term comparison) {
  if (!endsIn(comparison, Kind::Arithmetic) || !isNumeral(comparison->inner()->right()) ||
      comparison->inner()->right()->outer()->number() == 0)
    return false;
  auto isVariable = [](Term number) { return originOf(number)->is(Kind::Id); };
  Term left = comparison->inner()->left();
  if (!endsIn(left, Kind::Arithmetic) || left->outer()->arithmetic() != Operator::Add)
    return isVariable(left);
  const auto summands = left->inner()->operands();
  return summands[0] != summands[1] && llvm::all_of(summands, isVariable);
}

/// Whether `test` may say on which side of a sum something of `call` is.
bool branchesOn(Term test, Term call) {
  bool found = false;
  forEachSubterm(test, [&](Term part) {
    found |= part->target->is(TypeKind::Sum) && originOf(part) == call;
    return !found && !changesWorld(originOf(part));
  });
  return found;
}

size_t countStopped(const Path &path, Stop::Reason reason) {
  return llvm::count_if(path.sides, [&](const Stop &stop) { return stop.reason == reason; });
}

} // namespace

Segment::Segment(Logic &logic, Product &product, const CutPoint &start, bool proving)
    : entailment(logic, start.input(), product.axioms),
      stepper(entailment.values, product.primitives), logic(logic), context(logic.context),
      product(product), start(start) {
  entailment.values.proving = proving;
  entailment.values.foldsBelow = product.strategy.flagsBelow;
  stepper.mergesPure = product.strategy.loopsWait;
  stepper.stopsAtCalls = product.strategy.matchesCalls;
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
  return paths.size() <= mostPaths;
}

/// False if the other paths need not be explored.
bool Segment::explore(Cursor cursor) {
  const auto &[left, right] = cursor.sides;
  for (;; passCalls(cursor)) {
    const size_t testing = countStopped(cursor, Stop::Test);
    const size_t looping = countStopped(cursor, Stop::Loop);
    if (testing + looping == 0) {
      if (left.reason != right.reason || left.form != right.form)
        return finish(cursor, Path::Differs);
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
      cursor.tuple = simplified(entailment, cursor.guards,
                                context.pair(leftData, observed(right, right.state.value, true)));
      Term test = forks(cursor) < mostForks
                      ? testWorthForking(entailment.values, cursor.tuple, looping != 0)
                      : nullptr;
      return test && !decide(cursor, test) ? fork(cursor, test) : finish(cursor, Path::Arrives);
    }
    if (testing != 0)
      return fork(cursor, cursor.sides[sideBehind(cursor)].subject);
  }
}

bool Segment::fork(const Cursor &cursor, Term test) {
  return llvm::all_of(std::array{true, false}, [&](bool outcome) {
    Cursor next = cursor;
    next.guards.push_back(entailment.guard(test, outcome));
    next.hasMoved = true;
    for (size_t side : {0, 1}) {
      const Stop &stop = next.sides[side];
      if (stop.reason != Stop::Test)
        continue;
      const Term before = stop.state.residual;
      const uint64_t after = product.weight(before) - product.weight(stop.form);
      advance(next, side);
      if (stop.state.residual != before)
        next.joinsAt[side] = std::max(next.joinsAt[side].value_or(0), after);
    }
    return withStack([&] { return explore(std::move(next)); });
  });
}

bool Segment::finish(const Cursor &cursor, Path::End end, Term one, Term other) {
  Path &path = paths.emplace_back(static_cast<const Path &>(cursor));
  path.end = end;
  path.difference =
      one ? std::pair{one, other}
          : std::pair{entailment.values.constant(true), entailment.values.constant(false)};
  return end != Path::Differs && paths.size() <= mostPaths;
}

void Segment::advance(Cursor &cursor, size_t side, std::optional<Stepper::Passage> passage) {
  Stop &stop = cursor.sides[side];
  std::optional<TestOutcome> awaited;
  if (stop.reason == Stop::Test && !(awaited = decide(cursor, stop.subject)))
    return;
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
  if (product.isMarked)
    cursor.calls.push_back({context.compose(context.model(left.form->operation()),
                                            context.pair(left.subject, left.state.store)),
                            cursor.marks, cursor.guards.size()});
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
  if (!product.axioms && !entailment.stated(cursor.guards, test) && isPlainlyOpen(cursor, test))
    return std::nullopt;
  return entailment.decide(cursor.guards, test);
}

/// Most tests can be seen to go both ways, which spares the solver two questions.
bool Segment::isPlainlyOpen(const Cursor &cursor, Term test) {
  Term origin = originOf(test);
  auto noGuard = [&](auto isRelevant) {
    return llvm::none_of(cursor.guards, [&](Term guard) { return isRelevant(guard->left()); });
  };
  auto isOnSideOfUnknown = [](Term other) {
    return isCall(originOf(other)) || originOf(other)->is(Kind::Id);
  };
  if (!isCall(origin))
    return (origin->is(Kind::Id) || isBoundOnUnknowns(origin)) &&
           noGuard(std::not_fn(isOnSideOfUnknown));
  // A new call has a world that no other has, and a call on the result of another is unlike that.
  const bool isUnique = changesWorld(origin)
                            ? product.strategy.matchesCalls
                            : isCall(originOf(origin->inner())) &&
                                  noGuard(std::not_fn(isOnSideOfUnknown)) &&
                                  !product.goal.lhs->loops && !product.goal.rhs->loops;
  return noGuard([&](Term other) {
    if (!isOnSideOfUnknown(other))
      return !isUnique || branchesOn(other, origin);
    return !isUnique && isCall(originOf(other)) && originOf(other)->outer() == origin->outer();
  });
}

bool Segment::isCutPoint(const Cursor &cursor) {
  const size_t testing = countStopped(cursor, Stop::Test);
  if (countStopped(cursor, Stop::Loop) != 0)
    return testing == 0 || !product.strategy.loopsWait;
  if (!cursor.hasMoved ||
      product.uncut.contains({cursor.sides[0].state.residual, cursor.sides[1].state.residual}))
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
