#include "passes/canon/Canon.h"
#include "tools/excc/Invocation.h"

namespace excc {

ExitStatus canonCommand(Invocation &invocation) {
  const Module source = invocation.load();
  CanonOptions options;
  options.core = invocation.options.has(CoreFlag);
  const Module canonical = invocation.times.measure(
      "canon", [&] { return canonicalise(invocation.context, source, options); });
  printModule(invocation, canonical, /*withDecorations=*/false);
  return ExitStatus::Done;
}

} // namespace excc
