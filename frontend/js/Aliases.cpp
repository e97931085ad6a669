#include "frontend/js/Aliases.h"

namespace excc::js {
namespace {

bool isPrivateAndFixed(const Variable &variable) {
  return variable.isAssignedOnce && !variable.isGlobal && variable.kind < Variable::Arguments;
}

/// The identifier whose value `variable` has wherever it is used, or null.
Node *originalOf(const Variable &variable) {
  if (!isPrivateAndFixed(variable) || !variable.exportedAs.empty())
    return nullptr;
  Node *original = nullptr;
  for (const Node *reference : variable.references) {
    if (reference->has(Node::Writes)) {
      const Node &holder = *reference->parent;
      if (!holder.is(Node::Declarator) || !holder.children[1] || !holder[1].is(Node::Identifier))
        return nullptr;
      original = holder.children[1];
    } else if (reference->has(Node::Early) && reference->has(Node::Reads)) {
      return nullptr;
    }
  }
  return original && !original->has(Node::Early) && isPrivateAndFixed(*original->variable)
             ? original
             : nullptr;
}

} // namespace

bool removeAliases(Program &program) {
  bool found = false;
  for (Variable &alias : program.variables) {
    Node *original = originalOf(alias);
    if (!original)
      continue;
    Variable &target = *original->variable;
    llvm::erase_if(target.references, [&](const Node *reference) { return reference == original; });
    original->kind = Node::Null;
    original->variable = nullptr;
    for (Node *reference : std::exchange(alias.references, {})) {
      if (reference->has(Node::Declares))
        continue;
      reference->variable = &target;
      target.references.push_back(reference);
    }
    found = true;
  }
  return found;
}

} // namespace excc::js
