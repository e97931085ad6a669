// Finds the invariant of a cut point, as the join of all that arrives there.
//
// The first arrival proposes all that is true of it, and each later one strikes out what it does
// not meet, as Houdini does (Flanagan and Leino, 2001). A slot that loses its definition gets a
// weaker one by anti-unification (Plotkin, 1970), or becomes a free variable.
#pragma once

#include "passes/prove/align/Product.h"

namespace excc {

/// The end of a path, in the terms of the cut point at which it started.
struct Arrival {
  Entailment &entailment;
  Guards guards;
  Term tuple;
  /// Nothing has yet left the cut point, so this arrival may still propose guards.
  bool isEarly;
  /// Further guards to try, over the input of the cut point.
  Guards candidates = {};
};

/// Weakens `invariant`, which may be empty, until the arrival meets it. False if it already does.
bool generalise(const Product &product, Invariant &invariant, const Arrival &arrival);

} // namespace excc
