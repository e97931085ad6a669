#include "tools/excc/Invocation.h"

namespace excc {

ExitStatus parseCommand(Invocation &invocation) {
  printModule(invocation, invocation.load(), /*withDecorations=*/true);
  return ExitStatus::Done;
}

} // namespace excc
