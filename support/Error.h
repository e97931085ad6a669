#pragma once

#include <stdexcept>

namespace excc {

/// A term or declaration that the language does not allow was asked for.
struct IllFormed : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The input is past one of the limits in Limits.h. The message names the limit.
struct LimitExceeded : std::runtime_error {
  using std::runtime_error::runtime_error;
};

} // namespace excc
