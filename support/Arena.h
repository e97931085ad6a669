#pragma once

#include "llvm/Support/Allocator.h"

namespace excc {

/// Maps the pages of a large slab at once, which costs half as much as a fault for each.
struct SlabAllocator : llvm::MallocAllocator {
  // NOLINTNEXTLINE(readability-identifier-naming): BumpPtrAllocatorImpl fixes the name.
  void *Allocate(size_t bytes, size_t alignment);
};

/// For what lives as long as its owner. Slabs grow slowly, so that a new one still fits the cache.
using Arena = llvm::BumpPtrAllocatorImpl<SlabAllocator, 16384, 16384, 128>;

} // namespace excc
