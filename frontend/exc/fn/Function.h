#pragma once

#include "frontend/exc/Frontend.h"
#include "frontend/exc/Scope.h"
#include "frontend/exc/Unifier.h"
#include "ir/ThrowSets.h"

namespace excc {

/// Checks and elaborates each `fn`, once all that it calls is defined.
class FunctionCompiler {
public:
  FunctionCompiler(Scope &scope, Unifier &unifier) : scope(scope), unifier(unifier) {}

  /// Fills in `body`, `parameters` and what `detail` asks for; after an error, nothing.
  Definition compile(const Declaration &function, SourceDetail detail);

private:
  Scope &scope;
  Unifier &unifier;
  ThrowSets throwSets;
};

} // namespace excc
