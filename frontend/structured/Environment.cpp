#include "frontend/structured/Environment.h"

#include "support/Stack.h"

namespace excc::structured {

Environment Environments::leaf(const Variable *variable, bool isLive) {
  auto *node = new (arena.Allocate<EnvironmentNode>()) EnvironmentNode();
  node->first = node->last = variable->index;
  node->count = 1;
  node->variable = variable;
  node->holdsAssignable = variable->isAssigned;
  if (isLive) {
    node->live = variable->alone;
    node->stored = node;
    node->type = variable->type;
  }
  return node;
}

Environment Environments::join(Environment older, Environment newer) {
  if (!older || !newer)
    return older ? older : newer;
  assert(older->last < newer->first);
  auto *node = new (arena.Allocate<EnvironmentNode>()) EnvironmentNode();
  node->left = older;
  node->right = newer;
  node->first = older->first;
  node->last = newer->last;
  node->count = older->count + newer->count;
  node->live = sets.unite(older->live, newer->live);
  node->holdsAssignable = older->holdsAssignable || newer->holdsAssignable;
  const bool allLive = older->stored == older && newer->stored == newer;
  node->stored = allLive ? node : join(older->stored, newer->stored);
  if (allLive)
    node->type = plumbing.context.product(older->type, newer->type);
  return node;
}

Environment Environments::rebuild(Environment original, Environment left, Environment right) {
  return left == original->left && right == original->right ? original : join(left, right);
}

Environment Environments::ofPattern(const Expr &pattern) {
  if (pattern.is(Form::Bind))
    return leaf(pattern.variable, true);
  Environment result = nullptr;
  for (const Expr *part : llvm::reverse(pattern.operands))
    result = join(withStack([&] { return ofPattern(*part); }), result);
  return result;
}

Environment Environments::emptied(Environment environment) {
  if (!environment->holdsAssignable)
    return nullptr;
  if (!environment->live)
    return environment;
  if (!environment->emptied)
    environment->emptied = !environment->left ? leaf(environment->variable, false) : withStack([&] {
      return join(emptied(environment->left), emptied(environment->right));
    });
  return environment->emptied;
}

Environment Environments::narrow(Environment environment, IndexSet live) {
  if (!environment)
    return nullptr;
  if (!environment->left) {
    if (!contains(live, environment->first))
      return emptied(environment);
    return environment->live ? environment : leaf(environment->variable, true);
  }
  live = sets.slice(live, environment->first, environment->last + 1);
  if (live == environment->live)
    return environment;
  if (!live)
    return emptied(environment);
  return withStack([&] {
    Environment left = narrow(environment->left, live);
    return rebuild(environment, left, narrow(environment->right, live));
  });
}

Environment Environments::regroup(Environment tuple, Term &term) {
  if (!tuple || tuple->count <= 4 * fewLeaves)
    return tuple;
  while (tuple->right->left && tuple->right->count > fewLeaves) {
    Environment next =
        join(balanced(join(tuple->left, tuple->right->left), *this), tuple->right->right);
    term = plumbing.after(convert(tuple, next), term);
    tuple = next;
  }
  return tuple;
}

Term Environments::convert(Environment from, Environment to) {
  Context &context = plumbing.context;
  if (!liveIn(to)) {
    Type type = typeOf(from);
    return type == context.unitType() ? context.id(type) : context.terminal(type);
  }
  assert(!sets.subtract(to->live, liveIn(from)) && "a variable is needed where it is dead");
  from = from->stored;
  to = to->stored;
  Term path = nullptr;
  auto then = [&](Term next) { return path ? plumbing.after(next, path) : next; };
  for (Environment part = cover(from, to->first, to->last); from != part;) {
    const bool isLeft = part->last <= from->left->last;
    path = then(isLeft ? context.first(from->type) : context.second(from->type));
    from = isLeft ? from->left : from->right;
  }
  if (from->live == to->live && from->type == to->type)
    return path ? path : context.id(from->type);
  return withStack([&] {
    Term left = convert(from, to->left);
    return then(plumbing.pair(left, convert(from, to->right)));
  });
}

Term Environments::assign(Environment from, Environment to, uint32_t variable, Bounds reads,
                          llvm::function_ref<Term(Environment)> value) {
  to = to->stored;
  if (!to->left)
    return value(from);
  // Going down `from` as well spares each level a path from the root.
  const Bounds needed = reads.with(to->live);
  Environment part = from->count > fewLeaves ? cover(from, needed.lowest, needed.highest) : from;
  return withStack([&] {
    const bool isLeft = variable <= to->left->last;
    Term changed = assign(part, isLeft ? to->left : to->right, variable, reads, value);
    Term other = convert(part, isLeft ? to->right : to->left);
    return plumbing.after(isLeft ? plumbing.pair(changed, other) : plumbing.pair(other, changed),
                          convert(from, part));
  });
}

} // namespace excc::structured
