#pragma once

#include "frontend/exc/fn/Expr.h"
#include "frontend/exc/fn/Plumbing.h"

namespace excc {

/// How variables are laid out in the value that a term receives: a tree of products whose leaves,
/// from left to right, are variables in rising order. With no variable, it is null and Unit.
struct EnvironmentNode {
  Type type;
  const EnvironmentNode *left;
  const EnvironmentNode *right;
  Variable first;
  Variable last;
  uint32_t count;
};
using Environment = const EnvironmentNode *;

/// Makes environments and the terms between them. Environments share their unchanged parts and are
/// kept balanced, so a step among n live variables costs log n.
class Environments {
public:
  Environments(Plumbing &plumbing, const Uses &uses) : plumbing(plumbing), uses(uses) {}

  Type typeOf(Environment environment) const {
    return environment ? environment->type : plumbing.context.unitType();
  }
  /// The variables of a pattern that takes a `type` apart.
  Environment ofPattern(const Expr &pattern, Type type);
  Environment join(Environment older, Environment newer);

  /// The variables that `range` uses.
  Environment narrow(Environment environment, UseRange range);
  /// The same for `rest`, given that `done` or `rest` uses each variable.
  Environment retire(Environment environment, UseRange done, UseRange rest);
  /// Regroups the newest variables, as a binary counter carries.
  Environment balance(Environment environment);
  /// A long tuple, regrouped into a balanced environment by steps that are added to `term`.
  Environment regroup(Environment tuple, Term &term);
  /// The smallest part that holds all of the environment's variables from `lowest` to `highest`.
  static Environment cover(Environment environment, Variable lowest, Variable highest);

  /// A pure term that picks the variables of `to` out of `from`.
  Term convert(Environment from, Environment to);
  Term access(Environment from, Variable variable) {
    return convert(from, cover(from, variable, variable));
  }

private:
  Environment make(const EnvironmentNode &node);
  Environment rebuild(Environment original, Environment left, Environment right);
  Environment usedOnly(Environment environment, UseRange range);
  Environment select(Environment environment, llvm::ArrayRef<Variable> sorted, bool keepListed);
  std::vector<Variable> sortedUses(UseRange range) const;

  Plumbing &plumbing;
  const Uses &uses;
  llvm::BumpPtrAllocator arena;
};

} // namespace excc
