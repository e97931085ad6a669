// Builds the product program, by abstract interpretation with a work list. No proof is made here.
//
// A cut point is explored again whenever its invariant gets weaker. Arrivals whose flags differ get
// cut points of their own (trace partitioning; Mauborgne and Rival, 2005). Where the sides seem to
// part, the cut point is dropped, so that the segments before it are widened.
#pragma once

#include "passes/prove/align/Segment.h"

namespace excc {

/// Where the two sides were not shown to stay together.
struct Misalignment {
  const CutPoint *from;
  std::array<uint32_t, 2> marks;
};

/// Is shown a path on which the sides seem to part. True if they really do.
using PathRefuter = llvm::function_ref<bool(const CutPoint &from, const Path &)>;

/// Nothing if the cut points of `product` are then a bisimulation.
std::optional<Misalignment> align(Product &product, PathRefuter refute);

} // namespace excc
