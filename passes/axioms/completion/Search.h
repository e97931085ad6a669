// Bidirectional best-first search for a conversion between two words. It is what is left to try
// when the rules are not confluent.
#pragma once

#include "passes/axioms/completion/Completion.h"

namespace excc {

struct Move {
  Rewrite rewrite;
  /// From the right side of the rule to the left.
  bool backwards;
};

/// Moves that take each of two words from `source` to words with one normal form, if a search that
/// tries short words first finds them within `budget`.
std::optional<std::array<std::vector<Move>, 2>> searchJoin(const Completion &completion,
                                                           const Alphabet &alphabet, Type source,
                                                           const std::array<Word, 2> &words,
                                                           Budget &budget);

} // namespace excc
