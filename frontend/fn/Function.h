#pragma once

#include "frontend/Scope.h"
#include "frontend/Unifier.h"

namespace excc {

class FunctionCompiler {
public:
  FunctionCompiler(Scope &scope, Unifier & /*unifier*/) : scope(scope) {}

  Definition compile(const Declaration &function) {
    scope.reporter.error(function.start, "'fn' is not supported yet");
    return {};
  }

private:
  Scope &scope;
};

} // namespace excc
