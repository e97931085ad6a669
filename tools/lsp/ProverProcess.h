#pragma once

#include "passes/prove/Prove.h"
#include "tools/lsp/Document.h"

#include <sys/types.h>

namespace excc::lsp {

/// Decides a document's checks in a child process. So the work can be cancelled at any point, even
/// inside a solver, and a check that exhausts memory does not take the server with it.
///
/// The child is a fork that runs on, which is safe only while the server has a single thread.
class ProverProcess {
public:
  /// `document` has no errors, and outlives this.
  ProverProcess(Document &document, const ProveOptions &options);
  ProverProcess(const ProverProcess &) = delete;
  ProverProcess &operator=(const ProverProcess &) = delete;
  ~ProverProcess() { stop(); }

  /// Readable when collect() has something to do. Negative once the process has ended.
  int descriptor() const { return pipeEnd; }
  /// Adds the diagnostics that have arrived. At the end, every check has a verdict, or the file an
  /// error.
  void collect(json::Array &diagnostics);

private:
  [[noreturn]] void runChild(const ProveOptions &options, int output);
  /// Gives the child's status, as waitpid does.
  int stop();

  Document &document;
  std::vector<Span> checks;
  pid_t child = -1;
  int pipeEnd = -1;
  /// The start of a line. Each line is one diagnostic.
  std::string partial;
  size_t received = 0;
};

} // namespace excc::lsp
