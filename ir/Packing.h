// How several names are packed into one type, so that effects can be passed around as values.
//
// A list of names is a balanced tree: its first size / 2 names are on the left. Reaching one name
// among n then takes log n steps.
#pragma once

#include "ir/Context.h"

namespace excc {

inline size_t leftCount(size_t count) { return count / 2; }

/// One subtree of a list of two or more.
template <class Item> llvm::ArrayRef<Item> halfOf(llvm::ArrayRef<Item> items, bool onLeft) {
  const size_t count = leftCount(items.size());
  return onLeft ? items.take_front(count) : items.drop_front(count);
}

/// Folds a non-empty list along its balanced tree.
template <class Item, class Leaf, class Node>
auto foldPacked(llvm::ArrayRef<Item> items, const Leaf &leaf, const Node &node)
    -> decltype(leaf(items.front())) {
  if (items.size() == 1)
    return leaf(items.front());
  auto left = foldPacked(halfOf(items, true), leaf, node);
  auto right = foldPacked(halfOf(items, false), leaf, node);
  return node(std::move(left), std::move(right));
}

/// The way from the root to item `index` of `count`: true for each turn to the left.
llvm::SmallVector<bool, 16> packedPath(size_t index, size_t count);

Type packedSum(Context &context, llvm::ArrayRef<const Exception *> names);
Type packedProduct(Context &context, llvm::ArrayRef<const Location *> names);

/// The model of `op : X -> Y` is a pure function `X * Read -> (Y + Thrown) * Written`, where each
/// of the three is a packed effect list. An empty list is left out together with its operator.
Type modelSource(Context &context, const Operation &operation);
Type modelTarget(Context &context, const Operation &operation);

} // namespace excc
