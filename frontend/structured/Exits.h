#pragma once

#include "frontend/structured/Environment.h"

namespace excc::structured {

struct ExitNode;
/// The places at which control can go on, as an ordered tree of sums: the dual of an Environment.
using Exits = const ExitNode *;

struct ExitNode {
  Type type;
  Exits left;
  Exits right;
  uint32_t first;
  uint32_t last;
  uint32_t count;
  /// A leaf carries these variables, or a value, or the pair of both.
  Environment variables;
  bool hasValue;
};

/// Makes trees of exits and the terms between them. A jump among n exits costs log n, and passing
/// them all on to an enclosing tree costs only as much as the two trees differ.
class ExitTrees {
public:
  explicit ExitTrees(Plumbing &plumbing) : plumbing(plumbing) {}

  /// A new leaf, which comes after all earlier ones. A null `value` is none.
  Exits leaf(Type value, Environment variables = nullptr);
  Exits join(Exits older, Exits newer);
  /// `tree` with only these of its leaves.
  Exits select(Exits tree, llvm::ArrayRef<Exits> leaves);
  /// A pure term that takes each leaf of `from` to its place in `to`.
  Term forward(Exits from, Exits to);

private:
  Exits selectSorted(Exits tree, llvm::ArrayRef<uint32_t> numbers);

  Plumbing &plumbing;
  llvm::BumpPtrAllocator arena;
  uint32_t leafCount = 0;
};

} // namespace excc::structured
