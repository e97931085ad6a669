// Consistency and Hilbert-Post completeness in a logic of paths, where every type is just a sort.
#pragma once

#include "passes/axioms/completion/Completion.h"
#include "passes/prove/derived/Logic.h"

namespace excc {

enum class Answer : uint8_t { Yes, No, Unknown };

struct PathVerdict {
  /// Whether two paths of one type differ.
  Answer consistent = Answer::Unknown;
  /// Whether it is consistent, and any new equation would end that.
  Answer complete = Answer::Unknown;
  /// An equation that is new and keeps it consistent.
  std::optional<Equation> witness;
  std::string reason;
};

/// Judges the equations of `completion` in the logic of paths over `letters`, which include its
/// own.
PathVerdict judgePaths(Logic &logic, const Completion &completion, llvm::ArrayRef<Term> letters,
                       Budget &budget);

} // namespace excc
