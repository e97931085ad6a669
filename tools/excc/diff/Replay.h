// Asks node for counterexamples to the pairs that are not proved. runtime/js/ does the work.
#pragma once

#include "frontend/js/Compare.h"

#include <array>

namespace excc {

/// Two runs that differ.
struct ScriptCounterexample {
  struct Step {
    std::string text;
    /// Zero for what the outside does, and for a step whose place is not known.
    uint32_t line = 0;
    uint32_t column = 0;
    bool isFirstDifference = false;
  };

  /// The pairs that it refutes, the most specific first.
  std::vector<size_t> pairs;
  std::array<std::vector<Step>, 2> sides;

  /// The two steps at which the runs part, as a sentence.
  std::string difference() const;
};

struct ReplayRequest {
  std::array<const js::SourceFile *, 2> files;
  bool areModules = false;
  llvm::ArrayRef<js::Pair> pairs;
  /// `pairs` are all that the files have.
  bool isWhole = true;
  bool strict = false;
  bool wantsScript = false;
  /// For each function that the outside can call.
  std::optional<double> timeoutSeconds;
};

struct ReplayAnswer {
  std::vector<ScriptCounterexample> counterexamples;
  /// What `--repro` writes.
  std::string script;
  /// Why the search could not be made, if it could not.
  std::string problem;
};

/// Throws js::MissingTool.
ReplayAnswer replayInNode(const ReplayRequest &request);

} // namespace excc
