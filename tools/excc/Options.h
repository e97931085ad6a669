#pragma once

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace excc {

struct Command;

enum Flag : uint32_t {
  OutputFlag = 1 << 0,
  JsonFlag = 1 << 1,
  TimePassesFlag = 1 << 2,
  HelpFlag = 1 << 3,
  VersionFlag = 1 << 4,
  CoreFlag = 1 << 5,
  SetFlag = 1 << 6,
  RaiseFlag = 1 << 7,
  TraceFlag = 1 << 8,
  CertFlag = 1 << 9,
  ExplainFlag = 1 << 10,
  EmitFlag = 1 << 11,
  JobsFlag = 1 << 12,
  TimeoutFlag = 1 << 13,
  BudgetFlag = 1 << 14,
  VerifyFlag = 1 << 15,
  FunctionFlag = 1 << 16,
  StrictFlag = 1 << 17,
  ReproFlag = 1 << 18,
  HtmlFlag = 1 << 19,

  /// Every command takes these.
  CommonFlags = OutputFlag | JsonFlag | JobsFlag | TimePassesFlag | HelpFlag | VersionFlag,
  /// Each makes a document about the declarations of one file.
  OneFileFlags = CertFlag | EmitFlag,
};

enum class EmitFormat : uint8_t { None, Coq, Latex, Exc };

struct Options {
  /// Null only with `--help` or `--version`.
  const Command *command = nullptr;
  /// What follows the command and is no flag. The first is FILE.
  std::vector<std::string> operands;
  uint32_t given = 0;

  std::string output = "-";
  std::vector<std::string> assignments;
  std::string raised;
  /// The path that each of `--cert`, `--repro` and `--html` names, if it is given.
  std::map<Flag, std::string> files;
  std::string function;
  EmitFormat emit = EmitFormat::None;
  /// The number of cores, unless given.
  unsigned jobs = 1;
  std::optional<double> timeoutSeconds;
  std::optional<uint64_t> budget;

  bool has(Flag flag) const { return (given & flag) != 0; }
  /// The operands that are files to read.
  llvm::ArrayRef<std::string> inputs() const;
};

struct FlagInfo {
  Flag flag;
  /// Like `-o`, or empty.
  llvm::StringRef letter;
  llvm::StringRef name;
  /// What its value is called in the help. Empty if it takes none.
  llvm::StringRef valueName;
  llvm::StringRef help;
};

llvm::ArrayRef<FlagInfo> allFlags();

/// `arguments` is without the program's name. Throws Failure.
Options parseOptions(llvm::ArrayRef<const char *> arguments);
/// Works on a command line that parseOptions refuses, too.
bool asksForJson(llvm::ArrayRef<const char *> arguments);

} // namespace excc
