// The two halves of pathReducer.
#pragma once

#include "passes/reduce/Reduction.h"

namespace excc {

/// For equations that do not use the state.
Consequences exceptionConsequences(Logic &logic, Theorem given);
MaybeProof deriveWithExceptions(Logic &logic, const Equation &goal, PureProver prover);

/// For equations that do not use exceptions.
Consequences stateConsequences(Logic &logic, Theorem given);
MaybeProof deriveWithState(Logic &logic, const Equation &goal, PureProver prover);

/// Whether pathReducer applies and is the one to choose. The paper's rules run a catcher once for
/// each exception and a modifier once for each location, which is slow when there are very many.
bool suitsPathReducer(const Context &context, const Equation &equation);

} // namespace excc
