// Finite model finding by backtracking, with the least-number heuristic, as in SEM and Mace4.
#pragma once

#include "passes/axioms/models/ModelSearch.h"

namespace excc {

/// findModel without Z3, for short paths of pure operations into abstract types. It fills in tables
/// by backtracking, which reaches far larger carriers. Finds nothing for any other equations, or
/// once it has spent `work`. Throws OutOfBudget.
FoundModel findPathModel(Context &context, llvm::ArrayRef<Equation> axioms, const Equation &goal,
                         unsigned largestCarrier, uint64_t work, Budget &budget);

} // namespace excc
