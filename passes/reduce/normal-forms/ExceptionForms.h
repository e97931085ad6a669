// The canonical forms of paths with exceptions, with their derivations.
#pragma once

#include "passes/prove/derived/Logic.h"

namespace excc {

/// What a path gives on an ordinary argument: the value `u`, or `raiser . u`, where the raiser is
/// `throw[E]` or `([] . tag[E])` and u is any pure term.
struct PathEnding {
  Term term;
  /// How a term came to this form; null if it had it already.
  Theorem proof = nullptr;

  bool isThrown() const { return !term->isPure(); }
  Term value() const { return isThrown() ? term->inner() : term; }
  Term raiser() const { return term->outer(); }
  bool inCore() const { return isThrown() && !raiser()->is(Kind::Throw); }
  /// Null for a value.
  const Exception *name() const {
    if (!isThrown())
      return nullptr;
    return (inCore() ? raiser()->inner() : raiser())->exception();
  }
};

/// For terms with an inhabited source and with no state, effectful operation or nested effect. A
/// term of one language is treated by that language's rules alone.
class ExceptionForms {
public:
  explicit ExceptionForms(Logic &logic)
      : logic(logic), context(logic.context), kernel(logic.kernel) {}

  /// `f ~e ending`, and `===` unless f is a catcher.
  PathEnding ofTerm(Term f);
  /// `f . ([] . tag[E]) ~e ending`. Here the source of f may be empty.
  PathEnding onIncoming(Term f, const Exception *name);
  /// `f . before ~e ending`, where `before` is the term of an ending.
  PathEnding ofApplication(Term f, Term before);
  /// The same ending, raised in the core or in the programmers' language.
  PathEnding inLanguage(bool core, PathEnding ending);
  /// `k . ([] . tag[E]) ~e` the handler for E of the `catch-core` k, or else `[] . tag[E]`.
  Theorem catchLaw(Term k, const Exception *name);
  /// `tag === [] . tag`, where `[]` is from Empty to itself.
  Theorem padded(Term tag);

  Term coreRaiser(const Exception *name, Type target) {
    return context.compose(context.initial(target), context.tag(name));
  }

private:
  PathEnding ofPropagator(Term a);
  PathEnding ofComposition(Term a);
  PathEnding ofTry(Term t);
  PathEnding ofTryCore(Term t);
  PathEnding ofTag(Term tag);
  PathEnding applyPropagator(Term a, PathEnding before);
  PathEnding applyCatch(Term k, PathEnding before);
  /// For a propagator, a `catch-core` or an `untag`.
  PathEnding applyFactor(Term f, PathEnding before);
  /// `outer . f`, given the ending of f.
  PathEnding continued(Term outer, PathEnding before);
  PathEnding applyToThrown(Term f, PathEnding before);
  /// What `f . raiser` is, for the raiser of `thrown`.
  Theorem lawOnRaiser(Term f, PathEnding thrown);
  PathEnding then(Theorem first, PathEnding rest) {
    return {rest.term, logic.chain(first, rest.proof)};
  }

  Logic &logic;
  Context &context;
  Kernel &kernel;
  llvm::DenseMap<Term, PathEnding> known;
  llvm::SmallDenseMap<std::pair<Term, Term>, Theorem, 16> laws;
};

} // namespace excc
