// What lets (instance) use a lemma again without proving it again.
#pragma once

#include "passes/export/coq/Declarations.h"

#include "kernel/Theorem.h"

namespace excc::coq {

/// If some (instance) replaces operation 7, then each term and step that holds it is defined as a
/// function of a `stand_in`, `o'7`. Outside those functions, `o'7` stands for the operation itself.
class StandIns {
public:
  /// Ids of operations, sorted.
  using Set = std::vector<uint32_t>;

  /// Appends their declarations to `out`.
  StandIns(Context &context, llvm::ArrayRef<Theorem> steps, Declarations &declarations,
           std::string &out);

  /// Those that `term` holds, through definitions too.
  Set of(Term term);

  static std::string name(const Operation *operation) { return numbered('o', operation->id); }
  /// The function that makes a stand-in of a term, a proof of its decoration, and a state.
  static std::string maker(const Operation *operation) { return numbered('w', operation->id); }
  /// Each with a space before it.
  static std::string binders(const Set &set);
  static std::string applied(const std::string &function, const Set &set);

private:
  llvm::DenseSet<const Operation *> replaced;
  llvm::DenseMap<Term, Set> held;
};

/// Of two sorted lists.
void unite(std::vector<uint32_t> &numbers, llvm::ArrayRef<uint32_t> more);

} // namespace excc::coq
