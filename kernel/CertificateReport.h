// What a certificate proves, and all that it rests on. Both throw LimitExceeded.
#pragma once

#include "kernel/Certificate.h"

namespace excc {

/// An .exc file in which each theorem that assumes nothing is a `check`.
std::string describe(const Certificate &certificate);
/// The same as one JSON object.
std::string describeAsJson(const Certificate &certificate);

} // namespace excc
