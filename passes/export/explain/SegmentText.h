#pragma once

#include "passes/export/explain/Narration.h"
#include "passes/export/explain/Notation.h"
#include "passes/prove/align/Marks.h"
#include "passes/prove/align/Product.h"

namespace excc {

/// Each cut point of an aligned, marked product: its invariant, and the paths of its segment.
/// `check` is its goal as the user wrote it.
std::vector<ProofLine> describeSegments(Product &product, const Marks &marks, Notation &notation,
                                        const Equation &check);

} // namespace excc
