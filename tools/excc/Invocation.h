#pragma once

#include "frontend/exc/Source.h"
#include "ir/Context.h"
#include "ir/Module.h"
#include "tools/excc/Command.h"
#include "tools/excc/Failure.h"
#include "tools/excc/PassTimes.h"
#include "tools/io/OutputFile.h"

namespace excc {

/// One run of a command: its options, its input and its outputs.
class Invocation {
public:
  /// Opens the outputs, so that a bad path is reported before any work.
  Invocation(const Options &options, PassTimes &times);

  /// Reads FILE into `context` and prints its warnings. Throws Failure on errors.
  Module load() { return load(0, context); }
  /// The same for one of several files, which is FILE from then on.
  Module load(size_t operand, Context &into);
  /// FILE as messages show it. Empty if there is none.
  std::string fileName() const;
  /// FILE as UTF-8.
  llvm::StringRef text() const { return decoded().text(); }
  /// Throws a Failure at a line of FILE, or at the whole file for line 0.
  [[noreturn]] void fail(uint32_t line, const std::string &message) const;
  /// Prints a warning, which the JSON will hold too.
  void warn(uint32_t line, const std::string &message);
  /// The same for any diagnostics that do not end the command.
  void report(llvm::ArrayRef<Diagnostic> more);

  bool wantsJson() const { return options.has(JsonFlag); }
  /// Where text results go. `out().publish()` shows what there is so far.
  OutputFile &out() { return output; }
  /// Writes the one JSON object. It is held back until the command has succeeded, so that an error
  /// can take its place.
  void writeJson(llvm::function_ref<void(Json &)> attributes);
  /// The file of `--cert`, `--repro` or `--html`, or null.
  OutputFile *file(Flag flag) { return files.contains(flag) ? &files.at(flag) : nullptr; }
  /// Puts the output files in their places. Without this call they stay as they were.
  void commit();

  const Options &options;
  PassTimes &times;
  Context context;

private:
  const Source &decoded() const;
  Diagnostic diagnosticAt(uint32_t line, Severity severity, const std::string &message) const;

  size_t current = 0;
  std::string bytes;
  /// Decoded again only if a message has to show a line.
  mutable std::optional<Source> source;
  OutputFile output;
  std::map<Flag, OutputFile> files;
  std::vector<Diagnostic> diagnostics;
  std::string jsonResult;
};

/// What `parse`, `lower` and `canon` print: a whole .exc file, or its definitions as JSON.
void printModule(Invocation &invocation, const Module &module, bool withDecorations);

} // namespace excc
