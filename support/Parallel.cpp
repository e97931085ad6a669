#include "support/Parallel.h"

#include "llvm/Support/Threading.h"

#include <condition_variable>
#include <exception>
#include <mutex>
#include <sys/resource.h>
#include <thread>

namespace excc::detail {
namespace {

/// A thread reserves address space for a stack and a malloc arena, so under `ulimit -v` many
/// threads would leave none for the work.
size_t affordableThreads() {
  constexpr rlim_t bytesForEachThread = rlim_t{512} << 20;
  rlimit limit{};
  if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
    return jobWindow;
  return std::max<size_t>(1, limit.rlim_cur / bytesForEachThread);
}

class Schedule {
public:
  Schedule(size_t count, llvm::function_ref<void(size_t)> job,
           llvm::function_ref<void(size_t)> deliver)
      : end(count), job(job), deliver(deliver), finished(std::min(count, jobWindow)) {}

  void work() {
    std::unique_lock lock(mutex);
    while (true) {
      progress.wait(lock, [&] { return started >= end || started < delivered + jobWindow; });
      if (started >= end)
        return;
      const size_t index = started++;
      attempt(job, index, lock);
      finished[index % jobWindow] = true;
      if (!delivering)
        deliverFinished(lock);
    }
  }

  void rethrowFailure() const {
    if (failure)
      std::rethrow_exception(failure);
  }

private:
  void deliverFinished(std::unique_lock<std::mutex> &lock) {
    delivering = true;
    while (delivered < end && finished[delivered % jobWindow]) {
      attempt(deliver, delivered, lock);
      finished[delivered++ % jobWindow] = false;
    }
    delivering = false;
    progress.notify_all();
  }

  /// Runs `step` without the lock. The failure of lowest index is the one that is kept.
  void attempt(llvm::function_ref<void(size_t)> step, size_t index,
               std::unique_lock<std::mutex> &lock) {
    std::exception_ptr thrown;
    lock.unlock();
    try {
      step(index);
    } catch (...) {
      thrown = std::current_exception();
    }
    lock.lock();
    if (thrown && index < end) {
      end = index;
      failure = thrown;
    }
  }

  size_t end;
  size_t started = 0;
  size_t delivered = 0;
  bool delivering = false;
  llvm::function_ref<void(size_t)> job;
  llvm::function_ref<void(size_t)> deliver;
  std::vector<bool> finished;
  std::exception_ptr failure;
  std::mutex mutex;
  std::condition_variable progress;
};

} // namespace

void runInOrder(size_t count, unsigned threads, llvm::function_ref<void(size_t)> job,
                llvm::function_ref<void(size_t)> deliver) {
  if (threads == 0)
    threads = llvm::hardware_concurrency().compute_thread_count();
  const size_t wanted = std::min({size_t{threads}, count, affordableThreads()});
  Schedule schedule(count, job, deliver);
  std::vector<std::thread> others;
  others.reserve(wanted);
  while (others.size() + 1 < wanted) {
    try {
      others.emplace_back([&] { schedule.work(); });
    } catch (const std::exception &) {
      // The threads that did start do all the work.
      break;
    }
  }
  schedule.work();
  for (std::thread &other : others)
    other.join();
  schedule.rethrowFailure();
}

} // namespace excc::detail
