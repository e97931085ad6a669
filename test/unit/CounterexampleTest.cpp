#include "passes/prove/counterexample/Counterexample.h"

#include "frontend/exc/Frontend.h"
#include "kernel/Bisimulation.h"
#include "passes/lower/Lower.h"
#include "passes/prove/counterexample/Shrink.h"
#include "passes/prove/counterexample/SwarmTests.h"
#include "test/unit/RandomTerms.h"

#include <gtest/gtest.h>

namespace excc::test {
namespace {

/// A function that makes the calls of `start`, and then those of `cycle` for ever.
struct Lasso {
  explicit Lasso(Random &random) {
    for (std::string *word : {&start, &cycle})
      for (uint64_t length = random.below(4); length > 0; --length)
        *word += random.oneIn(4) ? 'b' : 'a';
  }

  std::string source(const std::string &name) const {
    auto calls = [](const std::string &word) {
      std::string text;
      for (const char letter : word)
        text += std::string{letter} + "(); ";
      return text;
    };
    return "fn " + name + "() { " + calls(start) + "loop { " + calls(cycle) + "} }";
  }

  std::string firstCalls(size_t count) const {
    std::string word = start;
    while (!cycle.empty() && word.size() < count)
      word += cycle;
    return word.substr(0, count);
  }

  std::string start;
  std::string cycle;
};

TEST(Counterexample, EndlessRunsDifferJustWhereTheirCallsDo) {
  std::array<unsigned, 2> seen{};
  for (uint64_t seed = 0; seed < 300; ++seed) {
    Random random(seed);
    const Lasso left(random);
    const Lasso right(random);
    const std::string text = "op a : Unit -> Unit writes; op b : Unit -> Unit writes;" +
                             left.source("l") + right.source("r") + "check l === r; check l ~ r;";
    SCOPED_TRACE(text);
    Context context;
    const Module module = parseModule(context, "test.exc", text).module.value();
    const Equation &strong = module.checks[0].equation;
    const Script script;
    ScriptedInterpretation model(context, strong, script);
    const Configuration input = script.start(context);
    const std::string one = left.firstCalls(40);
    const std::string other = right.firstCalls(40);
    ++seen.at(one == other ? 0 : 1);

    const Runs runs = runBothSides(context.signature(), strong, model, input);
    ASSERT_EQ(runs.differ, one != other);
    EXPECT_FALSE(runBothSides(context.signature(), module.checks[1].equation, model, input).differ);
    EXPECT_FALSE(
        runBothSides(context.signature(), strong, model, input, {.callsAreObservable = false})
            .differ);
    if (!runs.differ)
      continue;
    const size_t shared =
        std::mismatch(one.begin(), one.end(), other.begin(), other.end()).first - one.begin();
    EXPECT_EQ(runs.sharedCalls, shared);
    const auto found =
        replay(context, Printer(context, module), module.checks[0], model, input, {});
    for (const auto &[side, word] : llvm::zip(found.value().sides, std::array{one, other})) {
      const auto marked = llvm::find_if(
          side.steps, [](const Counterexample::Step &step) { return step.isFirstDifference; });
      EXPECT_EQ(marked == side.steps.end() ? "" : marked->text.substr(0, 1),
                word.substr(shared, 1));
    }
  }
  EXPECT_GT(std::min(seen[0], seen[1]), 10U);
}

TEST(Counterexample, IsNeverFoundForEqualLoopsAndAlwaysSurvivesShrinking) {
  constexpr uint64_t stepLimit = 1500;
  unsigned refuted = 0;
  for (uint64_t seed = 0; seed < 60; ++seed) {
    SCOPED_TRACE(seed);
    RandomTerms terms(seed, {.emptyTypes = false});
    Context &context = terms.context;
    Type source = terms.inhabitedType();
    Type either = context.sum(terms.inhabitedType(), source);
    Term loop = context.loop(terms.term(source, either, 12, noCatcher));
    const Equation equal{loop, Lowering(context).lower(unrolled(context, loop))};
    const Statement other{"", {loop, context.loop(terms.term(source, either, 6, noCatcher))}};
    const TestPool pool(other.equation);
    for (uint64_t test = 0; test < 4; ++test) {
      SwarmTest model(context, equal, pool, test);
      EXPECT_FALSE(
          runBothSides(context.signature(), equal, model, model.input, {stepLimit}).differ);
    }
    SwarmTest model(context, other.equation, pool, seed);
    if (!runBothSides(context.signature(), other.equation, model, model.input, {stepLimit}).differ)
      continue;
    ++refuted;
    const Script script = shrink(context, other.equation,
                                 record(context, other.equation, model, model.input, stepLimit))
                              .value();
    ScriptedInterpretation played(context, other.equation, script);
    const auto found = replay(context, Printer(context, terms.module), other, played,
                              script.start(context), {}, script.stepLimit);
    EXPECT_NE(found.value().difference, "");
  }
  EXPECT_GT(refuted, 20U);
}

} // namespace
} // namespace excc::test
