#include "support/Budget.h"

#include "llvm/Support/SaveAndRestore.h"

#include <algorithm>

namespace excc {

Budget::Budget(uint64_t work, std::optional<double> seconds) : limit(work) {
  constexpr double aYear = 3.2e7;
  if (seconds)
    deadline = Clock::now() + std::chrono::duration_cast<Clock::duration>(
                                  std::chrono::duration<double>(std::min(*seconds, aYear)));
}

void Budget::check() {
  constexpr uint64_t workBetweenClockReadings = 4096;
  if (spent > limit)
    throw OutOfBudget("the work budget ran out; raise it with --budget");
  if (deadline && Clock::now() >= *deadline)
    throw OutOfBudget("the time ran out; raise it with --timeout");
  nextCheck = spent + std::min(workBetweenClockReadings, limit - spent);
}

std::optional<std::chrono::milliseconds> Budget::timeLeft() const {
  if (!deadline)
    return std::nullopt;
  return std::max(std::chrono::milliseconds(1),
                  std::chrono::duration_cast<std::chrono::milliseconds>(*deadline - Clock::now()));
}

Budget Budget::withWork(uint64_t work) const {
  const auto left = timeLeft();
  return Budget(work,
                left ? std::optional(std::chrono::duration<double>(*left).count()) : std::nullopt);
}

bool Budget::withinShare(uint64_t divisor, llvm::function_ref<void()> attempt) {
  check();
  try {
    const llvm::SaveAndRestore<uint64_t> lowered(limit, spent + (limit - spent) / divisor);
    nextCheck = spent;
    attempt();
    return true;
  } catch (const OutOfBudget &) {
    check();
    return false;
  }
}

} // namespace excc
