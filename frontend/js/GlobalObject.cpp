#include "frontend/js/GlobalObject.h"

namespace excc::js {
namespace {

/// A sloppy function that is called plainly gets the global object as its `this`.
bool namesGlobalObject(const Variable &variable) {
  if (variable.kind == Variable::This)
    return !(variable.scope->parent && variable.scope->has(Node::Strict));
  return variable.name == "globalThis" || variable.name == "window" || variable.name == "self" ||
         variable.name == "global";
}

/// What is given to the variable where `target` writes it, if the text shows that.
const Node *sourceOf(const Node &target) {
  const Node &holder = *target.parent;
  if (holder.is(Node::Declarator) || holder.is(Node::Assign) || holder.is(Node::Default))
    return holder.children[1];
  if (!holder.is(Node::List) || !holder.parent->isCallee())
    return nullptr;
  const llvm::ArrayRef<Node *> arguments = holder.parent->parent->from(1);
  const size_t index = llvm::find(holder.children, &target) - holder.children.begin();
  return index < arguments.size() ? arguments[index] : nullptr;
}

} // namespace

bool GlobalObject::mayBe(const Node &expression) {
  llvm::SmallDenseSet<const Variable *> seen;
  for (llvm::SmallVector<const Node *> pending{&expression}; !pending.empty();) {
    const Node &node = *pending.pop_back_val();
    if (node.is(Node::Logical) || node.is(Node::Conditional))
      llvm::append_range(pending, node.from(node.is(Node::Logical) ? 0 : 1));
    if (node.is(Node::Sequence) || node.is(Node::Assign))
      pending.push_back(node.children.back());
    if (!node.is(Node::Identifier) || others.contains(node.variable) ||
        !seen.insert(node.variable).second)
      continue;
    if (namesGlobalObject(*node.variable))
      return true;
    for (const Node *reference : node.variable->references)
      if (const Node *source = reference->has(Node::Writes) ? sourceOf(*reference) : nullptr)
        pending.push_back(source);
  }
  others.insert(seen.begin(), seen.end());
  return false;
}

} // namespace excc::js
