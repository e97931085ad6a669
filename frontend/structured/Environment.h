#pragma once

#include "frontend/structured/Nodes.h"
#include "frontend/structured/OrderedTree.h"
#include "frontend/structured/Plumbing.h"

namespace excc::structured {

struct EnvironmentNode;
/// How variables are laid out in the value that a term receives: an ordered tree of products.
///
/// A dead variable that may be assigned again keeps its place in the tree, though not in the value.
/// So all the paths that meet at a join agree on the layout, and need not reorder it.
using Environment = const EnvironmentNode *;

struct EnvironmentNode {
  Environment left;
  Environment right;
  uint32_t first;
  uint32_t last;
  uint32_t count;
  IndexSet live;
  /// The tree without its dead variables.
  Environment stored;
  /// Of a node that is its own `stored`.
  Type type;
  /// Of a leaf.
  const Variable *variable;
  bool holdsAssignable;
  /// The tree with all its variables dead, once that has been asked for.
  mutable Environment emptied;
};

inline IndexSet liveIn(Environment environment) {
  return environment ? environment->live : nullptr;
}

/// Makes environments and the terms between them. Environments share their unchanged parts and are
/// kept balanced, so a step among n live variables costs a power of log n.
class Environments {
public:
  Environments(Plumbing &plumbing, IndexSets &sets) : plumbing(plumbing), sets(sets) {}

  /// Unit if no variable is live.
  Type typeOf(Environment environment) const {
    return liveIn(environment) ? environment->stored->type : plumbing.context.unitType();
  }
  Environment ofPattern(const Expr &pattern);
  Environment join(Environment older, Environment newer);
  /// With those of its variables live that are in `live`, and no others.
  Environment narrow(Environment environment, IndexSet live);
  /// A long tuple, regrouped into a balanced environment by steps that are added to `term`.
  Environment regroup(Environment tuple, Term &term);

  /// A pure term that picks the variables of `to` out of `from`.
  Term convert(Environment from, Environment to);
  Term access(Environment from, uint32_t variable) {
    return convert(from, cover(from, variable, variable));
  }
  /// As convert(), but `variable`, which is live in `to`, is computed: `value` makes a term for it
  /// from a part of `from` that holds the variables of `reads`.
  Term assign(Environment from, Environment to, uint32_t variable, Bounds reads,
              llvm::function_ref<Term(Environment)> value);

private:
  Environment leaf(const Variable *variable, bool isLive);
  Environment emptied(Environment environment);
  Environment rebuild(Environment original, Environment left, Environment right);

  Plumbing &plumbing;
  IndexSets &sets;
  llvm::BumpPtrAllocator arena;
};

} // namespace excc::structured
