#pragma once

#include "llvm/ADT/StringRef.h"

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace excc {

/// A place in Source::text(), in bytes.
using Offset = uint32_t;

/// A file's bytes as valid UTF-8 in which every line ends in '\n'. Clean bytes are not copied.
class Source {
public:
  struct Problem {
    Offset offset;
    std::string message;
  };

  explicit Source(llvm::StringRef bytes);
  Source(const Source &) = delete;
  Source &operator=(const Source &) = delete;

  llvm::StringRef text() const { return decoded; }
  /// The first place that could not be decoded.
  const std::optional<Problem> &problem() const { return firstProblem; }
  /// Counts from 1.
  uint32_t lineOf(Offset offset) const;
  Offset startOfLine(uint32_t line) const { return lineStarts[line - 1]; }

private:
  void decodeUtf8(llvm::StringRef bytes);
  void decodeWide(llvm::StringRef bytes, size_t unitBytes, bool bigEndian);
  void append(char32_t code);
  void appendUndecodable(const std::string &message);

  llvm::StringRef decoded;
  std::string storage;
  bool afterCarriageReturn = false;
  std::optional<Problem> firstProblem;
  std::vector<Offset> lineStarts{0};
};

} // namespace excc
