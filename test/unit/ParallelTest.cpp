#include "support/Parallel.h"

#include <gtest/gtest.h>
#include <numeric>

namespace excc {
namespace {

TEST(Parallel, DeliversInOrderOnAnyNumberOfThreads) {
  std::vector<size_t> expected(5000);
  std::iota(expected.begin(), expected.end(), 0);
  for (unsigned threads : {0, 1, 2, 9}) {
    std::vector<size_t> seen;
    runInOrder(
        expected.size(), threads, [](size_t index) { return std::to_string(index); },
        [&](size_t, const std::string &result) { seen.push_back(std::stoul(result)); });
    EXPECT_EQ(seen, expected);
  }
}

TEST(Parallel, TheFirstFailureComesAfterAllBeforeIt) {
  for (unsigned threads : {1, 4}) {
    size_t delivered = 0;
    auto job = [](size_t index) {
      if (index >= 1500)
        throw std::runtime_error(std::to_string(index));
      return index;
    };
    try {
      runInOrder(3000, threads, job, [&](size_t, size_t) { ++delivered; });
      ADD_FAILURE() << "the failure was lost";
    } catch (const std::runtime_error &failure) {
      EXPECT_STREQ(failure.what(), "1500");
    }
    EXPECT_EQ(delivered, 1500U);
  }
}

} // namespace
} // namespace excc
