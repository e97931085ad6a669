#pragma once

#include "kernel/LinearSum.h"
#include "support/Budget.h"

namespace excc::smt {

using Rational = mpq_class;
using IntegerVector = std::vector<Integer>;

/// Cuts from proofs (Dillig, Dillig and Aiken, 2009). Finds integer coefficients that give `point`
/// a value that is not whole, and that are a rational combination of the first few `rows`, as few
/// as can be. So no integer point agrees with `point` on those rows. `point` is not whole, and the
/// rows span its space.
IntegerVector fractionalCombination(std::vector<IntegerVector> rows, std::vector<Rational> point,
                                    Budget &budget);

} // namespace excc::smt
