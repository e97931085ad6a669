#pragma once

#include "ir/Arithmetic.h"

namespace excc {

/// How tightly an expression holds together in the notation of `fn`, from the loosest up.
enum class Binding : uint8_t { Conditional, Or, And, Comparing, Adding, Multiplying, Tuple, Atom };

inline Binding tighter(Binding binding) {
  return static_cast<Binding>(static_cast<int>(binding) + 1);
}

inline Binding bindingOf(Operator op) {
  if (isComparison(op))
    return Binding::Comparing;
  return op == Operator::Add || op == Operator::Subtract ? Binding::Adding : Binding::Multiplying;
}

} // namespace excc
