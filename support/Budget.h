#pragma once

#include "llvm/ADT/STLExtras.h"

#include <chrono>
#include <cstdint>
#include <optional>
#include <stdexcept>

namespace excc {

/// A search ran out of work or time. The message is the reason to give for "unknown".
struct OutOfBudget : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Bounds one search: by counted work, which is the same on every machine, and by the clock if the
/// user asked for that.
class Budget {
public:
  using Clock = std::chrono::steady_clock;

  explicit Budget(uint64_t work = UINT64_MAX, std::optional<double> seconds = std::nullopt);

  void spend(uint64_t work = 1) {
    spent += work;
    if (spent >= nextCheck)
      check();
  }
  /// Throws OutOfBudget if nothing is left.
  void check();
  std::optional<std::chrono::milliseconds> timeLeft() const;
  /// A fresh budget of `work`, with the time that this one has left.
  Budget withWork(uint64_t work) const;
  /// Lets `attempt` spend one `divisor`th of the work that is left. False if that was too little.
  bool withinShare(uint64_t divisor, llvm::function_ref<void()> attempt);

private:
  uint64_t limit;
  uint64_t spent = 0;
  uint64_t nextCheck = 0;
  std::optional<Clock::time_point> deadline;
};

} // namespace excc
