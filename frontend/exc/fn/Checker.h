#pragma once

#include "frontend/exc/Scope.h"
#include "frontend/exc/fn/Expr.h"

namespace excc {

/// Resolves the names of a function and infers its types. Gives false after an error.
bool checkFunction(Scope &scope, Unifier &unifier, const Declaration &declaration,
                   FunctionTree &tree);

} // namespace excc
