#pragma once

#include <cstring>
#include <stdexcept>
#include <string>

namespace excc {

struct IoError : std::runtime_error {
  /// `action` is like "cannot read 'a.exc'", and `code` is an errno.
  IoError(const std::string &action, int code)
      : std::runtime_error(action + ": " + std::strerror(code)), code(code) {}

  int code;
};

} // namespace excc
