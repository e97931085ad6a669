#include "passes/Lower.h"
#include "tools/excc/Invocation.h"

namespace excc {

ExitStatus lowerCommand(Invocation &invocation) {
  const Module source = invocation.load();
  const Module lowered =
      invocation.times.measure("lower", [&] { return lower(invocation.context, source); });
  printModule(invocation, lowered, /*withDecorations=*/false);
  return ExitStatus::Done;
}

} // namespace excc
