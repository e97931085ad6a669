#include "frontend/exc/Unifier.h"

#include "ir/Printer.h"
#include "support/Stack.h"

#include "llvm/ADT/DenseSet.h"

namespace excc {

OpenType Unifier::add(const Structure &structure) {
  cells.push_back({structure, {}, false});
  OpenType result;
  result.cell = cells.size();
  return result;
}

OpenType Unifier::binary(TypeKind kind, OpenType left, OpenType right) {
  left = find(left);
  right = find(right);
  if (!left.finished || !right.finished)
    return add({kind, left, right});
  return kind == TypeKind::Sum ? context.sum(left.finished, right.finished)
                               : context.product(left.finished, right.finished);
}

void Unifier::link(OpenType from, OpenType to) {
  trail.emplace_back(from, cell(from).link);
  cell(from).link = to;
}

OpenType Unifier::find(OpenType type) {
  OpenType root = type;
  while (!root.finished && cell(root).link)
    root = cell(root).link;
  while (type != root && cell(type).link != root) {
    const OpenType next = cell(type).link;
    link(type, root);
    type = next;
  }
  return root;
}

Unifier::Structure Unifier::structure(OpenType root) {
  if (Type type = root.finished)
    return {type->kind, type->left, type->right};
  return cell(root).structure;
}

bool Unifier::isUnconstrained(OpenType type) {
  type = find(type);
  return !type.finished && !cell(type).structure.left;
}

std::optional<std::pair<OpenType, OpenType>> Unifier::asProduct(OpenType type) {
  const Structure found = structure(find(type));
  if (found.kind != TypeKind::Product)
    return std::nullopt;
  return std::pair{found.left, found.right};
}

bool Unifier::merge(OpenType one, OpenType other) {
  one = find(one);
  other = find(other);
  if (one == other)
    return true;
  if (one.finished || isUnconstrained(other))
    std::swap(one, other);
  if (one.finished)
    return false;
  const Structure mine = structure(one);
  const Structure theirs = structure(other);
  if (mine.left) {
    if (mine.kind != theirs.kind)
      return false;
    pending.emplace_back(mine.right, theirs.right);
    pending.emplace_back(mine.left, theirs.left);
  }
  // Linking before the sides are compared is what ends the work on shared or cyclic types.
  link(one, other);
  return true;
}

bool Unifier::unifySlowly(OpenType one, OpenType other) {
  trail.clear();
  pending.clear();
  while (merge(one, other)) {
    if (pending.empty())
      return true;
    std::tie(one, other) = pending.back();
    pending.pop_back();
  }
  for (const auto &[changed, earlier] : llvm::reverse(trail))
    cell(changed).link = earlier;
  return false;
}

bool Unifier::isDetermined(OpenType type) {
  if (known(type))
    return true;
  llvm::DenseSet<size_t> seen;
  for (llvm::SmallVector<OpenType> waiting{type}; !waiting.empty();) {
    const OpenType root = find(waiting.pop_back_val());
    if (root.finished || !seen.insert(root.cell).second)
      continue;
    if (isUnconstrained(root))
      return false;
    waiting.append({cell(root).structure.left, cell(root).structure.right});
  }
  return true;
}

Type Unifier::finishCell(OpenType type) {
  const OpenType root = find(type);
  if (root.finished)
    return root.finished;
  const Structure found = structure(root);
  Type result = context.unitType();
  if (found.left) {
    if (std::exchange(cell(root).isBeingFinished, true))
      throw InfiniteType();
    result = withStack([&] {
      Type left = finish(found.left);
      return binary(found.kind, left, finish(found.right)).finished;
    });
  }
  cell(root).link = result;
  return result;
}

std::string Unifier::print(OpenType type, llvm::StringRef hole) {
  std::string text;
  int budget = 100;
  print(type, hole, 0, budget, text);
  return text;
}

/// `level` is 0 where a sum needs no parentheses, 1 where a product needs none, and else 2.
void Unifier::print(OpenType type, llvm::StringRef hole, int level, int &budget,
                    std::string &text) {
  type = find(type);
  const Structure found = structure(type);
  Type unit = context.unitType();
  if (--budget < 0) {
    text += "...";
  } else if (!found.left) {
    text += type.finished ? printType(type.finished) : hole.str();
  } else if (found.kind == TypeKind::Sum && known(found.left) == unit &&
             known(found.right) == unit) {
    text += "Bool";
  } else {
    const int own = found.kind == TypeKind::Sum ? 0 : 1;
    text += level > own ? "(" : "";
    print(found.left, hole, own + 1, budget, text);
    text += own == 0 ? " + " : " * ";
    print(found.right, hole, own, budget, text);
    text += level > own ? ")" : "";
  }
}

} // namespace excc
