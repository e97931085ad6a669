#pragma once

#include <cstdint>

/// The stated limits on JavaScript. docs/limits.md repeats them for users.
namespace excc::js::limits {

constexpr uint64_t fileBytes = 8 << 20;
/// Levels of the syntax tree.
constexpr uint32_t nesting = 2'500;
/// Nodes in all the copies of one function that is inlined more than once.
constexpr uint64_t inlinedNodes = 5'000;
/// Nodes that the translation of one function may visit. It visits a loop several times.
constexpr uint64_t translatedNodes = 1'000'000;

} // namespace excc::js::limits
