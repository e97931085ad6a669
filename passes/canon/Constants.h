// Closed computation: running a term on a known value, and writing a value as a term.
#pragma once

#include "ir/Context.h"
#include "runtime/Value.h"

#include <optional>

namespace excc::canon {

/// What `factor` gives on `argument`, if it needs no unknown and no state, is quick to run, and its
/// result is small enough to write out and to read back.
std::optional<Outcome> fold(const Context &context, Term factor, const Value &argument);

/// Appends the factors of the path from Unit that gives `value`. For `()` there are none.
void appendLiteral(Context &context, const Value &value, Type type,
                   llvm::SmallVectorImpl<Term> &factors);

} // namespace excc::canon
