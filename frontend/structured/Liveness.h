#pragma once

#include "frontend/structured/Nodes.h"

namespace excc::structured {

/// Numbers the variables and finds where each is live, filling in the fields that Nodes.h leaves to
/// this pass. Gives false if a Try or Finally has Expr::watched: then the results hold only for
/// Unwinding.h, which replaces those.
bool analyseLiveness(Builder &builder, const Function &function);

} // namespace excc::structured
