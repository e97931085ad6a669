#include "tools/excc/Command.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/Format.h"

namespace excc {

static void printRow(llvm::raw_ostream &out, const std::string &left, llvm::StringRef right) {
  constexpr unsigned leftWidth = 24;
  out << "  " << llvm::left_justify(left, leftWidth) << ' ' << right << '\n';
}

static void printFlags(llvm::raw_ostream &out, const Command *command) {
  for (FlagInfo info : allFlags()) {
    if (command ? !command->takes(info.flag) : (CommonFlags & info.flag) == 0)
      continue;
    if (info.flag == EmitFlag && command->run == diffCommand)
      info = {EmitFlag, "", info.name, "exc", "print the translation, as a file that prove reads"};
    const std::string letter = info.letter.empty() ? "" : info.letter.str() + ", ";
    printRow(out, letter + info.name.str() + " " + info.valueName.str(), info.help);
  }
}

static void printOverview(llvm::raw_ostream &out) {
  out << "usage: excc COMMAND FILE [options]\n\n"
         "Compiles a small language of exceptions, and decides whether two programs are equal.\n\n"
         "commands:\n";
  for (const Command &command : allCommands())
    printRow(out, command.name.str() + " " + command.operands.str(), command.summary);
  out << "\noptions of every command:\n";
  printFlags(out, nullptr);
  out << "\nexit status:\n"
         "  0  done; every check is proved\n"
         "  1  a check is refuted, or a run ends in an exception\n"
         "  2  bad usage, bad input, or input past a limit\n"
         "  3  no check is refuted, but one is undecided\n\n"
         "FILE may be - for standard input. 'excc COMMAND --help' shows a command's own options.\n";
}

void printHelp(llvm::raw_ostream &out, const Command *command) {
  if (!command)
    return printOverview(out);
  out << "usage: excc " << command->name << (command->operands.empty() ? "" : " ")
      << command->operands << " [options]\n\n"
      << llvm::toUpper(command->summary.front()) << command->summary.drop_front() << '.';
  if (!command->operands.empty())
    out << (command->operands.contains("FILE") ? " FILE" : " One file")
        << " may be - for standard input.";
  out << "\n\noptions:\n";
  printFlags(out, command);
}

} // namespace excc
