#include "passes/prove/counterexample/SwarmTests.h"

#include "ir/Subterms.h"
#include "support/Stack.h"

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
  if (type->is(TypeKind::Nat))
    return Value::number(drawNumber());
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

SwarmSchedule::SwarmSchedule(const Equation &equation)
    : shortRun(std::min<uint64_t>(
          2000 + 4 * uint64_t{std::max(equation.lhs->unfoldedSize, equation.rhs->unfoldedSize)},
          limits::termSize)) {}

bool SwarmSchedule::run(Test test, uint64_t stepLimit, uint64_t work,
                        const std::vector<uint64_t> *seeds) {
  constexpr uint64_t stepsToSetUp = 500;
  for (uint64_t spent = 0, done = 0; spent < work && (!seeds || done < seeds->size()); ++done) {
    const uint64_t seed = seeds ? (*seeds)[done] : nextSeed++;
    const Runs runs = test(seed, stepLimit);
    if (runs.differ)
      return true;
    if (runs.wasCutOff())
      cutOff.push_back(seed);
    spent += stepsToSetUp + runs.steps;
  }
  return false;
}

void SwarmSchedule::runQuickly(Test test) {
  constexpr uint64_t work = 20'000;
  run(test, shortRun, work + 2 * shortRun);
}

void SwarmSchedule::runThoroughly(Test test) {
  constexpr uint64_t deepening = 8;
  constexpr uint64_t longestRun = 2'000'000;
  const uint64_t workAtEachDepth =
      std::min(longestRun / 2 + 32 * shortRun, limits::evaluationSteps / 2);
  if (run(test, shortRun, workAtEachDepth))
    return;
  for (uint64_t stepLimit = shortRun; stepLimit < longestRun;) {
    stepLimit = std::min(stepLimit * deepening, longestRun);
    const std::vector<uint64_t> seeds = std::exchange(cutOff, {});
    if (run(test, stepLimit, 2 * workAtEachDepth, &seeds))
      return;
  }
}

} // namespace excc
