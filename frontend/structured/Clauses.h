#pragma once

#include "frontend/structured/Elaborate.h"
#include "frontend/structured/Nodes.h"

namespace excc::structured {

/// Finds which exception names reach each clause, `rethrow` and `finally`. The term language has no
/// clause for all names, so each must be spelled out.
class ClauseResolver {
public:
  ClauseResolver(Builder &builder, const ElaborationOptions &options)
      : builder(builder), context(builder.context), options(options),
        throwSets(options.throwSets ? *options.throwSets : ownThrowSets) {}

  /// Fills in Expr::names, gives each `rethrow` its operand, and removes the idle clauses.
  void resolve(Expr &expr);
  /// What a resolved expression may throw, in signature order.
  std::vector<const Exception *> thrownBy(const Expr &expr);

private:
  void addThrown(const Expr &expr, NameSet &names);
  void resolveTry(Expr &attempt);
  void resolveClause(Expr &clause, llvm::ArrayRef<const Exception *> names);
  /// Each name with its injection into the packed sum of them all.
  llvm::ArrayRef<Clause> injections(llvm::ArrayRef<const Exception *> names);
  Expr *valueOfPattern(const Expr &pattern);

  Builder &builder;
  Context &context;
  const ElaborationOptions &options;
  ThrowSets ownThrowSets;
  ThrowSets &throwSets;
  /// For each Try and Finally, so that a nest of them is not searched again at each level.
  llvm::DenseMap<const Expr *, NameSet> known;
  /// The nearest clause, whose names are settled already, and the `rethrow`s found in it so far.
  struct Enclosing {
    const Expr *clause = nullptr;
    llvm::SmallVector<Expr *, 2> rethrows = {};
  } enclosing;
};

} // namespace excc::structured
