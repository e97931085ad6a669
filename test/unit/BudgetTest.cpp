#include "support/Budget.h"

#include <gtest/gtest.h>

namespace excc::test {
namespace {

uint64_t spendAll(Budget &budget, uint64_t divisor) {
  uint64_t spent = 0;
  EXPECT_FALSE(budget.withinShare(divisor, [&] {
    for (;; ++spent)
      budget.spend();
  }));
  return spent;
}

TEST(Budget, AShareIsAPartOfWhatIsLeftAndIsCharged) {
  Budget budget(1000);
  EXPECT_EQ(spendAll(budget, 2), 500U);
  EXPECT_EQ(spendAll(budget, 2), 249U);
  EXPECT_TRUE(budget.withinShare(2, [&] { budget.spend(100); }));
  budget.spend(149);
  EXPECT_THROW(budget.spend(), OutOfBudget);
}

TEST(Budget, AShareThatOverspendsTheWholeEndsTheSearch) {
  Budget budget(1000);
  EXPECT_THROW(budget.withinShare(2, [&] { budget.spend(2000); }), OutOfBudget);
}

} // namespace
} // namespace excc::test
