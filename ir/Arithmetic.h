#pragma once

#include "llvm/ADT/StringRef.h"

#include <cstdint>
#include <gmpxx.h>

namespace excc {

using Natural = mpz_class;

enum class Operator : uint8_t {
  Add,
  Subtract,
  Multiply,
  Divide,
  Remainder,
  Equal,
  NotEqual,
  Less,
  LessOrEqual,
  Greater,
  GreaterOrEqual,
};
constexpr unsigned operatorCount = 11;

inline bool isComparison(Operator op) { return op >= Operator::Equal; }
/// `+`, `<=` and so on, without parentheses.
llvm::StringRef spelling(Operator op);
/// The comparison that holds just where this one fails.
Operator opposite(Operator comparison);

/// A comparison gives 1 for true and 0 for false. Throws LimitExceeded on a huge product.
Natural calculate(Operator op, const Natural &left, const Natural &right);

} // namespace excc
