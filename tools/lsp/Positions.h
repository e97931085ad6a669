#pragma once

#include "frontend/exc/Source.h"
#include "tools/lsp/Transport.h"

namespace excc::lsp {

/// The bytes from `begin` to before `end`.
struct Span {
  Offset begin = 0;
  Offset end = 0;
};

/// Both count from 0, and `character` in UTF-16 code units.
struct Position {
  uint32_t line = 0;
  uint32_t character = 0;

  bool operator<(const Position &other) const {
    return line != other.line ? line < other.line : character < other.character;
  }
};

/// Converts between the editor's positions and the front end's. The two differ even in lines: only
/// the front end ends one at U+0085, U+2028 and U+2029, and skips a byte-order mark.
class Positions {
public:
  /// `source` is made from `text`.
  Positions(llvm::StringRef text, const Source &source);

  Position at(Offset offset) const;
  /// A position past the end of a line is at its end.
  Offset offsetOf(Position position) const;
  /// Of a line and a column, as a Diagnostic counts them.
  Offset offsetOf(uint32_t line, uint32_t column) const;
  /// A line that counts from 1, without the space around it.
  Span trimmedLine(uint32_t line) const;
  json::Object range(Span span) const;

private:
  llvm::StringRef textOfLine(uint32_t line) const;

  const Source &source;
  /// Where each of the front end's lines starts.
  std::vector<Position> starts;
  /// The last answer of at(), from which a long line is counted on.
  mutable std::pair<Offset, Position> latest;
};

} // namespace excc::lsp
