#include "frontend/js/NodeProcess.h"

#include "llvm/Support/Program.h"

#include <array>
#include <cerrno>
#include <chrono>
#include <csignal>
#include <cstring>
#include <system_error>
#include <vector>

#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

namespace excc::js {
namespace {

/// A socket pair. Unlike a pipe, it can be written without the risk of SIGPIPE.
class Channel {
public:
  Channel() {
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
      throw MissingTool(std::string("cannot start node: ") + std::strerror(errno));
  }
  Channel(const Channel &) = delete;
  Channel &operator=(const Channel &) = delete;
  ~Channel() {
    closeOurs();
    closeTheirs();
  }

  int ours() const { return ends[0]; }
  int theirs() const { return ends[1]; }
  void closeOurs() { closeEnd(ends[0]); }
  void closeTheirs() { closeEnd(ends[1]); }

  void send(llvm::StringRef &rest) {
    const ssize_t sent = ::send(ours(), rest.data(), rest.size(), MSG_NOSIGNAL | MSG_DONTWAIT);
    if (sent >= 0)
      rest = rest.drop_front(sent);
    if (rest.empty() || (sent < 0 && errno != EAGAIN && errno != EINTR))
      closeOurs();
  }

  void receive(std::string &text) {
    std::array<char, 1 << 16> buffer;
    const ssize_t count = read(ours(), buffer.data(), buffer.size());
    if (count > 0)
      text.append(buffer.data(), count);
    else if (count == 0 || errno != EINTR)
      closeOurs();
  }

private:
  static void closeEnd(int &end) {
    if (end >= 0)
      close(end);
    end = -1;
  }

  std::array<int, 2> ends{-1, -1};
};

/// The script comes on a descriptor of its own, because the length of an argument is limited.
constexpr const char *loader =
    "module.paths.length = 0;"
    "require('vm').compileFunction(require('fs').readFileSync(3, 'utf8'),"
    " ['require', 'module', 'exports'])(require, module, {});";

std::string findNode() {
  for (const char *name : {"node", "nodejs"})
    if (llvm::ErrorOr<std::string> path = llvm::sys::findProgramByName(name))
      return *path;
  throw MissingTool("'diff' needs node, which is not on the PATH. On Debian, install nodejs, "
                    "node-acorn and node-eslint-scope");
}

/// A node that is not Debian's does not look in Debian's folder. NODE_OPTIONS could load any code.
std::vector<std::string> nodeEnvironment() {
  std::string modules = "NODE_PATH=";
  std::vector<std::string> entries;
  for (char **entry = environ; *entry; ++entry) {
    llvm::StringRef text = *entry;
    if (text.consume_front("NODE_PATH="))
      modules += text.empty() ? "" : text.str() + ":";
    else if (!text.consume_front("NODE_OPTIONS="))
      entries.push_back(text.str());
  }
  entries.push_back(modules + "/usr/share/nodejs");
  return entries;
}

std::vector<char *> nullTerminated(std::vector<std::string> &strings) {
  std::vector<char *> pointers;
  pointers.reserve(strings.size() + 1);
  for (std::string &text : strings)
    pointers.push_back(text.data());
  pointers.push_back(nullptr);
  return pointers;
}

/// The child's descriptor `i` is the far end of `channels[i]`.
pid_t spawnNode(std::vector<std::string> arguments, llvm::MutableArrayRef<Channel> channels) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (size_t index = 0; index < channels.size(); ++index)
    posix_spawn_file_actions_adddup2(&actions, channels[index].theirs(), static_cast<int>(index));
  std::vector<std::string> environment = nodeEnvironment();
  pid_t child = 0;
  const int error =
      posix_spawn(&child, arguments.front().c_str(), &actions, nullptr,
                  nullTerminated(arguments).data(), nullTerminated(environment).data());
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0)
    throw MissingTool("cannot start " + arguments.front() + ": " + std::strerror(error));
  for (Channel &channel : channels)
    channel.closeTheirs();
  return child;
}

} // namespace

NodeResult runNode(llvm::StringRef script, llvm::StringRef input, const NodeLimits &limits,
                   llvm::ArrayRef<std::string> nodeFlags) {
  std::vector<std::string> arguments{findNode()};
  if (limits.heapMegabytes)
    arguments.push_back("--max-old-space-size=" + std::to_string(*limits.heapMegabytes));
  arguments.insert(arguments.end(), nodeFlags.begin(), nodeFlags.end());
  arguments.insert(arguments.end(), {"-e", loader});

  std::array<Channel, 4> channels;
  auto &[in, out, errors, source] = channels;
  const pid_t child = spawnNode(std::move(arguments), channels);

  using Clock = std::chrono::steady_clock;
  const Clock::time_point start = Clock::now();
  NodeResult result;
  while (out.ours() >= 0 || errors.ours() >= 0) {
    int milliseconds = -1;
    if (limits.seconds) {
      const double left =
          *limits.seconds - std::chrono::duration<double>(Clock::now() - start).count();
      if (left <= 0) {
        result.timedOut = true;
        kill(child, SIGKILL);
        break;
      }
      milliseconds = static_cast<int>(std::min(left, 60.0) * 1000) + 1;
    }
    std::array<pollfd, 4> events{{{in.ours(), POLLOUT, 0},
                                  {out.ours(), POLLIN, 0},
                                  {errors.ours(), POLLIN, 0},
                                  {source.ours(), POLLOUT, 0}}};
    if (poll(events.data(), events.size(), milliseconds) <= 0)
      continue;
    if (events[0].revents)
      in.send(input);
    if (events[1].revents)
      out.receive(result.output);
    if (events[2].revents)
      errors.receive(result.errors);
    if (events[3].revents)
      source.send(script);
  }
  in.closeOurs();
  source.closeOurs();

  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) {
  }
  result.status = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  return result;
}

} // namespace excc::js
