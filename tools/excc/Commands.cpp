#include "tools/excc/Command.h"

namespace excc {

llvm::ArrayRef<Command> allCommands() {
  static const std::vector<Command> commands = {
      {"parse", "FILE", "print the programmers' IR, with types and decorations", 0, parseCommand},
      {"lower", "FILE", "print the core IR", 0, lowerCommand},
      {"canon", "FILE", "print each definition in canonical form", CoreFlag, canonCommand},
      {"run", "FILE NAME [VALUE]", "evaluate a definition on a value",
       CoreFlag | SetFlag | RaiseFlag | TraceFlag, runCommand},
  };
  return commands;
}

} // namespace excc
