#include "tools/io/Process.h"

#include "tools/io/OutputFile.h"

#include "llvm/Support/ErrorHandling.h"

#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <exception>
#include <fcntl.h>
#include <gmp.h>
#include <initializer_list>
#include <mutex>
#include <new>
#include <unistd.h>

namespace excc {

namespace {

/// Made beforehand, since making it takes memory.
ErrorReport lastWords;

[[noreturn]] void exitOutOfMemory() {
  // Never unlocked: a second thread that gets here waits for the end.
  static std::mutex mutex;
  mutex.lock();
  OutputFile::removeUnfinished();
  [[maybe_unused]] ssize_t written =
      write(STDERR_FILENO, lastWords.errors.data(), lastWords.errors.size());
  written = write(STDOUT_FILENO, lastWords.output.data(), lastWords.output.size());
  _exit(2);
}

void *orExit(void *memory) {
  if (!memory)
    exitOutOfMemory();
  return memory;
}

/// Z3's destructors allocate, and throw a type of their own, so only errno tells the cause.
void handleTermination() {
  static const std::terminate_handler usual = std::set_terminate([] {
    if (errno == ENOMEM)
      exitOutOfMemory();
    usual();
  });
}

/// Otherwise the first file to be opened would take the place of a closed standard stream. Each
/// stand-in is opened the wrong way round, so that using it still fails.
void occupyStandardStreams() {
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    if (fcntl(descriptor, F_GETFD) < 0)
      open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

} // namespace

void setOutOfMemoryReport(ErrorReport report) { lastWords = std::move(report); }

void prepareProcess() {
  occupyStandardStreams();
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  llvm::install_bad_alloc_error_handler([](void *, const char *, bool) { throw std::bad_alloc(); });
  handleTermination();
  mp_set_memory_functions(
      [](size_t size) { return orExit(std::malloc(size)); },
      [](void *memory, size_t, size_t size) { return orExit(std::realloc(memory, size)); },
      [](void *memory, size_t) { std::free(memory); });
}

} // namespace excc
