#include "tools/lsp/ProverProcess.h"

#include "passes/axioms/theory/Axioms.h"
#include "tools/lsp/Diagnostics.h"

#include "llvm/Support/Errno.h"

#include <array>
#include <csignal>
#include <cstring>
#include <sys/resource.h>
#include <sys/wait.h>
#include <system_error>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

namespace excc::lsp {

ProverProcess::ProverProcess(Document &document, const ProveOptions &options)
    : document(document), checks(checkSpans(document)) {
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0)
    throw std::system_error(errno, std::generic_category(), "cannot start the prover");
  pipeEnd = ends[0];
  child = fork();
  const int error = errno;
  if (child == 0)
    runChild(options, ends[1]);
  close(ends[1]);
  if (child < 0) {
    close(pipeEnd);
    throw std::system_error(error, std::generic_category(), "cannot start the prover");
  }
}

void ProverProcess::runChild(const ProveOptions &options, int output) {
#ifdef __linux__
  prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
  // Typing comes first, and only the server speaks to the editor.
  constexpr int lowPriority = 10;
  setpriority(PRIO_PROCESS, 0, lowPriority);
  close(pipeEnd);
  close(STDIN_FILENO);
  dup2(STDERR_FILENO, STDOUT_FILENO);

  auto send = [&](json::Object diagnostic) {
    if (!writeAll(output, toText(std::move(diagnostic)) + "\n"))
      _exit(EXIT_FAILURE);
  };
  const Module &module = *document.parsed.module;
  // No exception may reach the server's loop, of which this process has a copy.
  try {
    try {
      proveChecks(
          document.context, module, options, [&](const Statement &check, const Verdict &verdict) {
            send(verdictDiagnostic(document, checks[&check - module.checks.data()], verdict));
          });
    } catch (const NoModel &error) {
      send(errorDiagnostic(document, error.line, error.what()));
    } catch (const std::bad_alloc &) {
      send(errorDiagnostic(document, 0, "the prover ran out of memory"));
    } catch (const std::exception &error) {
      send(errorDiagnostic(document, 0, error.what()));
    }
  } catch (...) {
    _exit(EXIT_FAILURE);
  }
  _exit(EXIT_SUCCESS);
}

void ProverProcess::collect(json::Array &diagnostics) {
  const bool isOpen = readSome(pipeEnd, partial);
  llvm::StringRef rest = partial;
  for (; rest.contains('\n'); rest = rest.split('\n').second, ++received)
    diagnostics.push_back(llvm::cantFail(json::parse(rest.split('\n').first)));
  partial = rest.str();
  if (isOpen)
    return;
  const int status = stop();
  if (status == 0)
    return;
  Verdict unknown;
  unknown.reason = "the prover stopped";
  if (WIFSIGNALED(status))
    unknown.reason += std::string(" (") + strsignal(WTERMSIG(status)) + ")";
  for (; received < checks.size(); ++received)
    diagnostics.push_back(verdictDiagnostic(document, checks[received], unknown));
}

int ProverProcess::stop() {
  int status = 0;
  if (pipeEnd >= 0) {
    // A child that has closed its end is exiting already, and keeps its status.
    kill(child, SIGKILL);
    close(std::exchange(pipeEnd, -1));
    llvm::sys::RetryAfterSignal(-1, waitpid, child, &status, 0);
  }
  return status;
}

} // namespace excc::lsp
