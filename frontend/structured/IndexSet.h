// Patricia trees (Okasaki and Gill, Fast Mergeable Integer Maps, 1998) with bit masks for leaves.
#pragma once

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/SmallVector.h"
#include "llvm/Support/Allocator.h"

namespace excc::structured {

struct IndexSetNode {
  uint32_t lowest;
  uint32_t highest;
  uint32_t count;
  /// Of a leaf, whose members differ only in their last six bits.
  uint64_t bits;
  const IndexSetNode *left;
  const IndexSetNode *right;
};

/// An immutable set of small numbers; the empty one is null. Equal sets are equal pointers, so an
/// operation on two sets costs only as much as they differ.
using IndexSet = const IndexSetNode *;

bool contains(IndexSet set, uint32_t index);
/// In rising order.
llvm::SmallVector<uint32_t, 8> members(IndexSet set);

/// Owns and uniques sets.
class IndexSets {
public:
  IndexSet single(uint32_t index) { return leaf(index / 64, uint64_t{1} << index % 64); }
  IndexSet unite(IndexSet one, IndexSet other) {
    return !one ? other : !other || one == other ? one : merge(one, other, Merge::Union);
  }
  IndexSet intersect(IndexSet one, IndexSet other) {
    return one && other ? merge(one, other, Merge::Intersection) : nullptr;
  }
  IndexSet subtract(IndexSet one, IndexSet other) { return merge(one, other, Merge::Difference); }
  /// The members from `begin` up to, and without, `end`.
  IndexSet slice(IndexSet set, uint32_t begin, uint32_t end);

private:
  enum class Merge : uint8_t { Union, Intersection, Difference };

  IndexSet merge(IndexSet one, IndexSet other, Merge how);
  IndexSet leaf(uint32_t word, uint64_t bits);
  IndexSet branch(IndexSet left, IndexSet right);

  llvm::BumpPtrAllocator arena;
  llvm::DenseMap<std::pair<uint32_t, uint64_t>, IndexSet> leaves;
  llvm::DenseMap<std::pair<IndexSet, IndexSet>, IndexSet> branches;
};

} // namespace excc::structured
