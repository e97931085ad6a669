// The canonical forms of paths with state, with their derivations. Dually to an exception, which is
// followed from the argument on, a result is traced back to where it came from.
#pragma once

#include "passes/prove/derived/Logic.h"

namespace excc {

/// What a path returns: `u` of its argument, or `u . reader`, where the reader is
/// `(lookup[x] . <>)` and u is any pure term.
struct ValueOrigin {
  Term term;
  /// How a term came to this form; null if it had it already.
  Theorem proof = nullptr;

  bool isRead() const { return !term->isPure(); }
  Term function() const { return isRead() ? term->outer() : term; }
  Term reader() const { return term->inner(); }
  /// Null for the argument.
  const Location *location() const { return isRead() ? reader()->outer()->location() : nullptr; }
};

/// For terms with no exception, effectful operation or nested effect.
class StateForms {
public:
  explicit StateForms(Logic &logic) : logic(logic), context(logic.context), kernel(logic.kernel) {}

  /// `f ~s origin`
  ValueOrigin ofTerm(Term f);
  /// `(lookup[x] . <>) . f ~s origin`
  ValueOrigin ofContent(const Location *name, Term f);
  /// `lookup === lookup . <>`, where `<>` is from Unit to itself.
  Theorem padded(Term lookup);

  Term reader(const Location *name, Type source) {
    return context.compose(context.lookup(name), context.terminal(source));
  }

private:
  /// `later.term . f ~s origin`, continuing `done`.
  ValueOrigin trace(Theorem done, ValueOrigin later, Term f);
  /// The same for a single factor, or for one that cannot matter.
  Theorem traceFactor(ValueOrigin later, Term f);
  Theorem deriveFactor(ValueOrigin later, Term f);
  /// `reader . f ~s …`
  Theorem readAfter(Term reader, Term f);

  Logic &logic;
  Context &context;
  Kernel &kernel;
  /// Steps about the composition of two terms, or about one.
  llvm::DenseMap<std::pair<Term, Term>, Theorem> known;
};

} // namespace excc
