#pragma once

#include "ir/Context.h"

namespace excc::canon {

/// Of two updates of one location that nothing can tell apart from one, leaves one. `factors` is a
/// simplified path, in the order in which it runs.
void mergeStores(Context &context, llvm::SmallVectorImpl<Term> &factors);

} // namespace excc::canon
