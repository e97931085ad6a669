#include "passes/prove/counterexample/SwarmTests.h"

#include "ir/Subterms.h"
#include "support/Stack.h"

#include <deque>
#include <map>

namespace excc {

TestPool::TestPool(const Equation &equation) {
  forEachSubterm({equation.lhs, equation.rhs}, [&](Term term) {
    if (term->is(Kind::Number) && term->number() > 2)
      constants.push_back(term->number());
    throwers += term->is(Kind::Operation) && term->usesExceptions() ? 1 : 0;
    return true;
  });
  llvm::sort(constants);
}

SwarmTest::SwarmTest(const Context &context, const Equation &equation, const TestPool &pool,
                     uint64_t seed)
    : AnsweringInterpretation(context, equation), pool(pool), random(seed),
      // An exception often ends the run, so a long program needs tests in which few are thrown.
      throwingStrategies(random.pick(std::array<uint64_t, 4>{0, 1, 2, pool.throwers})),
      constantOdds(random.pick(std::array{certain / 16, certain / 2, certain})),
      changeOdds(random.pick(std::array<uint64_t, 3>{0, certain / 8, certain / 2})),
      horizon(random.oneIn(3) ? drawCount() : UINT64_MAX) {
  const Signature &signature = context.signature();
  const bool catches = equation.lhs->isCatcher() || equation.rhs->isCatcher();
  Script script;
  if (!equation.lhs->source->inhabited || (catches && random.oneIn(2)))
    script.input.exception = random.pick(signature.exceptions);
  script.input.value =
      draw(script.input.exception ? script.input.exception->type : equation.lhs->source);
  for (const Location *name : signature.declaredLocations())
    script.contents.emplace_back(name, draw(name->type));
  input = script.start(context);
}

Natural SwarmTest::drawNumber() {
  constexpr uint64_t small = 5;
  constexpr uint64_t mostBits = 11;
  auto below = [&](uint64_t bound) { return static_cast<unsigned long>(random.below(bound)); };
  if (!chance(constantOdds))
    return below(small);
  if (pool.constants.empty() || random.oneIn(4))
    return below(uint64_t{2} << random.below(mostBits));
  Natural number = random.pick(pool.constants);
  // A counter may have to pass one constant, and then another.
  if (random.oneIn(4))
    number += random.pick(pool.constants);
  return number + below(4) - 1;
}

uint64_t SwarmTest::drawCount() {
  const Natural number = drawNumber();
  return number.fits_ulong_p() ? number.get_ui() : UINT64_MAX;
}

Value SwarmTest::draw(Type type, uint64_t leftOdds) {
  auto part = [&](Type partType) { return withStack([&] { return draw(partType, leftOdds); }); };
  if (type->is(TypeKind::Nat)) {
    Natural number = drawNumber();
    magnitude = std::max(magnitude, mpz_sizeinbase(number.get_mpz_t(), 2));
    return Value::number(std::move(number));
  }
  if (type->is(TypeKind::Product)) {
    Value first = part(type->left);
    return Value::pair(std::move(first), part(type->right));
  }
  if (!type->is(TypeKind::Sum))
    return randomValue(random, type);
  const bool left = !type->right->inhabited || (type->left->inhabited && chance(leftOdds));
  return left ? Value::left(part(type->left)) : Value::right(part(type->right));
}

SwarmTest::Strategy SwarmTest::drawStrategy() {
  Strategy strategy;
  if (throwingStrategies != 0 && random.oneIn(throwingStrategies))
    strategy.throwOdds = random.pick(std::array{certain, certain / 2, certain / 8, certain / 128});
  strategy.leftOdds = random.pick(
      std::array<uint64_t, 6>{0, certain / 8, certain / 2, certain / 2, certain * 7 / 8, certain});
  strategy.callsLeft = std::max<uint64_t>(1, drawCount());
  return strategy;
}

const Script::Answer *SwarmTest::nextAnswer(const Operation &operation) {
  const Signature &signature = context.signature();
  Strategy &strategy = strategies[&operation];
  if (strategy.callsLeft == 0)
    strategy = drawStrategy();
  --strategy.callsLeft;
  answer = {&operation, {}, {}, questions() >= horizon};
  if (!operation.throws.empty() && (!operation.target->inhabited || chance(strategy.throwOdds))) {
    const Exception *name = random.pick(signature.spelledOut(operation.throws));
    answer.outcome = {draw(name->type), name};
  } else {
    answer.outcome = {draw(operation.target, strategy.leftOdds)};
  }
  // A call that writes only named locations can be seen in nothing else.
  if (!operation.writes.empty() && chance(operation.writesWorld() ? changeOdds : certain * 3 / 4))
    if (const Location *name = random.pick(signature.spelledOut(operation.writes));
        name != signature.world())
      answer.changes.emplace_back(name, draw(name->type));
  return &answer;
}

Value SwarmTest::some(Type type) {
  if (chosen.count(type) == 0)
    chosen[type] = draw(type);
  return chosen[type];
}

bool SwarmSchedule::runOne(Test test, uint64_t seed, uint64_t stepLimit, uint64_t &spent) {
  constexpr uint64_t stepsToSetUp = 500;
  const auto [runs, magnitude] = test(seed, stepLimit);
  if (runs.wasCutOff())
    unfinished.push_back({magnitude, seed});
  spent += stepsToSetUp + runs.steps;
  return runs.differ;
}

bool SwarmSchedule::runNew(Test test, uint64_t work) {
  for (uint64_t spent = 0; spent < work;)
    if (runOne(test, nextSeed++, shortRun, spent))
      return true;
  return false;
}

/// Tests with large numbers would take all the work, so each magnitude gets an equal share of it.
bool SwarmSchedule::runUnfinished(Test test, uint64_t stepLimit, uint64_t work) {
  struct Group {
    uint64_t spent = 0;
    std::deque<uint64_t> seeds;
  };
  std::map<size_t, Group> groups;
  for (const auto &[magnitude, seed] : std::exchange(unfinished, {}))
    groups[magnitude].seeds.push_back(seed);
  for (uint64_t total = 0; total < work && !groups.empty();) {
    const auto next = std::min_element(groups.begin(), groups.end(), [](auto &one, auto &other) {
      return one.second.spent < other.second.spent;
    });
    Group &group = next->second;
    const uint64_t before = group.spent;
    if (runOne(test, group.seeds.front(), stepLimit, group.spent))
      return true;
    total += group.spent - before;
    group.seeds.pop_front();
    if (group.seeds.empty())
      groups.erase(next);
  }
  for (const auto &[magnitude, group] : groups)
    for (const uint64_t seed : group.seeds)
      unfinished.push_back({magnitude, seed});
  return false;
}

void SwarmSchedule::runQuickly(Test test) {
  constexpr uint64_t work = 20'000;
  runNew(test, work + 2 * shortRun);
}

void SwarmSchedule::runThoroughly(Test test) {
  constexpr uint64_t deepening = 8;
  constexpr uint64_t longestRun = 2'000'000;
  const uint64_t workAtEachDepth =
      std::min(longestRun / 2 + 32 * shortRun, limits::evaluationSteps / 2);
  if (runNew(test, workAtEachDepth))
    return;
  for (uint64_t stepLimit = shortRun; stepLimit < longestRun;) {
    stepLimit = std::min(stepLimit * deepening, longestRun);
    if (runUnfinished(test, stepLimit, 2 * workAtEachDepth))
      return;
  }
}

} // namespace excc
