#pragma once

#include "frontend/structured/Numbering.h"

namespace excc::structured {

/// Until both are false, the results hold only for the pass that is asked for.
struct LivenessResult {
  /// Something has Expr::isDead, for DeadCode.h.
  bool hasDeadCode = false;
  /// Something has Expr::watched, for Unwinding.h.
  bool needsUnwinding = false;
};

/// Numbers the variables and finds where each is live, filling in the fields that Nodes.h leaves to
/// this pass.
LivenessResult analyseLiveness(Builder &builder, const Function &function, Removal removal);

} // namespace excc::structured
