#pragma once

#include "frontend/exc/Diagnostic.h"
#include "frontend/exc/Source.h"

#include "llvm/ADT/Twine.h"

namespace excc {

/// Thrown by Reporter::error when more errors would help nobody.
struct TooManyErrors {};

/// `text` in quotes, shortened if it is very long.
std::string quote(llvm::StringRef text);

/// Collects the diagnostics of one file. Each marks the word or character at its offset.
class Reporter {
public:
  Reporter(llvm::StringRef fileName, const Source &source) : fileName(fileName), source(source) {}

  void error(Offset offset, const llvm::Twine &message);
  void warning(Offset offset, const llvm::Twine &message);
  /// Adds to the last error.
  void note(Offset offset, const llvm::Twine &message);

  bool hasErrors() const { return errorCount != 0; }
  uint32_t lineOf(Offset offset) const { return source.lineOf(offset); }
  /// All diagnostics, in source order.
  std::vector<Diagnostic> take();

private:
  Diagnostic make(Severity severity, Offset offset, const llvm::Twine &message) const;

  std::string fileName;
  const Source &source;
  std::vector<Diagnostic> diagnostics;
  size_t errorCount = 0;
  size_t warningCount = 0;
};

} // namespace excc
