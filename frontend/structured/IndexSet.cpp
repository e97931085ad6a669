#include "frontend/structured/IndexSet.h"

#include <algorithm>
#include <bit>

namespace excc::structured {

bool contains(IndexSet set, uint32_t index) {
  while (set && set->left)
    set = index <= set->left->highest ? set->left : set->right;
  return set && index / 64 == set->lowest / 64 && (set->bits >> index % 64 & 1) != 0;
}

static void appendMembers(IndexSet set, llvm::SmallVectorImpl<uint32_t> &list) {
  if (set->left) {
    appendMembers(set->left, list);
    appendMembers(set->right, list);
  }
  for (uint64_t rest = set->bits; rest != 0; rest &= rest - 1)
    list.push_back(set->lowest / 64 * 64 + std::countr_zero(rest));
}

llvm::SmallVector<uint32_t, 8> members(IndexSet set) {
  llvm::SmallVector<uint32_t, 8> list;
  if (set)
    appendMembers(set, list);
  return list;
}

IndexSet IndexSets::leaf(uint32_t word, uint64_t bits) {
  if (bits == 0)
    return nullptr;
  IndexSet &set = leaves[{word, bits}];
  if (!set)
    set = new (arena.Allocate<IndexSetNode>())
        IndexSetNode{word * 64 + std::countr_zero(bits),
                     word * 64 + 63 - std::countl_zero(bits),
                     static_cast<uint32_t>(std::popcount(bits)),
                     bits,
                     nullptr,
                     nullptr};
  return set;
}

IndexSet IndexSets::branch(IndexSet left, IndexSet right) {
  if (!left || !right)
    return left ? left : right;
  IndexSet &set = branches[{left, right}];
  if (!set)
    set = new (arena.Allocate<IndexSetNode>())
        IndexSetNode{left->lowest, right->highest, left->count + right->count, 0, left, right};
  return set;
}

IndexSet IndexSets::merge(IndexSet one, IndexSet other, Merge how) {
  if (one == other)
    return how == Merge::Difference ? nullptr : one;
  if (!one || !other)
    return how == Merge::Intersection ? nullptr : (one || how == Merge::Difference ? one : other);
  const uint32_t differing =
      std::min(one->lowest, other->lowest) ^ std::max(one->highest, other->highest);
  if (differing < 64)
    return leaf(one->lowest / 64, how == Merge::Union          ? one->bits | other->bits
                                  : how == Merge::Intersection ? one->bits & other->bits
                                                               : one->bits & ~other->bits);
  auto halves = [bit = std::bit_floor(differing)](IndexSet set) -> std::pair<IndexSet, IndexSet> {
    if ((set->highest & bit) == 0)
      return {set, nullptr};
    if ((set->lowest & bit) != 0)
      return {nullptr, set};
    return {set->left, set->right};
  };
  const auto [oneLow, oneHigh] = halves(one);
  const auto [otherLow, otherHigh] = halves(other);
  return branch(merge(oneLow, otherLow, how), merge(oneHigh, otherHigh, how));
}

IndexSet IndexSets::slice(IndexSet set, uint32_t begin, uint32_t end) {
  if (!set || set->highest < begin || set->lowest >= end)
    return nullptr;
  if (set->lowest >= begin && set->highest < end)
    return set;
  if (set->left)
    return branch(slice(set->left, begin, end), slice(set->right, begin, end));
  const uint64_t from = ~uint64_t{0} << std::max(begin, set->lowest) % 64;
  const uint64_t upTo = ~uint64_t{0} >> (63 - std::min(end - 1, set->highest) % 64);
  return leaf(set->lowest / 64, set->bits & from & upTo);
}

} // namespace excc::structured
