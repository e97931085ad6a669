// Proof reconstruction for Knuth-Bendix completion.
#pragma once

#include "passes/axioms/completion/Completion.h"
#include "passes/prove/derived/Logic.h"

namespace excc {

struct Move;

/// Turns the recipes of a Completion into theorems, when they are first needed. It stays valid when
/// the completion runs further. Each method spends from the Logic's budget.
class RuleProver {
public:
  /// `parent`, over the same completion and an ancestor of this context, lends the rules that it
  /// has proved. It must prove no more while this one is in use.
  RuleProver(Logic &logic, const Completion &completion, const RuleProver *parent = nullptr)
      : logic(logic), completion(completion), parent(parent) {}

  /// `lhs === rhs`, each nested as Context::path does.
  Theorem rule(RuleId id);
  /// `path === its normal form`, nested in the same way; null if it is that already. A pure start
  /// into Unit becomes `<>`, whatever its letters.
  Theorem normalise(Term path);
  /// Exactly `goal`, if the normal forms of its sides are the same.
  MaybeProof prove(const Equation &goal);
  /// As prove(). If that fails and the rules are not confluent, searches on within `budget`.
  MaybeProof search(const Equation &goal, Budget &budget);

private:
  class Replay;

  Theorem lemma(RuleId id);
  Theorem derive(RuleId id);
  Term leftNested(Type source, llvm::ArrayRef<Letter> word);
  Theorem byRules(Term path);
  Theorem shrink(Term path);
  Theorem discardIntoUnit(Term path);
  Theorem apply(const Move &move, Term path);
  MaybeProof conclude(const Equation &goal, Theorem onLeft, Theorem onRight);

  Logic &logic;
  const Completion &completion;
  const RuleProver *parent;
  /// The rules, nested in any way.
  llvm::DenseMap<RuleId, Theorem> lemmas;
  llvm::DenseMap<Term, Theorem> shrunk;
};

} // namespace excc
