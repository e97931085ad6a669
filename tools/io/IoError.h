#pragma once

#include <cstring>
#include <stdexcept>
#include <string>

namespace excc {

struct IoError : std::runtime_error {
  /// `action` is like "cannot read 'a.exc'", and `code` is an errno.
  IoError(const std::string &action, int code)
      : std::runtime_error(action + ": " + std::strerror(code)), code(code) {}
  /// No call failed: the message says why none was made.
  explicit IoError(const std::string &message) : std::runtime_error(message) {}

  int code = 0;
};

} // namespace excc
