#pragma once

#include "ir/Context.h"

namespace excc::structured {

/// Whether `term` only moves data and computes with numbers, so that no trace would show it.
inline bool isInert(Term term) { return term->isPure() && !term->has(HasUnknown | HasReference); }

/// Builds terms as Context does, but leaves out the plumbing that does nothing. It never drops an
/// effect, a loop, an operation or a definition.
class Plumbing {
public:
  explicit Plumbing(Context &context) : context(context) {}

  Context &context;

  /// `outer . inner`, as one flat composition.
  Term after(Term outer, Term inner);
  template <class... Rest> Term after(Term first, Term second, Term third, Rest... rest) {
    return after(first, after(second, third, rest...));
  }
  Term pair(Term left, Term right);
  Term copair(Term left, Term right);

  /// `<> . term`
  Term drop(Term term) { return after(context.terminal(term->target), term); }
  /// `fst . <left, right>`: runs both, and gives the first one's value.
  Term keepFirst(Term left, Term right);
  /// `dist . <kept, test>`
  Term distribute(Term kept, Term test);
  /// `term . fst` and `term . snd`, where the other part has type `other`.
  Term onFirst(Term term, Type other);
  Term onSecond(Type other, Term term);

private:
  Term afterFactor(Term factor, Term inner);
};

/// `term` without its Kind::At nodes.
Term stripLocations(Context &context, Term term);

} // namespace excc::structured
