// What lets (instance) use a lemma again without proving it again.
#pragma once

#include "passes/export/coq/Declarations.h"

#include "kernel/Certificate.h"

namespace excc::coq {

/// If some (instance) replaces operation 7, then each term and step that holds it is defined as a
/// function of a `stand_in`, `o'7`. Outside those functions, `o'7` stands for the operation itself.
class StandIns {
public:
  /// Ids of operations, sorted.
  using Set = std::vector<uint32_t>;

  explicit StandIns(Certificate &certificate);

  /// Those that the file must declare. The others are only ever replaced.
  std::vector<const Operation *> operationsLeft() const;
  /// For each operation that is replaced: the type of its stand-ins, their maker, and its own.
  std::string declare(Declarations &declarations);

  /// Those that `term` holds, through definitions too.
  Set of(Term term);
  /// Those that the proof of `step` holds, where no (instance) replaces them.
  Set of(Theorem step) const { return inProofs.lookup(step); }

  static std::string name(const Operation *operation) { return numbered('o', operation->id); }
  /// The function that makes a stand-in of a term, a proof of its decoration, and a state.
  static std::string maker(const Operation *operation) { return numbered('w', operation->id); }
  /// Each with a space before it.
  static std::string binders(const Set &set);
  static std::string applied(const std::string &function, const Set &set);

private:
  Set find(Theorem step);
  bool isLeft(const Operation *operation) const;

  Certificate &certificate;
  llvm::DenseSet<const Operation *> replaced;
  llvm::DenseMap<Term, Set> held;
  llvm::DenseMap<Theorem, Set> inProofs;
  /// Those that the claims, axioms and definitions hold.
  Set left;
};

/// Of two sorted lists.
void unite(std::vector<uint32_t> &numbers, llvm::ArrayRef<uint32_t> more);

} // namespace excc::coq
