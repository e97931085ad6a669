// Finds a run on which the two sides part, by concolic testing (Godefroid, Klarlund and Sen, 2005)
// that is directed along the product program.
//
// It takes a route from the entry to the failing cut point, and gives the solver the conditions of
// that route. If they clash, it keeps only what no choice of branches avoids, and lets a model of
// that choose the next route.
#pragma once

#include "passes/prove/align/Segment.h"
#include "runtime/Evaluator.h"

namespace excc {

using RunRefuter = llvm::function_ref<bool(Interpretation &, const Value &input)>;

/// `path` starts at `failed`. Each run is only a guess, which `refute` has to confirm.
bool refuteAlong(const Product &product, const CutPoint &failed, const Path &path,
                 RunRefuter refute);

} // namespace excc
