#include "tools/io/Process.h"

#include "llvm/Support/ErrorHandling.h"

#include <csignal>
#include <cstdlib>
#include <fcntl.h>
#include <gmp.h>
#include <initializer_list>
#include <new>
#include <unistd.h>

namespace excc {

static void *orThrow(void *memory) {
  if (!memory)
    throw std::bad_alloc();
  return memory;
}

/// Otherwise the first file to be opened would take the place of a closed standard stream. Each
/// stand-in is opened the wrong way round, so that using it still fails.
static void occupyStandardStreams() {
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    if (fcntl(descriptor, F_GETFD) < 0)
      open("/dev/null", descriptor == STDIN_FILENO ? O_WRONLY : O_RDONLY);
}

void prepareProcess() {
  occupyStandardStreams();
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  llvm::install_bad_alloc_error_handler([](void *, const char *, bool) { throw std::bad_alloc(); });
  mp_set_memory_functions(
      [](size_t size) { return orThrow(std::malloc(size)); },
      [](void *memory, size_t, size_t size) { return orThrow(std::realloc(memory, size)); },
      [](void *memory, size_t) { std::free(memory); });
}

} // namespace excc
