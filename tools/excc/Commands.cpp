#include "tools/excc/Command.h"

namespace excc {

llvm::ArrayRef<Command> allCommands() {
  constexpr uint32_t proofFlags = CertFlag | ExplainFlag | EmitFlag | TimeoutFlag;
  constexpr uint32_t verifyFlags = VerifyFlag | TimeoutFlag;
  static const std::vector<Command> commands = {
      {"parse", "FILE", "print the programmers' IR, with types and decorations", 0, parseCommand,
       true},
      {"lower", "FILE", "print the core IR", verifyFlags, lowerCommand, true},
      {"canon", "FILE", "print each definition in canonical form",
       CoreFlag | BudgetFlag | verifyFlags, canonCommand, true},
      {"run", "FILE NAME [VALUE]", "evaluate a definition on a value",
       CoreFlag | SetFlag | RaiseFlag | TraceFlag, runCommand},
      {"prove", "FILE...", "prove or refute each check",
       proofFlags | BudgetFlag | HtmlFlag | TraceFlag, proveCommand},
      {"diff", "BEFORE AFTER", "prove or refute that each JavaScript function is unchanged",
       FunctionFlag | StrictFlag | ReproFlag | HtmlFlag | CertFlag | EmitFlag | TimeoutFlag |
           BudgetFlag,
       diffCommand},
      {"reduce", "FILE", "print the pure equations that each check is equivalent to", proofFlags,
       reduceCommand},
      {"theory", "FILE", "complete the axioms, and judge consistency and completeness",
       BudgetFlag | TimeoutFlag, theoryCommand},
      {"verify", "[FILE]", "prove the translation's rules, and validate a file's lowering",
       proofFlags, verifyCommand},
      {"lsp", "", "serve errors and verdicts to an editor", BudgetFlag | TimeoutFlag, lspCommand},
  };
  return commands;
}

} // namespace excc
