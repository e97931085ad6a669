// Which expressions may be the global object: a flow-insensitive points-to analysis, for that one
// object. It follows variables, and the arguments of a function that is called where it is written.
#pragma once

#include "frontend/js/Syntax.h"

#include "llvm/ADT/DenseSet.h"

namespace excc::js {

class GlobalObject {
public:
  /// The references of the variables must be known.
  bool mayBe(const Node &expression);

private:
  /// The variables that are known not to hold it.
  llvm::DenseSet<const Variable *> others;
};

} // namespace excc::js
