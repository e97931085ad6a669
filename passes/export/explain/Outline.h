// What each part of a derivation amounts to for a reader.
#pragma once

#include "kernel/Theorem.h"
#include "passes/export/explain/Notation.h"

#include <bitset>

namespace excc {

using RuleSet = std::bitset<ruleCount>;

/// A theorem of the derivation. All theorems of one statement are the part that comes first.
struct Part {
  Theorem theorem = nullptr;
  llvm::SmallVector<Part *, 2> premises;
  /// Greater than that of each premise.
  size_t index = 0;
  unsigned uses = 0;
  /// Whether it only says where its premises apply, so that their steps can stand in its chain.
  bool isTransparent = false;
  /// The steps that its chain would show: 0, 1, or 2 for more.
  unsigned weight = 0;
  /// Whether it moves data through pairs and sums, which is shown only in sum.
  bool hasPlumbing = false;
  /// The weakest relation among those steps.
  Relation weakest = Relation::Strong;
  /// That step, if there is just one.
  Part *soleStep = nullptr;
  /// The rules below it, but for congruence, bookkeeping and plumbing.
  RuleSet rules = {};
  /// Whether it rests on no axiom, hypothesis or trusted fact, nor splits the program into cases.
  bool isRoutine = true;
  /// Whether it is shown as one step, which lists those rules. It then has no premises.
  bool isSummary = false;
  /// Whether it was proved by running both sides, which is explained apart. It then has no
  /// premises.
  bool isExecution = false;

  Rule rule() const { return theorem->rule; }
};

class Outline {
public:
  Outline(Theorem theorem, Notation &notation);

  Part &root() { return *rootPart; }
  Part &operator[](size_t index) { return parts[index]; }
  /// Where only one effect occurs, its weak equation is the paper's `~`.
  std::string symbol(Relation relation) const;
  /// The relation that is strong for just the effects that do not occur.
  Relation freeStrength() const;
  /// Whether it follows symbolic values outside any execution, so that only its outline is shown.
  bool isAbridged() const { return abridged; }

private:
  void weigh(Part &part, Notation &notation) const;
  void abridge(Part &part) const;
  /// Returns the number of steps to show.
  size_t countUses();

  std::deque<Part> parts;
  Part *rootPart = nullptr;
  bool usesExceptions = false;
  bool usesState = false;
  bool usesStructure = false;
  bool abridged = false;
};

} // namespace excc
