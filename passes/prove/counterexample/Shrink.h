// Test-case reduction, by delta debugging (Zeller and Hildebrandt) on the answers of a script and
// greedy shrinking of its values.
#pragma once

#include "passes/prove/counterexample/Script.h"

#include <optional>

namespace excc {

/// A script on which the sides still differ, but with fewer calls before they do, fewer throws and
/// plainer values: no single edit improves it, unless it is so long that the work allowed ran out.
/// Nothing if the sides agree on `script`.
std::optional<Script> shrink(const Context &context, const Equation &equation, Script script);

} // namespace excc
