// Lattice basis reduction (Lenstra, Lenstra and Lovász, 1982), in de Weger's integer arithmetic.
#pragma once

#include "passes/prove/solver/Hermite.h"

namespace excc::smt {

/// Takes the ellipsoid in which the vector of `rows . x` has length one. Gives a basis of the sums
/// with integer coefficients, from about the one in which it is narrowest to the widest. The rows
/// span their space.
std::vector<IntegerVector> narrowDirections(const std::vector<IntegerVector> &rows, Budget &budget);

} // namespace excc::smt
