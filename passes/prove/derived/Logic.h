#pragma once

#include "kernel/Kernel.h"
#include "passes/prove/derived/MaybeProof.h"
#include "support/Budget.h"

#include "llvm/ADT/Twine.h"

namespace excc {

/// A kernel, with the shorthands that every derivation uses. None of this is trusted.
///
/// Here a null Theorem stands for a step that changes nothing, which spares most uses of (refl).
/// What can fail gives a MaybeProof.
class Logic {
public:
  Logic(Context &context, llvm::ArrayRef<Statement> axioms, Budget budget = Budget())
      : context(context), axioms(axioms), kernel(context, axioms), budget(budget) {}

  Context &context;
  llvm::ArrayRef<Statement> axioms;
  Kernel kernel;
  /// chain() spends from it.
  Budget budget;
  /// Whether the caller wants whole derivations, or only to know that they exist. See Scratch.h.
  bool keepsDerivations = true;
  /// If set, trace() adds to it.
  std::string *log = nullptr;
  /// If set, its lemmas hold here too.
  const Logic *parent = nullptr;

  /// The schematic lemmas of symbolic execution.
  enum Lemma : uint8_t { Effect, Injection, AnyState, Dispatch, PassesValues };
  /// What `derive` gives, which is asked only once for each kind and subject.
  Theorem lemma(Lemma kind, Term subject, llvm::function_ref<Theorem()> derive);
  MaybeProof knownLemma(Lemma kind, Term subject) const;

  /// Says what the prover does, for `--trace`.
  void trace(const llvm::Twine &line) const {
    if (log)
      *log += line.str() + "\n";
  }

  /// Transitivity, in the strongest relation that all the steps have.
  Theorem chain(Theorem first, Theorem second);
  /// A list, unlike arguments, is evaluated in order, so the proof is the same from any compiler.
  Theorem chain(std::initializer_list<Theorem> steps);
  Theorem flip(Theorem equation) { return equation ? kernel.symmetric(equation) : nullptr; }
  /// `outer . f R outer . g`
  Theorem inside(Term outer, Theorem equation) {
    return equation ? kernel.replace(outer, equation) : nullptr;
  }
  /// `f . inner R g . inner`
  Theorem applied(Theorem equation, Term inner) {
    return equation ? kernel.substitute(equation, inner) : nullptr;
  }
  /// From `g . f R h` to `g . (f . inner) R h . inner`: rewrites the last two factors to run.
  Theorem atHead(Theorem equation, Term inner);
  /// `<left, right>` rewritten on each side; null if neither changes.
  Theorem inPair(Term left, Theorem onLeft, Term right, Theorem onRight);
  Theorem orReflexive(Theorem equation, Term term) {
    return equation ? equation : kernel.reflexive(term);
  }

  /// The strongest form that (eq1) and (state-eq1) give.
  Theorem strengthen(Theorem equation);
  /// `equation` in just this relation, by (eq1), (state-eq1) and (to-weak).
  Theorem as(Relation relation, Theorem equation);

  /// `term ===` something nearer to the core's primitives, for a definition, `throw`, `try`,
  /// `untag`, or a term with an expansion; `~e` for `try-core`.
  Theorem meaningOf(Term term);
  /// `k . [] . tag[*] ~e` a tree of copairs that holds the handlers of the `catch-core` k.
  Theorem dispatch(Term k);
  /// `a . [] === []` for a non-catcher, by the rules of the core alone.
  Theorem passesOn(Term a);
  /// `a === <>` for `a : X -> Unit` that neither throws nor modifies.
  Theorem isDiscard(Term a);
  /// `f === g` from `f ~e g` and `f . [] . tag[E] ~e g . [] . tag[E]` for each E, or for `*`.
  Theorem byExceptions(Theorem onValues, llvm::ArrayRef<Theorem> onEachName);

  /// `true . <>` or `false . <>`.
  Term constant(bool value, Type source) {
    return context.compose(context.truth(value), context.terminal(source));
  }

private:
  llvm::DenseMap<std::pair<Term, unsigned>, Theorem> lemmas;
};

/// Where a step, null or not, leaves `term`.
inline Term resultOf(Theorem step, Term term) { return step ? step->rhs : term; }

} // namespace excc
