#include "tools/io/OutputFile.h"

#include "tools/io/IoError.h"
#include "tools/io/Progress.h"

#include "llvm/ADT/ScopeExit.h"

#include <array>
#include <atomic>
#include <cerrno>
#include <climits>
#include <csignal>
#include <fcntl.h>
#include <optional>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>
#include <utility>

namespace excc {
namespace {

constexpr std::array fatalSignals = {SIGHUP,  SIGINT,  SIGQUIT, SIGTERM, SIGALRM,
                                     SIGXCPU, SIGABRT, SIGSEGV, SIGBUS};
constexpr int mostLinks = 40;

/// The temporary files that a fatal signal removes.
std::array<std::atomic<const char *>, 8> unfinished;

void dieOfSignal(int signal) {
  OutputFile::removeUnfinished();
  std::signal(signal, SIG_DFL);
  raise(signal);
}

void replaceUnfinished(const char *old, const char *replacement) {
  for (auto &slot : unfinished)
    if (const char *expected = old; slot.compare_exchange_strong(expected, replacement))
      return;
}

/// Leaves alone a signal that is ignored, as under nohup, or that someone else handles.
void handleFatalSignals() {
  for (const int signal : fatalSignals)
    if (struct sigaction old{}; sigaction(signal, nullptr, &old) == 0 && old.sa_handler == SIG_DFL)
      std::signal(signal, dieOfSignal);
}

std::optional<int> namedDescriptor(llvm::StringRef path) {
  int descriptor = 0;
  if (path == "-")
    return STDOUT_FILENO;
  if ((path.consume_front("/dev/fd/") || path.consume_front("/proc/self/fd/")) &&
      !path.getAsInteger(10, descriptor))
    return descriptor;
  return std::nullopt;
}

} // namespace

std::string folderOf(const std::string &path) { return path.substr(0, path.rfind('/') + 1); }

std::string followLinks(std::string path) {
  std::array<char, PATH_MAX> target;
  for (int links = 0; links < mostLinks && !namedDescriptor(path); ++links) {
    const ssize_t size = readlink(path.c_str(), target.data(), target.size());
    if (size <= 0)
      break;
    path = (target[0] == '/' ? "" : folderOf(path)).append(target.data(), size);
  }
  return path;
}

OutputFile::OutputFile(const std::string &path)
    : OutputFile(path == "-" ? "standard output" : "'" + path + "'", -1) {
  open(path);
}

OutputFile &OutputFile::errors() {
  static OutputFile stream("standard error", dup(STDERR_FILENO));
  return stream;
}

void OutputFile::removeUnfinished() {
  for (auto &slot : unfinished)
    if (const char *path = slot.load())
      unlink(path);
}

void OutputFile::require(bool succeeded) const {
  if (const int code = errno; !succeeded)
    throw IoError("cannot write " + name, code);
}

void OutputFile::open(const std::string &path) {
  destination = followLinks(path);
  if (const std::optional<int> named = namedDescriptor(destination)) {
    descriptor = dup(*named);
    return require(descriptor >= 0);
  }
  struct stat status {};
  const bool exists = stat(path.c_str(), &status) == 0;
  require(exists || (errno == ENOENT && !path.empty()));
  if (exists && !S_ISREG(status.st_mode)) {
    descriptor = ::open(path.c_str(), O_WRONLY | O_CLOEXEC);
    return require(descriptor >= 0);
  }
  require(!exists || access(path.c_str(), W_OK) == 0);
  openTemporary();
  if (exists)
    fchmod(descriptor, status.st_mode & ACCESSPERMS);
}

void OutputFile::openTemporary() {
  static std::atomic<unsigned> serial;
  handleFatalSignals();
  // No signal may come between making the file and noting its name.
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &before);
  const auto unblock =
      llvm::make_scope_exit([&] { pthread_sigmask(SIG_SETMASK, &before, nullptr); });
  std::string path;
  do {
    path = folderOf(destination) + ".excc-" + std::to_string(getpid()) + "-" +
           std::to_string(serial++) + ".tmp";
    descriptor = ::open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE);
  } while (descriptor < 0 && errno == EEXIST);
  require(descriptor >= 0);
  temporary = std::move(path);
  replaceUnfinished(nullptr, temporary.c_str());
}

OutputFile::~OutputFile() {
  flush();
  if (descriptor >= 0)
    close(descriptor);
  if (!temporary.empty()) {
    unlink(temporary.c_str());
    replaceUnfinished(temporary.c_str(), nullptr);
  }
}

bool OutputFile::is_displayed() const { return isatty(descriptor) != 0; }

void OutputFile::write_impl(const char *bytes, size_t size) {
  written += size;
  if (temporary.empty() && is_displayed())
    Progress::around({bytes, size}, [&] { writeAll(bytes, size); });
  else
    writeAll(bytes, size);
}

void OutputFile::writeAll(const char *bytes, size_t size) {
  while (size > 0 && firstError == 0) {
    if (const ssize_t count = ::write(descriptor, bytes, size); count >= 0) {
      bytes += count;
      size -= count;
    } else if (errno == EAGAIN) {
      pollfd request{descriptor, POLLOUT, 0};
      poll(&request, 1, -1);
    } else if (errno != EINTR) {
      firstError = errno;
    }
  }
}

void OutputFile::publish() {
  flush();
  if (firstError != 0)
    throw IoError("cannot write " + name, firstError);
}

void OutputFile::commit() {
  publish();
  require(close(std::exchange(descriptor, -1)) == 0);
  if (temporary.empty())
    return;
  require(rename(temporary.c_str(), destination.c_str()) == 0);
  replaceUnfinished(temporary.c_str(), nullptr);
  temporary.clear();
}

} // namespace excc
