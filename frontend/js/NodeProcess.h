// Runs one of excc's own scripts in node.
#pragma once

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringRef.h"

#include <optional>
#include <stdexcept>
#include <string>

namespace excc::js {

/// node, or a module that a script needs, cannot be used. The message says what to install.
struct MissingTool : std::runtime_error {
  using std::runtime_error::runtime_error;
};

struct NodeLimits {
  /// Of wall time, after which node is killed.
  std::optional<double> seconds;
  std::optional<unsigned> heapMegabytes;
};

struct NodeResult {
  std::string output;
  std::string errors;
  /// The exit status, or -1 if a signal ended node.
  int status = 0;
  bool timedOut = false;
};

/// Runs the CommonJS text `script` with `input` on its standard input. `require` finds node's own
/// modules, those on NODE_PATH and Debian's, and never those of the working directory. Several
/// threads may call this at once. Throws MissingTool if node cannot be started.
NodeResult runNode(llvm::StringRef script, llvm::StringRef input, const NodeLimits &limits = {},
                   llvm::ArrayRef<std::string> nodeFlags = {});

} // namespace excc::js
