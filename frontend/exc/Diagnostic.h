#pragma once

#include "llvm/Support/raw_ostream.h"

#include <cstdint>
#include <string>
#include <vector>

namespace excc {

enum class Severity : uint8_t { Error, Warning, Note };

/// All strings are valid UTF-8, but for `file`, which is as it was given.
struct Diagnostic {
  Severity severity = Severity::Error;
  std::string file;
  /// Both count from 1, the column in characters. Both are 0 where there is no place to name.
  uint32_t line = 0;
  uint32_t column = 0;
  std::string message;
  /// The line, or, if that is very long, the part of it around the place.
  std::string sourceLine;
  /// The bytes of `sourceLine` to mark.
  uint32_t markOffset = 0;
  uint32_t markLength = 0;
  std::vector<Diagnostic> notes;
};

/// Writes `file:line:col: error: message`, the source line and a caret; then the notes.
void render(llvm::raw_ostream &out, const Diagnostic &diagnostic, bool colour = false);

} // namespace excc
