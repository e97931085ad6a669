// The part of Context that takes declarations, and refuses those that have no model.
#include "ir/Context.h"

#include "ir/Packing.h"
#include "support/Error.h"

#include "llvm/ADT/SetVector.h"

namespace excc {
namespace {

template <class Name> void normalise(std::vector<const Name *> &names) {
  llvm::sort(names, [](const Name *a, const Name *b) { return a->index < b->index; });
  names.erase(std::unique(names.begin(), names.end()), names.end());
  if (!names.empty() && names.back()->isWhole())
    names.erase(names.begin(), names.end() - 1);
}

} // namespace

void Context::requireOpenSignature(llvm::StringRef name, Type type) const {
  if (parent || ownSignature.anyException)
    throw IllFormed("'" + name.str() + "' is declared after the signature was closed");
  if (!type->inhabited)
    throw IllFormed("'" + name.str() + "' has an empty type");
}

Type Context::declareType(llvm::StringRef name) {
  Type type = makeType(TypeKind::Abstract, nullptr, nullptr, name);
  requireOpenSignature(name, type);
  ownSignature.abstractTypes.push_back(type);
  return type;
}

const Exception *Context::declareException(llvm::StringRef name, Type parameter, uint32_t line) {
  requireOpenSignature(name, parameter);
  const auto index = static_cast<uint32_t>(exceptions.size());
  exceptions.push_back({{name.str(), parameter, index, line, newId()}});
  ownSignature.children.emplace_back();
  return ownSignature.exceptions.emplace_back(&exceptions.back());
}

const Location *Context::declareLocation(llvm::StringRef name, Type content, uint32_t line) {
  requireOpenSignature(name, content);
  const auto index = static_cast<uint32_t>(locations.size());
  locations.push_back({{name.str(), content, index, line, newId()}});
  return ownSignature.locations.emplace_back(&locations.back());
}

void Context::closeSignature() {
  declareException("Foreign", foreignType());
  declareLocation("#world", worldType());
  Type anyParameter = packedSum(*this, ownSignature.exceptions);
  Type allContents = packedProduct(*this, ownSignature.locations);
  exceptions.push_back({{"*", anyParameter, EffectName::wholeIndex, 0, newId()}});
  locations.push_back({{"*", allContents, EffectName::wholeIndex, 0, newId()}});
  ownSignature.anyException = &exceptions.back();
  ownSignature.wholeState = &locations.back();
}

void Context::extend(const Exception *child, const Exception *base) {
  if (parent || !ownSignature.anyException || !operations.empty())
    throw IllFormed("the hierarchy is declared between the signature and the operations");
  if (child->isWhole() || base->isWhole() || child->parent || child->type != base->type)
    throw IllFormed("'" + child->name + "' cannot extend '" + base->name + "'");
  exceptions[child->index].parent = base;
  ownSignature.children[base->index].push_back(child);
}

std::vector<const Exception *>
Signature::withDescendants(llvm::ArrayRef<const Exception *> names) const {
  llvm::SmallSetVector<const Exception *, 8> found(names.begin(), names.end());
  for (size_t next = 0; next < found.size(); ++next)
    for (const Exception *child : children[found[next]->index])
      found.insert(child);
  std::vector<const Exception *> result(found.begin(), found.end());
  normalise(result);
  return result;
}

const Operation *Context::declareOperation(Operation operation) {
  if (operation.source->inhabited && !operation.target->inhabited && operation.throws.empty())
    throw IllFormed("'" + operation.name + "' can neither return nor throw");
  llvm::append_range(operation.reads, operation.writes);
  normalise(operation.throws);
  if (!operation.throws.empty() && !operation.throws.front()->isWhole())
    operation.throws = signature().withDescendants(operation.throws);
  normalise(operation.reads);
  normalise(operation.writes);
  operation.id = newId();
  return &operations.emplace_back(std::move(operation));
}

const Definition *Context::define(Definition definition) {
  definition.id = newId();
  return &definitions.emplace_back(std::move(definition));
}

} // namespace excc
