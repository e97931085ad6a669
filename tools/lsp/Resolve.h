// Name resolution for one name at a time. It needs only the syntax tree, so it works in a file
// that has errors.
#pragma once

#include "tools/lsp/Document.h"

namespace excc::lsp {

/// A word under the cursor, and what it stands for. A built-in or unknown name has no target.
struct Reference {
  Lexeme word;
  const Declaration *declaration = nullptr;
  /// Where the name stands in its declaration, pattern or label.
  std::optional<Offset> target;
};

/// Nothing where the cursor touches no word.
std::optional<Reference> resolve(Document &document, Offset cursor);

} // namespace excc::lsp
