#include "passes/reduce/normal-forms/Paths.h"

#include "ir/Printer.h"
#include "kernel/Basis.h"
#include "passes/reduce/normal-forms/PurePath.h"
#include "support/Error.h"
#include "test/unit/RandomTerms.h"

#include <gtest/gtest.h>

namespace excc::test {
namespace {

struct PathTally {
  unsigned trivial = 0;
  unsigned absurd = 0;
  unsigned conditional = 0;
};

void expectBothDirections(Logic &logic, const Equation &equation, const Consequences &found) {
  std::vector<Equation> asked;
  const MaybeProof back = pathReducer.derive(logic, equation, [&](const Equation &pure) {
    asked.push_back(pure);
    return logic.kernel.assume(pure);
  });
  ASSERT_TRUE(back);
  EXPECT_EQ(back->equation(), equation);
  ASSERT_EQ(asked.size(), found.pure.size());
  for (auto [goal, fact] : llvm::zip(asked, found.pure)) {
    EXPECT_EQ(fact->equation(), goal);
    EXPECT_TRUE(goal.lhs->isPure() && goal.rhs->isPure() && goal.lhs != goal.rhs);
  }
  const MaybeProof unaided =
      pathReducer.derive(logic, equation, [](const Equation &) { return MaybeProof(); });
  EXPECT_EQ(proves(unaided, equation), found.pure.empty());
}

void expectRuntimeAgrees(RandomTerms &terms, const Equation &equation, const Consequences &found,
                         uint64_t seed) {
  constexpr unsigned trials = 400;
  const ValueRanges ranges{2, 2};
  RandomInterpretation model(seed, ranges);
  auto valid = [&](const Equation &tested) {
    return holds(terms.context, tested, model, terms.random, trials, ranges);
  };
  EXPECT_EQ(valid(equation),
            llvm::all_of(found.pure, [&](Theorem fact) { return valid(fact->equation()); }));
}

/// With numbers a few samples need not show a difference, so only proofs are checked.
void testRandomEquations(const RandomOptions &options, unsigned forbiddenFeatures = 0) {
  PathTally tally;
  for (uint64_t seed = 0; seed < 600; ++seed) {
    RandomTerms terms(seed, options);
    Term lhs = terms.term(1 + seed % 12);
    const Equation equation{lhs, terms.term(lhs->source, lhs->target, 1 + seed % 7),
                            seed % 3 ? Relation::Strong : Relation::Weak};
    if (!pathReducer.applies(equation))
      continue;
    SCOPED_TRACE(Printer(terms.context, terms.module).equation(equation));
    Logic logic(terms.context, {});
    const Consequences found = pathReducer.consequences(logic, logic.kernel.assume(equation));
    expectBothDirections(logic, equation, found);
    if (!options.arithmetic)
      expectRuntimeAgrees(terms, equation, found, seed);
    forEachStep(found.pure, [&](Theorem step) { EXPECT_FALSE(step->lhs->has(forbiddenFeatures)); });
    ++(found.absurd ? tally.absurd : found.pure.empty() ? tally.trivial : tally.conditional);
  }
  EXPECT_GT(tally.trivial, 10U);
  EXPECT_GT(tally.conditional, 10U);
  EXPECT_EQ(tally.absurd > 0, options.exceptions > 0);
}

RandomOptions overPureOperations(unsigned exceptions, unsigned locations, bool withData) {
  RandomOptions options;
  options.exceptions = exceptions;
  options.locations = locations;
  options.effectfulOperations = false;
  options.structure = options.arithmetic = withData;
  if (exceptions == 0)
    options.ceiling.exceptions = ExceptionDecoration::Pure;
  return options;
}

TEST(Paths, ProgrammersLanguageKeepsToItsRules) {
  testRandomEquations(RandomOptions::paperProgrammers(), HasCore);
}
TEST(Paths, CoreKeepsToItsRules) {
  RandomOptions options = overPureOperations(3, 0, false);
  options.programmers = false;
  testRandomEquations(options, HasProgrammers);
}
TEST(Paths, MixedLanguages) { testRandomEquations(overPureOperations(2, 0, false)); }
TEST(Paths, ExceptionsWithData) { testRandomEquations(overPureOperations(2, 0, true)); }
TEST(Paths, OneLocation) { testRandomEquations(overPureOperations(0, 1, false)); }
TEST(Paths, SeveralLocations) { testRandomEquations(overPureOperations(0, 3, false)); }
TEST(Paths, StateWithData) { testRandomEquations(overPureOperations(0, 2, true)); }

TEST(PurePath, IsEqualAndStaysAsItIs) {
  for (uint64_t seed = 0; seed < 300; ++seed) {
    RandomTerms terms(seed);
    Term pure = terms.term(20, pureOnly);
    Logic logic(terms.context, {});
    Term path = resultOf(normalisePure(logic, pure), pure);
    EXPECT_FALSE(path->has(HasReference));
    EXPECT_TRUE(holdsInRandomModels(terms.context, {pure, path}, seed));
    EXPECT_EQ(resultOf(normalisePure(logic, path), path), path);
  }
}

TEST(PurePath, RefusesToUnfoldPastTheLimit) {
  RandomTerms terms(1);
  Term twice = terms.context.succ();
  for (int level = 0; level < 60; ++level)
    twice = terms.context.reference(terms.define(terms.context.compose(twice, twice)));
  Logic logic(terms.context, {});
  EXPECT_THROW(normalisePure(logic, twice), LimitExceeded);
}

TEST(Paths, StepsAreLinearInALongComposition) {
  constexpr unsigned rounds = 30'000;
  Context context;
  const Exception *name = context.declareException("E", context.natType());
  context.closeSignature();
  Term raise = context.throwing(name, context.natType());
  Term round =
      context.tryCatch(context.compose(context.pred(), raise), Clause{name, context.succ()});
  std::vector<Term> factors(rounds + 1, round);
  factors.front() = context.number(0);
  const Equation goal{context.path(context.unitType(), factors), context.number(rounds)};
  Logic logic(context, {});
  const MaybeProof proof =
      pathReducer.derive(logic, goal, [](const Equation &) { return MaybeProof(); });
  EXPECT_TRUE(proves(proof, goal));
  EXPECT_LT(logic.kernel.steps(), 50 * rounds);
}

} // namespace
} // namespace excc::test
