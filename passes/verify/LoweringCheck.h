// Translation validation of one lowered term against its source, without trusting the pass.
#pragma once

#include "passes/prove/derived/Logic.h"
#include "passes/verify/Generics.h"

#include "llvm/ADT/DenseSet.h"

namespace excc {

/// The lowered term could not be shown right. The message says where.
struct Mismatch : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// For each source definition, the one that is said to be its lowering.
using Counterparts = llvm::DenseMap<const Definition *, const Definition *>;

class LoweringCheck {
public:
  /// It is told of each law that is derived: `try0`, or `try1` or `try2` with the name that it is
  /// for, which is null for several at once.
  using Listener = std::function<void(Rule law, const Exception *name, Theorem theorem)>;

  LoweringCheck(Logic &logic, Generics &generics, const Counterparts &counterparts)
      : logic(logic), context(logic.context), generics(generics), counterparts(counterparts) {}

  /// Each `try` must have become a `try-core` that obeys the laws of its clauses, each `throw` the
  /// paper's image, and each name its counterpart, which is not looked into. All else must be as it
  /// was. Throws Mismatch.
  void check(Term source, Term lowered);

  Listener listener;

private:
  using Task = std::pair<Term, Term>;

  void checkNode(Term source, Term lowered);
  void checkTry(Term source, Term lowered);
  /// (try2), name by name.
  void checkEachUnlisted(Term k, llvm::ArrayRef<uint32_t> listed);
  /// (try2), for whole subtrees of the sum of all names: `onRaiser` is about `count` of them, from
  /// `begin` on.
  void checkUnlistedAmong(Theorem onRaiser, size_t begin, size_t count,
                          llvm::ArrayRef<uint32_t> listed);
  void checkPassedOn(Theorem onRaiser, const Exception *name);
  void report(Rule law, const Exception *name, Theorem theorem) const {
    if (listener)
      listener(law, name, theorem);
  }

  Logic &logic;
  Context &context;
  Generics &generics;
  const Counterparts &counterparts;
  llvm::SmallVector<Task, 32> pending;
  llvm::DenseSet<Task> seen;
};

} // namespace excc
