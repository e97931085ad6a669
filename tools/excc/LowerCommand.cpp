#include "passes/lower/Lower.h"
#include "tools/excc/VerifyCommand.h"

namespace excc {

ExitStatus lowerCommand(Invocation &invocation) {
  const Module source = invocation.load();
  const Module lowered =
      invocation.times.measure("lower", [&] { return lower(invocation.context, source); });
  const ExitStatus status = invocation.options.has(VerifyFlag)
                                ? verifyOnTheWay(invocation, {source, lowered})
                                : ExitStatus::Done;
  printModule(invocation, lowered, /*withDecorations=*/false);
  return status;
}

} // namespace excc
