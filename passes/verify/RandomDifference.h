// Differential testing of two terms in random models.
#pragma once

#include "ir/Term.h"

#include <optional>

namespace excc {

/// An input on which the runtime tells two terms apart, in words, if a few random models show one.
std::optional<std::string> describeDifference(const Signature &signature, Term one, Term other);

} // namespace excc
