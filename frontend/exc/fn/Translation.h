#pragma once

#include "frontend/exc/Scope.h"
#include "frontend/exc/fn/Expr.h"
#include "frontend/structured/Elaborate.h"

namespace excc {

/// Takes a checked function through the structured IR to a term, and warns of its idle clauses.
structured::Elaboration translateFunction(Scope &scope, Unifier &unifier, ThrowSets &throwSets,
                                          const FunctionTree &tree, bool withLines);

/// The same function as Definition::marked, whose marks are added to `marks`.
Term markFunction(Scope &scope, Unifier &unifier, ThrowSets &throwSets, const FunctionTree &tree,
                  std::vector<Mark> &marks);

} // namespace excc
