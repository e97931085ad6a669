#pragma once

#include "ir/Term.h"

namespace excc {

/// For a loop over `definitions` to call with each index. A walk over one term waits for memory at
/// each node, so now and then this walks the next few side by side, to bring them into the cache.
void prefetchAhead(llvm::ArrayRef<const Definition *> definitions, size_t index);

} // namespace excc
