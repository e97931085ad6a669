#pragma once

#include "passes/prove/solver/Encoding.h"
#include "passes/prove/solver/Simplex.h"

namespace excc::smt {

/// Adds the lemmas that rule out a conflict, and gives its literals.
std::vector<Literal> learnConflict(Encoding &encoding, Simplex::Conflict conflict);

} // namespace excc::smt
