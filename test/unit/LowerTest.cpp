#include "passes/lower/Lower.h"
#include "ir/Printer.h"
#include "test/unit/RandomTerms.h"

#include <gtest/gtest.h>

namespace excc::test {
namespace {

TEST(Lower, KeepsMeaningAndLeavesOnlyTheCore) {
  for (uint64_t seed = 0; seed < 500; ++seed) {
    RandomTerms terms(seed, {.proofForms = seed % 4 == 0});
    Term term = terms.term(25);
    Term lowered = Lowering(terms.context).lower(term);
    SCOPED_TRACE(Printer(terms.context, terms.module).term(term));
    ASSERT_FALSE(lowered->has(HasProgrammers));
    ASSERT_EQ(lowered->exceptions, term->exceptions);
    ASSERT_TRUE(holdsInRandomModels(terms.context, {term, lowered, Relation::Strong}, seed));
  }
}

TEST(RandomTerms, RandomModelsTellMostUnrelatedTermsApart) {
  unsigned apart = 0;
  for (uint64_t seed = 0; seed < 100; ++seed) {
    RandomTerms terms(seed);
    Type nat = terms.context.natType();
    const Equation equation{terms.term(nat, nat, 10), terms.term(nat, nat, 10), Relation::Weak};
    apart += holdsInRandomModels(terms.context, equation, seed) ? 0 : 1;
  }
  EXPECT_GT(apart, 85U);
}

TEST(RandomTerms, StayUnderTheCeiling) {
  const Ceiling ceiling{ExceptionDecoration::Propagator, StateDecoration::Accessor};
  for (uint64_t seed = 0; seed < 200; ++seed) {
    RandomTerms terms(seed);
    ASSERT_TRUE(terms.term(20, pureOnly)->isPure());
    ASSERT_TRUE(ceiling.admits(terms.term(20, ceiling)));
  }
}

} // namespace
} // namespace excc::test
