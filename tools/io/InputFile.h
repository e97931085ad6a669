#pragma once

#include <cstdint>
#include <string>

namespace excc {

/// The bytes of a file, or of standard input for `-`. Throws IoError, or LimitExceeded as soon as
/// there are more than `maxBytes`.
std::string readInput(const std::string &path, uint64_t maxBytes);

/// `path` as messages show it.
inline std::string inputName(const std::string &path) { return path == "-" ? "<stdin>" : path; }

} // namespace excc
