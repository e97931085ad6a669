#include "support/Stack.h"

#include <exception>
#include <new>
#include <pthread.h>

namespace excc::detail {
namespace {

constexpr size_t spareStackBytes = 64 << 20;
/// Room for the calls that a recursive step makes without asking again.
constexpr size_t marginBytes = 256 << 10;

void measureStack() {
  pthread_attr_t attributes;
  void *lowest = nullptr;
  size_t size = 0;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) {
    stackFloor = reinterpret_cast<uintptr_t>(__builtin_frame_address(0)) - marginBytes;
    return;
  }
  pthread_attr_getstack(&attributes, &lowest, &size);
  pthread_attr_destroy(&attributes);
  stackFloor = reinterpret_cast<uintptr_t>(lowest) + marginBytes;
}

struct Job {
  llvm::function_ref<void()> work;
  std::exception_ptr failure;
};

void *runJob(void *opaque) {
  auto &job = *static_cast<Job *>(opaque);
  try {
    job.work();
  } catch (...) {
    job.failure = std::current_exception();
  }
  return nullptr;
}

} // namespace

void runOnSpareStack(llvm::function_ref<void()> work) {
  if (stackFloor == UINTPTR_MAX) {
    measureStack();
    withStack(work);
    return;
  }
  // Not llvm::thread: that aborts when memory is short, and we must report it.
  Job job{work, nullptr};
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, spareStackBytes);
  pthread_t thread{};
  const int error = pthread_create(&thread, &attributes, runJob, &job);
  pthread_attr_destroy(&attributes);
  if (error != 0)
    throw std::bad_alloc();
  pthread_join(thread, nullptr);
  if (job.failure)
    std::rethrow_exception(job.failure);
}

} // namespace excc::detail
