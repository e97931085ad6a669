#pragma once

#include "runtime/Random.h"

#include <string>

namespace excc::test {

/// A file with two random functions that differ by one small edit, and checks that they are equal.
/// The edit is often harmless, so both verdicts are common.
std::string randomFunctionPair(uint64_t seed);

} // namespace excc::test
