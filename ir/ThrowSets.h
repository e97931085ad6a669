#pragma once

#include "ir/Term.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/SparseBitVector.h"

#include <deque>

namespace excc {

/// A set of exception names. It may be all but a few, and then costs only as much as those few.
class NameSet {
public:
  static NameSet all();

  bool contains(const Exception *name) const { return listed.test(name->index) != allButListed; }
  /// In signature order.
  std::vector<const Exception *> list(const Signature &signature) const;
  /// `name` may be `*`.
  void insert(const Exception *name);
  void insert(const NameSet &other);
  void erase(const Exception *name);

private:
  bool allButListed = false;
  llvm::SparseBitVector<> listed;
};

/// What the syntax of a term lets it throw, through the definitions that it names.
class ThrowSets {
public:
  void addThrown(Term term, NameSet &names);
  /// Turns the names that reach `catcher` into those that may leave it.
  void passThrough(Term catcher, NameSet &names);

private:
  const NameSet &thrownBy(Term form);
  void applyClauses(llvm::ArrayRef<Clause> clauses, NameSet &names);

  std::deque<NameSet> sets;
  llvm::DenseMap<Term, const NameSet *> known;
};

} // namespace excc
