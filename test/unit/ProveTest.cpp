// `prove` on random equations: never unknown, and never at odds with the runtime.
#include "passes/prove/Prove.h"
#include "frontend/exc/Frontend.h"
#include "passes/axioms/theory/Axioms.h"
#include "passes/canon/Canon.h"
#include "passes/lower/Lower.h"
#include "passes/reduce/Equivalence.h"
#include "test/unit/RandomFunctions.h"
#include "test/unit/RandomTerms.h"

#include <gtest/gtest.h>

namespace excc::test {
namespace {

struct Tally {
  unsigned proved = 0;
  unsigned refuted = 0;

  void decideAll(Context &context, const Module &module, uint64_t seed) {
    proveChecks(context, module, {.budget = {}, .timeoutSeconds = {}, .jobs = 1},
                [&](const Statement &check, const Verdict &verdict) {
                  auto text = [&] { return Printer(context, module).equation(check.equation); };
                  EXPECT_NE(verdict.kind, Verdict::Unknown) << verdict.reason << "\n" << text();
                  if (verdict.kind == Verdict::Proved) {
                    EXPECT_TRUE(holdsInRandomModels(context, check.equation, seed)) << text();
                  }
                  ++(verdict.kind == Verdict::Proved ? proved : refuted);
                });
  }
};

bool isLinear(Term term) {
  if (term->is(Kind::Reference))
    return isLinear(term->definition()->body);
  if (term->is(Kind::Arithmetic))
    return term->arithmetic() < Operator::Multiply || isComparison(term->arithmetic());
  return llvm::all_of(term->operands(), isLinear);
}

/// Pairs of small terms of one type, which are often equal by chance.
void addRandomChecks(RandomTerms &terms) {
  for (unsigned count = 0; count < 8; ++count) {
    Term lhs = terms.term(1 + terms.random.below(8));
    Term rhs = terms.term(lhs->source, lhs->target, 1 + terms.random.below(8));
    if (isLinear(lhs) && isLinear(rhs))
      terms.module.checks.push_back(
          {"", {lhs, rhs, count % 2 ? Relation::Weak : Relation::Strong}, 1});
  }
}

TEST(Prove, DecidesRandomEquations) {
  const std::array logics{RandomOptions(), RandomOptions::paperProgrammers(),
                          RandomOptions::paperCore(), RandomOptions::paperStates()};
  Tally tally;
  for (uint64_t seed = 0; seed < seeds(160); ++seed) {
    SCOPED_TRACE(seed);
    RandomTerms terms(seed, logics.at(seed % 2 ? 0 : seed / 2 % logics.size()));
    addRandomChecks(terms);
    tally.decideAll(terms.context, terms.module, seed);
  }
  EXPECT_GT(tally.proved, 100U);
  EXPECT_GT(tally.refuted, 100U);
}

TEST(Prove, ProvesEachTermEqualToItsLowering) {
  for (uint64_t seed = 0; seed < seeds(150); ++seed) {
    SCOPED_TRACE(seed);
    RandomTerms terms(seed);
    Term term = terms.term(30);
    terms.module.checks.push_back({"", {term, Lowering(terms.context).lower(term)}, 1});
    Tally tally;
    tally.decideAll(terms.context, terms.module, seed);
    EXPECT_EQ(tally.proved, 1U);
  }
}

/// Long enough to be matched part by part. The sides are grouped differently, and here and there a
/// factor of the right one is lowered, in canonical form, opened or another one.
Equation randomLongPaths(RandomTerms &terms) {
  Context &context = terms.context;
  Type type = terms.inhabitedType();
  Canonicaliser canonicaliser(context);
  auto factor = [&] {
    Term term = terms.term(type, type, 2 + terms.random.below(10));
    return isLinear(term) && term->unfoldedSize < 100 ? term : context.id(type);
  };
  auto changed = [&](Term term) {
    const uint64_t change = terms.random.below(24);
    if (change < 4 && term->is(Kind::TryCore))
      return context.compose(term->catcher(), term->body());
    return change == 0  ? factor()
           : change < 4 ? Lowering(context).lower(term)
           : change < 7 ? canonicaliser.canonical(term)
                        : term;
  };
  auto followedBy = [&](Term path, Term next) {
    if (path->is(Kind::Compose) && terms.random.oneIn(8))
      return context.compose(context.compose(next, path->outer()), path->inner());
    return context.compose(next, path);
  };
  Equation paths{context.id(type), context.id(type)};
  for (unsigned count = 0; count < 20; ++count) {
    Term next = factor();
    paths.lhs = followedBy(paths.lhs, next);
    paths.rhs = followedBy(paths.rhs, changed(next));
  }
  return paths;
}

TEST(Prove, DecidesLongPathsThatAreAlike) {
  Tally tally;
  for (uint64_t seed = 0; seed < seeds(100); ++seed) {
    SCOPED_TRACE(seed);
    RandomTerms terms(seed);
    terms.module.checks.push_back({"", randomLongPaths(terms), 1});
    tally.decideAll(terms.context, terms.module, seed);
  }
  EXPECT_GT(tally.proved, 20U);
  EXPECT_GT(tally.refuted, 10U);
}

TEST(Prove, DecidesRandomPairsOfFunctions) {
  Tally tally;
  for (uint64_t seed = 0; seed < seeds(150); ++seed) {
    const std::string text = randomFunctionPair(seed);
    SCOPED_TRACE(text);
    Context context;
    const ParseResult parsed = parseModule(context, "random.exc", text);
    ASSERT_TRUE(parsed.module);
    tally.decideAll(context, *parsed.module, seed);
  }
  EXPECT_GT(tally.proved, 50U);
  EXPECT_GT(tally.refuted, 50U);
}

TEST(Prove, NeverRefutesAConsequenceOfAnAxiom) {
  unsigned proved = 0;
  unsigned unknown = 0;
  for (uint64_t seed = 0; seed < seeds(40); ++seed) {
    RandomTerms terms(seed);
    Term lhs = terms.term(1 + terms.random.below(4));
    Term rhs = terms.term(lhs->source, lhs->target, 1 + terms.random.below(4));
    Type last = terms.inhabitedType();
    Term after = terms.term(lhs->target, last, 4);
    Context &context = terms.context;
    terms.module.axioms.push_back({"", {lhs, rhs}, 1});
    Term followed = context.compose(after, lhs);
    terms.module.checks.push_back(
        {"", {followed, Lowering(context).lower(context.compose(after, rhs))}, 2});
    std::string text;
    llvm::raw_string_ostream out(text);
    Printer(context, terms.module).file(out, false);
    SCOPED_TRACE(text);
    try {
      proveChecks(context, terms.module, {.budget = 3'000'000, .timeoutSeconds = {}, .jobs = 1},
                  [&](const Statement &, const Verdict &verdict) {
                    EXPECT_NE(verdict.kind, Verdict::Refuted);
                    EXPECT_EQ(verdict.reason.find("internal"), std::string::npos) << verdict.reason;
                    ++(verdict.kind == Verdict::Proved ? proved : unknown);
                  });
    } catch (const NoModel &) {
      EXPECT_FALSE(holdsInRandomModels(context, {lhs, rhs}, seed, 12));
    }
  }
  EXPECT_GT(proved, 4 * unknown);
}

TEST(Reduce, TakesAnyEquationOverPureOperations) {
  unsigned withEquations = 0;
  for (uint64_t seed = 0; seed < seeds(80); ++seed) {
    RandomTerms terms(seed, {.effectfulOperations = false});
    addRandomChecks(terms);
    for (const Statement &check : terms.module.checks) {
      SCOPED_TRACE(std::to_string(seed) + ": " +
                   Printer(terms.context, terms.module).equation(check.equation));
      Logic logic(terms.context, {});
      const Equivalence found = findEquivalence(logic, check.equation);
      ASSERT_NE(found.converse, nullptr) << found.reason;
      withEquations += found.consequences.pure.empty() ? 0 : 1;
    }
  }
  EXPECT_GT(withEquations, 100U);
}

} // namespace
} // namespace excc::test
