// Values as users write them: `3`, `true`, `()`, `(1, 2, 3)`, `inl(3)`, `File#1`.
#pragma once

#include "runtime/Value.h"

#include <string>

namespace excc {

std::string printValue(const Value &value, Type type);
/// `f(1, 2)`, `f(3)`, `f()`
std::string printCall(llvm::StringRef name, const Value &argument, Type type);
/// `E(3)`, `Stop`
std::string printException(const Outcome &thrown);
/// A value of `type`, or `throw E(3)`.
std::string printOutcome(const Outcome &outcome, Type type);

} // namespace excc
