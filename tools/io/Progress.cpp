#include "tools/io/Progress.h"

#include <chrono>
#include <mutex>
#include <system_error>
#include <thread>
#include <unistd.h>

namespace excc {
namespace {

class Line {
public:
  Line() {
    const char *terminal = std::getenv("TERM");
    if (isatty(STDERR_FILENO) == 0 || (terminal && llvm::StringRef(terminal) == "dumb"))
      return;
    try {
      std::thread([this] { paint(); }).detach();
    } catch (const std::system_error &) {
      // The work can do without it.
    }
  }

  void erase() {
    if (std::exchange(shown, false))
      put("\r\033[K");
  }

  std::mutex mutex;
  llvm::StringRef activity;
  size_t done = 0;
  size_t total = 0;
  /// Other output has left the cursor within a line.
  bool midLine = false;

private:
  static void put(const std::string &text) {
    [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, text.data(), text.size());
  }

  void paint() {
    using namespace std::chrono_literals;
    const auto start = std::chrono::steady_clock::now();
    for (auto pause = 1000ms;; pause = 200ms) {
      std::this_thread::sleep_for(pause);
      const std::lock_guard lock(mutex);
      if (activity.empty() || midLine)
        continue;
      const std::string counted =
          total == 0 ? "" : std::to_string(done) + " of " + std::to_string(total) + " done, ";
      put("\r\033[K" + activity.str() + ": " + counted +
          std::to_string((std::chrono::steady_clock::now() - start) / 1s) + " s");
      shown = true;
    }
  }

  bool shown = false;
};

Line &line() {
  // Never destroyed: its thread runs until the process ends.
  static Line &only = *new Line;
  return only;
}

} // namespace

Progress::Progress(llvm::StringRef activity) {
  const std::lock_guard lock(line().mutex);
  outer = std::exchange(line().activity, activity);
}

Progress::~Progress() {
  const std::lock_guard lock(line().mutex);
  line().activity = outer;
  line().total = 0;
  line().erase();
}

void Progress::count(size_t done, size_t total) {
  const std::lock_guard lock(line().mutex);
  line().done = done;
  line().total = total;
}

void Progress::around(llvm::StringRef text, llvm::function_ref<void()> write) {
  const std::lock_guard lock(line().mutex);
  line().erase();
  write();
  line().midLine = !text.empty() && text.back() != '\n';
}

} // namespace excc
