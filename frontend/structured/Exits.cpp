#include "frontend/structured/Exits.h"

#include "support/Stack.h"

namespace excc::structured {

Exits ExitTrees::leaf(Type value, Environment variables) {
  Type type = value ? value : plumbing.context.unitType();
  if (liveIn(variables))
    type =
        value ? plumbing.context.product(variables->stored->type, value) : variables->stored->type;
  const uint32_t number = leafCount++;
  return new (arena.Allocate<ExitNode>())
      ExitNode{type, nullptr, nullptr, number, number, 1, variables, value != nullptr};
}

Exits ExitTrees::join(Exits older, Exits newer) {
  if (!older || !newer)
    return older ? older : newer;
  assert(older->last < newer->first);
  return new (arena.Allocate<ExitNode>()) ExitNode{plumbing.context.sum(older->type, newer->type),
                                                   older,
                                                   newer,
                                                   older->first,
                                                   newer->last,
                                                   older->count + newer->count,
                                                   nullptr,
                                                   false};
}

Exits ExitTrees::select(Exits tree, llvm::ArrayRef<Exits> leaves) {
  llvm::SmallVector<uint32_t, 8> numbers;
  for (Exits leaf : leaves)
    numbers.push_back(leaf->first);
  llvm::sort(numbers);
  numbers.erase(std::unique(numbers.begin(), numbers.end()), numbers.end());
  return selectSorted(tree, numbers);
}

Exits ExitTrees::selectSorted(Exits tree, llvm::ArrayRef<uint32_t> numbers) {
  if (numbers.empty())
    return nullptr;
  if (numbers.size() == tree->count)
    return tree;
  const size_t onLeft = llvm::upper_bound(numbers, tree->left->last) - numbers.begin();
  return withStack([&] {
    Exits left = selectSorted(tree->left, numbers.take_front(onLeft));
    return join(left, selectSorted(tree->right, numbers.drop_front(onLeft)));
  });
}

Term ExitTrees::forward(Exits from, Exits to) {
  Context &context = plumbing.context;
  llvm::SmallVector<Term, 8> injections;
  for (Exits part = cover(to, from->first, from->last); to != part;) {
    const bool isLeft = part->last <= to->left->last;
    injections.push_back(isLeft ? context.inl(to->type) : context.inr(to->type));
    to = isLeft ? to->left : to->right;
  }
  assert((from->left || from->first == to->first) && "an exit is missing");
  Term result =
      from->count == to->count && from->type == to->type ? context.id(to->type) : withStack([&] {
        Term left = forward(from->left, to);
        return plumbing.copair(left, forward(from->right, to));
      });
  for (Term injection : llvm::reverse(injections))
    result = plumbing.after(injection, result);
  return result;
}

} // namespace excc::structured
