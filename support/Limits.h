#pragma once

#include <cstdint>

/// The stated limits. docs/limits.md repeats them for users.
namespace excc::limits {

constexpr uint64_t fileBytes = 64 << 20;
constexpr uint32_t nesting = 10'000;
constexpr uint32_t literalDigits = 100'000;
constexpr uint32_t exponent = 1'000'000;
/// Of a computed number.
constexpr uint32_t numberBits = 1 << 22;
/// Leaves of a type, written out.
constexpr uint32_t typeSize = 1'000'000;
/// Factors and forms of a term that has to be written out.
constexpr uint32_t termSize = 5'000'000;
/// Of a printed file or trace.
constexpr uint64_t outputBytes = 256 << 20;
/// Forms that one evaluation may run.
constexpr uint64_t evaluationSteps = 50'000'000;

} // namespace excc::limits
