#include "passes/Lower.h"
#include "passes/canon/Canon.h"
#include "tools/excc/VerifyCommand.h"

namespace excc {

ExitStatus canonCommand(Invocation &invocation) {
  const Module source = invocation.load();
  CanonOptions options;
  options.core = invocation.options.has(CoreFlag);
  const Module canonical = invocation.times.measure(
      "canon", [&] { return canonicalise(invocation.context, source, options); });
  ExitStatus status = ExitStatus::Done;
  if (invocation.options.has(VerifyFlag)) {
    const Module lowered =
        invocation.times.measure("lower", [&] { return lower(invocation.context, source); });
    status = verifyOnTheWay(invocation, {source, lowered, &canonical});
  }
  printModule(invocation, canonical, /*withDecorations=*/false);
  return status;
}

} // namespace excc
