#include "frontend/js/Naming.h"

#include "frontend/js/Bindings.h"

#include "llvm/ADT/StringExtras.h"

namespace excc::js {
namespace {

/// An identifier and the properties after it. Either may be missing.
struct Route {
  const Node *root = nullptr;
  std::vector<std::string> keys;
};

std::optional<std::string> keyText(const Node *key) {
  if (key && key->is(Node::PrivateName))
    return key->variable->name;
  const std::optional<Constant> constant = key ? constantOf(*key) : std::nullopt;
  return constant ? std::optional(constant->toString()) : std::nullopt;
}

/// Where the function, class or object `value` is put.
Route routeTo(const Node &value) {
  Route route;
  const Node *part = &value;
  while (part->parent->is(Node::Property) && part->parent->children[1] == part) {
    const Node &property = *part->parent;
    part = property.parent;
    if (property.text == "constructor")
      continue;
    const std::optional<std::string> key = keyText(property.children[0]);
    route.keys.push_back(key ? *key : property.children[0] ? "<computed>" : "<static>");
    if (part->is(Node::Class) && !property.has(Node::Static))
      route.keys.emplace_back("prototype");
  }
  route.root = boundName(*part);
  if (part->parent->is(Node::Assign) && part->parent->children[1] == part) {
    const Node *target = part->parent->children[0];
    for (; target->is(Node::Member); target = target->children[0]) {
      const std::optional<std::string> key = keyText(target->children[1]);
      route.keys.push_back(key ? *key : "<computed>");
    }
    route.root = target->is(Node::Identifier) ? target : nullptr;
  }
  if (!route.root && part->is(Node::Class))
    route.root = part->children[0];
  std::reverse(route.keys.begin(), route.keys.end());
  return route;
}

} // namespace

std::string nameOf(const Function &function) {
  if (!function.parent)
    return "<top level>";
  const Node &node = *function.node;
  Route route = routeTo(node);
  llvm::erase_if(route.keys, [](const std::string &key) { return key == "prototype"; });
  if (classConstructedBy(function))
    route.keys.emplace_back("constructor");
  if (route.root) {
    const std::vector<std::string> &exported = route.root->variable->exportedAs;
    const bool isRenamed = !exported.empty() && exported.front() != "default";
    route.keys.insert(route.keys.begin(), isRenamed ? exported.front() : route.root->text);
  }
  if (route.keys.empty())
    return node.text.empty() ? "<anonymous>" : displayed(node.text);
  return displayed(llvm::join(route.keys, "."));
}

std::vector<std::string> pathOf(const Function &function) {
  if (!function.parent || function.parent->parent || function.node->has(Node::Initializer))
    return {};
  Route route = routeTo(*function.node);
  if (!route.root || llvm::any_of(route.keys, [](const std::string &key) {
        return key == "<computed>" || key.starts_with('#');
      }))
    return {};
  const Variable &root = *route.root->variable;
  if (root.exportedAs.empty() && (!root.isGlobal || root.kind == Variable::Import))
    return {};
  route.keys.insert(route.keys.begin(),
                    root.exportedAs.empty()
                        ? root.name
                        : *std::min_element(root.exportedAs.begin(), root.exportedAs.end()));
  return route.keys;
}

} // namespace excc::js
