// Aho-Corasick string matching, with failure links that are repaired lazily.
#pragma once

#include "passes/axioms/completion/Alphabet.h"

namespace excc {

using RuleId = uint32_t;
constexpr RuleId noRule = UINT32_MAX;

/// The left sides of the rules, as an Aho-Corasick automaton. A change only marks the links stale,
/// and reading repairs those that it meets; after settle(), reading writes nothing.
class RuleIndex {
public:
  /// A prefix of a left side. It is valid until the next change.
  using State = uint32_t;
  static constexpr State start = 0;

  RuleIndex() : nodes(1) {}

  void insert(llvm::ArrayRef<Letter> lhs, RuleId rule);
  void erase(llvm::ArrayRef<Letter> lhs);
  void settle();

  /// The longest state that ends what has been read.
  State step(State state, Letter letter) const {
    for (;; state = nodes[state].retry) {
      if (const State next = child(state, letter)) {
        if (nodes[next].epoch != epoch)
          repair(next);
        return next;
      }
      if (state == start)
        return start;
    }
  }
  /// The shortest left side that ends what has been read, or noRule.
  RuleId match(State state) const { return nodes[state].match; }
  /// The next shorter state that ends it.
  State fallback(State state) const { return nodes[state].fallback; }

  // The tree of prefixes. `start` also stands for "none".
  uint32_t length(State state) const { return nodes[state].length; }
  Letter lastLetter(State state) const { return nodes[state].letter; }
  RuleId ruleAt(State state) const { return nodes[state].rule; }
  State firstChild(State state) const { return nodes[state].firstChild; }
  State nextSibling(State state) const { return nodes[state].nextSibling; }

  size_t size() const { return nodes.size(); }
  /// Links repaired since the last call.
  uint64_t takeRepairs() { return std::exchange(repairs, 0); }

private:
  struct Node {
    Letter letter = 0;
    State firstChild = start;
    State nextSibling = start;
    uint32_t childCount = 0;
    State parent = start;
    uint32_t length = 0;
    RuleId rule = noRule;

    mutable uint32_t epoch = 0;
    mutable State fallback = start;
    /// The first fallback that may take a letter which this node does not.
    mutable State retry = start;
    mutable RuleId match = noRule;
  };
  /// A node with more children has them in `manyChildren` too.
  static constexpr uint32_t fewChildren = 6;

  State child(State state, Letter letter) const {
    if (nodes[state].childCount > fewChildren)
      return manyChildren.lookup({state, letter});
    State next = nodes[state].firstChild;
    while (next != start && nodes[next].letter != letter)
      next = nodes[next].nextSibling;
    return next;
  }
  State addChild(State parent, Letter letter);
  void repair(State state) const;

  std::vector<Node> nodes;
  llvm::DenseMap<std::pair<State, Letter>, State> manyChildren;
  uint32_t epoch = 1;
  mutable uint64_t repairs = 0;
};

} // namespace excc
