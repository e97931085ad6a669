#include "frontend/js/GlobalObject.h"

#include "frontend/js/Bindings.h"

#include "llvm/ADT/DenseSet.h"

namespace excc::js {
namespace {

using Variables = llvm::DenseSet<const Variable *>;

/// Whether `holds` of an expression whose value `root` may have, through variables and choices.
/// The variables in `failed` are known to lead to none, and more are added.
bool anyOrigin(const Node &root, Variables &failed, llvm::function_ref<bool(const Node &)> holds) {
  llvm::SmallDenseSet<const Variable *> seen;
  for (llvm::SmallVector<const Node *> pending{&root}; !pending.empty();) {
    const Node &node = *pending.pop_back_val();
    if (holds(node))
      return true;
    if (node.is(Node::Logical) || (node.is(Node::Assign) && node.text != "="))
      llvm::append_range(pending, node.children);
    else if (node.is(Node::Conditional))
      llvm::append_range(pending, node.from(1));
    else if (node.is(Node::Sequence) || node.is(Node::Assign) || node.is(Node::Chain) ||
             node.is(Node::Await))
      pending.push_back(node.children.back());
    if (!node.is(Node::Identifier) || failed.contains(node.variable) ||
        !seen.insert(node.variable).second)
      continue;
    for (const Node *reference : node.variable->references) {
      const Node &holder = *reference->parent;
      const bool assigns =
          holder.is(Node::Declarator) || holder.is(Node::Assign) || holder.is(Node::Default);
      if (assigns && reference->has(Node::Writes) && holder.children[1])
        pending.push_back(holder.children[1]);
    }
  }
  failed.insert(seen.begin(), seen.end());
  return false;
}

bool isThis(const Node &node) {
  return node.is(Node::Identifier) && node.variable->kind == Variable::This;
}

/// A sloppy function that is called plainly gets the global object as its `this`.
bool isSloppyThis(const Node &node) {
  return isThis(node) && !node.variable->scope->has(Node::Strict);
}

/// Unlike `var self = this`, a global, a parameter and a part of a pattern are known only by name.
bool hasUnseenValues(const Variable &variable) {
  return variable.isGlobal || llvm::any_of(variable.references, [](const Node *reference) {
           const Node &holder = *reference->parent;
           return reference->has(Node::Writes) && !holder.is(Node::Declarator) &&
                  !holder.is(Node::Assign);
         });
}

/// The usual ways to get at it, `Function("return this")()` and `(0, eval)("this")` among them.
bool isGlobalObject(const Node &node) {
  if (isThis(node)) {
    const Node &owner = *node.variable->scope;
    return !owner.parent || (isSloppyThis(node) && owner.isCallee());
  }
  if (node.is(Node::Call) && (node[0].is(Node::Call) || node[0].is(Node::New)))
    return node[0][0].text == "Function";
  if (node.is(Node::Call))
    return (node[0].is(Node::Sequence) ? *node[0].children.back() : node[0]).text == "eval";
  const Node &name = node.is(Node::Member) ? node[1] : node;
  if (name.text != "globalThis" && name.text != "window" && name.text != "self" &&
      name.text != "global")
    return false;
  return node.is(Node::Member) || (node.is(Node::Identifier) && hasUnseenValues(*node.variable));
}

bool mayBeGlobalObject(const Node &node) { return isGlobalObject(node) || isSloppyThis(node); }

/// Whether it is an argument or a result, or is put into an object, thrown or yielded.
bool escapes(const Node &value) {
  const Node &user = *value.parent;
  const bool isFirst = user.children.front() == &value;
  if (user.is(Node::Assign) || user.is(Node::Default))
    return !isFirst && user[0].is(Node::Member);
  if (user.is(Node::Call) || user.is(Node::New))
    return !isFirst;
  return user.is(Node::Return) || user.is(Node::Array) || user.is(Node::Throw) ||
         user.is(Node::Yield) || (user.is(Node::Property) && user.parent->is(Node::Object));
}

bool isReceiver(const Node &value) {
  const Node &user = *value.parent;
  return user.is(Node::Member) && &user[0] == &value && user.isCallee();
}

/// Whether a value that is used in this way may have such an origin.
bool anyUse(const Program &program, bool (*use)(const Node &), bool (*origin)(const Node &)) {
  Variables failed;
  return llvm::any_of(program.nodes, [&](const Node &node) {
    return !node.isDead && node.parent && use(node) && anyOrigin(node, failed, origin);
  });
}

} // namespace

std::vector<std::string> keysOfGlobalObject(const Program &program,
                                            llvm::ArrayRef<const Node *> members) {
  // A method's `this` escapes all the time, and every property would then count as a global.
  const bool isAnywhere = anyUse(program, escapes, isGlobalObject);
  const bool isPassedOn = !isAnywhere && (anyUse(program, escapes, isSloppyThis) ||
                                          anyUse(program, isReceiver, mayBeGlobalObject));
  auto mayBeIt = [&](const Node &node) {
    const bool isReceived =
        node.is(Node::Call) || node.is(Node::New) || isThis(node) ||
        (node.is(Node::Identifier) && node.variable->kind == Variable::Parameter);
    return isAnywhere || mayBeGlobalObject(node) || (isPassedOn && isReceived);
  };
  std::vector<std::string> keys;
  Variables otherObjects;
  Variables listed;
  for (const Node *member : members) {
    if (!anyOrigin((*member)[0], otherObjects, mayBeIt))
      continue;
    anyOrigin((*member)[1], listed, [&](const Node &key) {
      if (const std::optional<Constant> constant = constantOf(key))
        keys.push_back(constant->toString());
      return false;
    });
  }
  return keys;
}

} // namespace excc::js
