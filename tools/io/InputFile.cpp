#include "tools/io/InputFile.h"

#include "support/Error.h"
#include "tools/io/IoError.h"

#include "llvm/ADT/ScopeExit.h"

#include <array>
#include <cerrno>
#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

namespace excc {

std::string readInput(const std::string &path, uint64_t maxBytes) {
  auto fail = [&](int code) { throw IoError("cannot read '" + inputName(path) + "'", code); };
  auto requireFits = [&](uint64_t size) {
    if (size > maxBytes)
      throw LimitExceeded("the file is past the limit of " + std::to_string(maxBytes >> 20) +
                          " MiB");
  };
  const int descriptor = path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0)
    fail(errno);
  const auto closer = llvm::make_scope_exit([&] { close(descriptor); });

  std::string bytes;
  if (struct stat status{}; fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode)) {
    requireFits(status.st_size);
    bytes.reserve(status.st_size);
  }
  std::array<char, 1 << 16> block;
  while (const ssize_t count = read(descriptor, block.data(), block.size())) {
    if (count > 0) {
      requireFits(bytes.size() + count);
      bytes.append(block.data(), count);
    } else if (errno == EAGAIN) {
      pollfd request{descriptor, POLLIN, 0};
      poll(&request, 1, -1);
    } else if (errno != EINTR) {
      fail(errno);
    }
  }
  return bytes;
}

} // namespace excc
