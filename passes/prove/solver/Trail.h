#pragma once

#include "ir/Term.h"

#include "llvm/ADT/DenseMap.h"

namespace excc {

/// How many decisions a fact depends on. A fact of level n survives until decision n is undone.
using Level = uint32_t;

/// The outcomes of tests that the search has chosen on its way to the current path.
class Trail {
public:
  struct Decision {
    /// `IsLeft . sum`, as the program wrote it, perhaps marked.
    Term test;
    /// What the sum evaluates to. Every unmarked test of that value shares its last decision.
    Term subject;
    bool outcome;
    uint32_t serial;
    /// The level of the decision before on this subject, or zero.
    Level previous;
  };

  /// Marks a cached fact. It lapses by itself when a decision that it depends on is undone.
  struct Stamp {
    Level level = UINT32_MAX;
    uint32_t serial = 0;
  };

  Level level() const { return list.size(); }
  /// The decision of level n is at n - 1.
  llvm::ArrayRef<Decision> decisions() const { return list; }
  /// The level at which a subject was last decided, or zero.
  Level levelOf(Term subject) const { return bySubject.lookup(subject); }
  Level levelOfTest(Term test) const { return byTest.lookup(test); }
  const Decision &at(Level level) const { return list[level - 1]; }

  void decide(Term test, Term subject, bool outcome) {
    list.push_back({test, subject, outcome, ++serials, levelOf(subject)});
    bySubject[subject] = byTest[test] = level();
  }
  void undo() {
    bySubject[list.back().subject] = list.back().previous;
    byTest.erase(list.back().test);
    list.pop_back();
  }

  Stamp stamp(Level level) const { return {level, level == 0 ? 0 : at(level).serial}; }
  bool stands(Stamp stamp) const {
    return stamp.level == 0 || (stamp.level <= level() && at(stamp.level).serial == stamp.serial);
  }

private:
  std::vector<Decision> list;
  llvm::DenseMap<Term, Level> bySubject;
  llvm::DenseMap<Term, Level> byTest;
  uint32_t serials = 0;
};

} // namespace excc
