#include "frontend/exc/fn/Environment.h"

#include "support/Stack.h"

namespace excc {
namespace {

/// Up to this many variables, a plain list reads best.
constexpr uint32_t fewVariables = 8;

} // namespace

Environment Environments::make(const EnvironmentNode &node) {
  return new (arena.Allocate<EnvironmentNode>()) EnvironmentNode(node);
}

Environment Environments::join(Environment older, Environment newer) {
  if (!older || !newer)
    return older ? older : newer;
  return make({plumbing.context.product(older->type, newer->type), older, newer, older->first,
               newer->last, older->count + newer->count});
}

Environment Environments::rebuild(Environment original, Environment left, Environment right) {
  return left == original->left && right == original->right ? original : join(left, right);
}

Environment Environments::ofPattern(const Expr &pattern, Type type) {
  if (pattern.is(Form::Bind))
    return make({type, nullptr, nullptr, pattern.variable, pattern.variable, 1});
  llvm::SmallVector<Environment, 4> parts;
  for (const Expr *part : pattern.operands) {
    const bool isLast = part == pattern.operands.back();
    parts.push_back(withStack([&] { return ofPattern(*part, isLast ? type : type->left); }));
    type = type->right;
  }
  Environment result = nullptr;
  for (Environment part : llvm::reverse(parts))
    result = join(part, result);
  return result;
}

Environment Environments::usedOnly(Environment environment, UseRange range) {
  if (!environment->left)
    return uses.isUsed(environment->first, range) ? environment : nullptr;
  return withStack([&] {
    Environment left = usedOnly(environment->left, range);
    return rebuild(environment, left, usedOnly(environment->right, range));
  });
}

Environment Environments::select(Environment environment, llvm::ArrayRef<Variable> sorted,
                                 bool keepListed) {
  sorted = {llvm::lower_bound(sorted, environment->first),
            llvm::upper_bound(sorted, environment->last)};
  if (sorted.empty() || !environment->left)
    return sorted.empty() == keepListed ? nullptr : environment;
  return withStack([&] {
    Environment left = select(environment->left, sorted, keepListed);
    return rebuild(environment, left, select(environment->right, sorted, keepListed));
  });
}

std::vector<Variable> Environments::sortedUses(UseRange range) const {
  std::vector<Variable> variables = uses.within(range);
  llvm::sort(variables);
  return variables;
}

// Both of these go through the variables or through the uses, whichever are fewer.

Environment Environments::narrow(Environment environment, UseRange range) {
  if (!environment)
    return nullptr;
  if (environment->count <= range.size())
    return usedOnly(environment, range);
  return select(environment, sortedUses(range), true);
}

Environment Environments::retire(Environment environment, UseRange done, UseRange rest) {
  if (!environment || environment->count <= done.size())
    return narrow(environment, rest);
  std::vector<Variable> dead = sortedUses(done);
  llvm::erase_if(dead, [&](Variable variable) { return uses.isUsed(variable, rest); });
  return select(environment, dead, false);
}

Environment Environments::balance(Environment environment) {
  while (environment && environment->count > fewVariables && environment->left->left &&
         environment->left->right->count <= environment->right->count)
    environment = join(environment->left->left, join(environment->left->right, environment->right));
  return environment;
}

Environment Environments::regroup(Environment tuple, Term &term) {
  if (!tuple || tuple->count <= 4 * fewVariables)
    return tuple;
  while (tuple->right->left && tuple->right->count > fewVariables) {
    Environment next = join(balance(join(tuple->left, tuple->right->left)), tuple->right->right);
    term = plumbing.after(convert(tuple, next), term);
    tuple = next;
  }
  return tuple;
}

Environment Environments::cover(Environment environment, Variable lowest, Variable highest) {
  if (!environment || lowest > environment->last)
    return nullptr;
  while (environment->left) {
    if (highest < environment->right->first)
      environment = environment->left;
    else if (lowest > environment->left->last)
      environment = environment->right;
    else
      break;
  }
  return environment;
}

Term Environments::convert(Environment from, Environment to) {
  Context &context = plumbing.context;
  Term path = context.id(typeOf(from));
  if (!to)
    return plumbing.drop(path);
  for (Environment part = cover(from, to->first, to->last); from != part;) {
    const bool isLeft = part->last <= from->left->last;
    path = plumbing.after(isLeft ? context.first(from->type) : context.second(from->type), path);
    from = isLeft ? from->left : from->right;
  }
  if (from->count == to->count && from->type == to->type)
    return path;
  return withStack([&] {
    Term left = convert(from, to->left);
    return plumbing.after(plumbing.pair(left, convert(from, to->right)), path);
  });
}

} // namespace excc
