#pragma once

#include "frontend/exc/Diagnostic.h"
#include "frontend/js/Compare.h"

namespace excc {

/// One of the two files of `diff`, with lines and columns as JavaScript counts them.
class ScriptFile {
public:
  /// Throws IoError, or Failure if it is too long or not UTF-8.
  explicit ScriptFile(const std::string &path);

  /// In bytes. Both count from 1, the column in UTF-16 code units.
  size_t offsetOf(uint32_t line, uint32_t column) const;
  /// In bytes, of the end of a range.
  size_t endOf(const js::Place &place) const;
  /// `a.js:3:9`, or only the name for line 0.
  std::string describe(uint32_t line, uint32_t column) const;
  Diagnostic errorAt(uint32_t line, uint32_t column, const std::string &message) const;

  js::SourceFile source;
  std::vector<size_t> lineStarts{0};

private:
  size_t advance(size_t offset, size_t units) const;
};

/// `text` with a code point's name in place of each character that a terminal must not be given.
std::string printable(llvm::StringRef text);

} // namespace excc
