#pragma once

#include "tools/io/Progress.h"

#include "llvm/ADT/ScopeExit.h"
#include "llvm/Support/raw_ostream.h"

#include <chrono>
#include <mutex>
#include <vector>

namespace excc {

/// What `--time-passes` shows. Threads may share it.
class PassTimes {
public:
  using Clock = std::chrono::steady_clock;

  /// Runs `work`, with progress on a terminal, and adds its wall time to that of `pass`.
  template <class Work> decltype(auto) measure(llvm::StringRef pass, Work &&work) {
    const Progress progress(pass);
    const auto stop =
        llvm::make_scope_exit([&, begin = Clock::now()] { add(pass, Clock::now() - begin); });
    return work();
  }
  void print(llvm::raw_ostream &out) const;

private:
  void add(llvm::StringRef pass, Clock::duration time);

  Clock::time_point start = Clock::now();
  std::mutex mutex;
  std::vector<std::pair<std::string, Clock::duration>> passes;
};

} // namespace excc
