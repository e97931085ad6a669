// What Environment.h and Exits.h share: a binary tree, which stands for a nested product or sum,
// whose leaves have rising numbers from left to right. A node has `left`, `right`, the numbers
// `first` and `last` of its outermost leaves, and the `count` of its leaves. No leaf is null.
#pragma once

#include <cstdint>

namespace excc::structured {

/// Up to this many leaves, a plain list reads best.
constexpr uint32_t fewLeaves = 8;

/// The smallest part of `tree` that holds all of its leaves from `lowest` to `highest`.
template <class Node> const Node *cover(const Node *tree, uint32_t lowest, uint32_t highest) {
  if (!tree || lowest > tree->last)
    return nullptr;
  while (tree->left) {
    if (highest < tree->right->first)
      tree = tree->left;
    else if (lowest > tree->left->last)
      tree = tree->right;
    else
      break;
  }
  return tree;
}

/// Regroups the newest leaves as a binary counter carries, so that a tree that grows on the right
/// stays of logarithmic depth.
template <class Node, class Trees> const Node *balanced(const Node *tree, Trees &trees) {
  while (tree && tree->count > fewLeaves && tree->left->left &&
         tree->left->right->count <= tree->right->count)
    tree = trees.join(tree->left->left, trees.join(tree->left->right, tree->right));
  return tree;
}

} // namespace excc::structured
