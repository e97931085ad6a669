// Which files an output may take the place of.
#pragma once

#include "llvm/ADT/ArrayRef.h"

#include <string>

namespace excc {

enum class Content : uint8_t {
  /// .exc text that stands for the input, which may so be rewritten in place.
  RewrittenInput,
  /// Any other .exc text. It may replace an .exc file, but not an input.
  Exc,
  /// It may replace neither.
  Other,
};

/// Throws IoError if writing `path`, the value of `flag`, would destroy a file that `content` may
/// not replace, under whatever name or link. An input may be `-`.
void requireReplaceable(llvm::StringRef flag, const std::string &path, Content content,
                        llvm::ArrayRef<std::string> inputs);

/// Whether two outputs would end in one regular file, which need not exist yet.
bool isSameOutput(const std::string &one, const std::string &other);

} // namespace excc
