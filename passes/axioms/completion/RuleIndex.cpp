#include "passes/axioms/completion/RuleIndex.h"

#include "support/Stack.h"

namespace excc {

RuleIndex::State RuleIndex::addChild(State parent, Letter letter) {
  const State added = nodes.size();
  nodes.push_back({.letter = letter,
                   .nextSibling = nodes[parent].firstChild,
                   .parent = parent,
                   .length = nodes[parent].length + 1});
  nodes[parent].firstChild = added;
  if (++nodes[parent].childCount > fewChildren)
    for (State next = added; next != start; next = nodes[next].nextSibling)
      if (!manyChildren.try_emplace({parent, nodes[next].letter}, next).second)
        break;
  return added;
}

void RuleIndex::insert(llvm::ArrayRef<Letter> lhs, RuleId rule) {
  State state = start;
  for (Letter letter : lhs) {
    const State next = child(state, letter);
    state = next != start ? next : addChild(state, letter);
  }
  nodes[state].rule = rule;
  ++epoch;
}

void RuleIndex::erase(llvm::ArrayRef<Letter> lhs) { insert(lhs, noRule); }

void RuleIndex::settle() {
  // A parent is older than its children.
  for (State state = start + 1; state < nodes.size(); ++state)
    if (nodes[state].epoch != epoch)
      repair(state);
}

/// The parent's links are up to date.
void RuleIndex::repair(State state) const {
  ++repairs;
  const Node &node = nodes[state];
  node.fallback = node.parent == start
                      ? start
                      : withStack([&] { return step(nodes[node.parent].fallback, node.letter); });
  const Node &shorter = nodes[node.fallback];
  node.match = shorter.match != noRule ? shorter.match : node.rule;
  const bool takesNoMore =
      shorter.childCount == 0 ||
      (shorter.childCount == 1 && child(state, nodes[shorter.firstChild].letter) != start);
  node.retry = takesNoMore ? shorter.retry : node.fallback;
  node.epoch = epoch;
}

} // namespace excc
