#include "frontend/js/DeadCode.h"

#include "frontend/js/Bindings.h"

namespace excc::js {
namespace {

void markChildren(Node &node) {
  if (node.is(Node::If) || node.is(Node::Conditional)) {
    const std::optional<Constant> test = constantOf(node[0]);
    if (!test)
      return;
    if (node.parent->is(Node::Declarator)) {
      // The variable then shows what it holds.
      Node *taken = node.children[test->isTruthy() ? 1 : 2];
      node.parent->children[1] = taken;
      taken->parent = node.parent;
      node.isDead = true;
    } else if (Node *untaken = node.children[test->isTruthy() ? 2 : 1]) {
      untaken->isDead = true;
    }
  } else if (node.is(Node::Logical)) {
    if (const std::optional<Constant> left = constantOf(node[0]))
      node.children[1]->isDead |= !goesOn(node.text, *left);
  } else if (node.is(Node::List) || node.is(Node::Block) || node.is(Node::Case)) {
    bool hasLeft = false;
    for (Node *statement : node.from(node.is(Node::Case) ? 1 : 0)) {
      // What is hoisted, or has a dead zone, matters even where it is not reached.
      const bool declares = statement->is(Node::FunctionDeclaration) ||
                            statement->is(Node::Declaration) || statement->is(Node::Labelled) ||
                            statement->is(Node::Import) || statement->is(Node::Export);
      statement->isDead |= hasLeft && !declares;
      hasLeft |= statement->is(Node::Return) || statement->is(Node::Throw) ||
                 statement->is(Node::Break) || statement->is(Node::Continue);
    }
  }
}

} // namespace

bool markDeadCode(llvm::ArrayRef<Node *> nodes) {
  auto countDead = [&] {
    return llvm::count_if(nodes, [](const Node *node) { return node->isDead; });
  };
  const auto known = countDead();
  for (Node *node : nodes) {
    node->isDead |= node->parent && node->parent->isDead;
    if (!node->isDead && node->function->isLive)
      markChildren(*node);
  }
  return countDead() > known;
}

} // namespace excc::js
