#pragma once

#include "frontend/structured/Nodes.h"

namespace excc::structured {

/// The terms that may go where nothing needs their values.
enum class Removal : uint8_t { Nothing, Inert, Pure };

/// The forward half of Liveness.h. Numbers the variables in the order in which they are bound, and
/// finds what each expression assigns. Throws IllFormed for a breach of scope.
void numberVariables(Builder &builder, const Function &function, Removal removal);

} // namespace excc::structured
