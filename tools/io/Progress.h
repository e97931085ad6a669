// A line on the terminal that says what is going on, once the work has taken a second.
#pragma once

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringRef.h"

namespace excc {

/// Shows `activity` while it lives. It does nothing unless standard error is a terminal.
class Progress {
public:
  explicit Progress(llvm::StringRef activity);
  Progress(const Progress &) = delete;
  Progress &operator=(const Progress &) = delete;
  ~Progress();

  /// Adds "3 of 20" to the line.
  static void count(size_t done, size_t total);
  /// Runs `write`, which puts `text` on a terminal, with the line out of its way.
  static void around(llvm::StringRef text, llvm::function_ref<void()> write);

private:
  llvm::StringRef outer;
};

} // namespace excc
