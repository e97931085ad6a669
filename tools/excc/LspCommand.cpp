#include "tools/excc/Invocation.h"
#include "tools/lsp/Server.h"

namespace excc {

ExitStatus lspCommand(Invocation &invocation) {
  const Options &options = invocation.options;
  if (options.has(OutputFlag))
    throw Failure("'lsp' answers on standard output, and does not take '--output'");
  ProveOptions limits;
  limits.budget = options.budget;
  limits.timeoutSeconds = options.timeoutSeconds;
  limits.jobs = options.jobs;
  // The protocol asks for status 1 where the client ends the server without a shutdown.
  return lsp::serve(limits) ? ExitStatus::Done : ExitStatus::Negative;
}

} // namespace excc
