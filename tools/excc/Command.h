// To add a command, write its function in a file of its own, declare it here, and give it a row in
// Commands.cpp.
#pragma once

#include "tools/excc/Options.h"

#include "llvm/Support/raw_ostream.h"

namespace excc {

class Invocation;

enum class ExitStatus : uint8_t {
  Done = 0,
  /// A check was refuted, or a run ended in an exception.
  Negative = 1,
  /// Bad usage, bad input, or input past a limit.
  Error = 2,
  Unknown = 3,
};

struct Command {
  llvm::StringRef name;
  /// As the help shows them. One in brackets may be left out, and a last one with `...` may be
  /// repeated. All but NAME and VALUE are files to read.
  llvm::StringRef operands;
  llvm::StringRef summary;
  /// Beside CommonFlags.
  uint32_t flags;
  /// Reports an error by throwing Failure, NoModel, IoError or LimitExceeded.
  ExitStatus (*run)(Invocation &);
  /// Whether its text result is the input again, as an .exc file with the same verdicts.
  bool rewritesInput = false;

  bool takes(Flag flag) const { return ((flags | CommonFlags) & flag) != 0; }
};

llvm::ArrayRef<Command> allCommands();
/// Of one command, or of excc if that is null.
void printHelp(llvm::raw_ostream &out, const Command *command);

ExitStatus parseCommand(Invocation &invocation);
ExitStatus lowerCommand(Invocation &invocation);
ExitStatus canonCommand(Invocation &invocation);
ExitStatus runCommand(Invocation &invocation);
ExitStatus proveCommand(Invocation &invocation);
ExitStatus diffCommand(Invocation &invocation);
ExitStatus reduceCommand(Invocation &invocation);
ExitStatus theoryCommand(Invocation &invocation);
ExitStatus verifyCommand(Invocation &invocation);
ExitStatus lspCommand(Invocation &invocation);

} // namespace excc
