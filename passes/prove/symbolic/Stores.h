// Store passing: the state as a symbolic value.
#pragma once

#include "passes/prove/derived/Logic.h"

namespace excc {

/// The facts about the whole state that symbolic execution needs, derived from the rules for one
/// location. `s ; m` below is `snd . <update[*] . s, m>`: store the pure value s, then run m.
///
/// A program that never uses the state has a null s, for which `s ; m` is just m.
class Stores {
public:
  explicit Stores(Logic &logic);

  /// `s ; m`
  Term after(Term s, Term m);
  /// `s ; m === s' ; m'`, from `s === s'` and `m === m'`.
  Theorem rewrite(Term s, Theorem onState, Term m, Theorem onRest);
  /// `a . (s ; m) === s ; a . m`
  Theorem enter(Term a, Term s, Term m);
  /// `<s ; f, g> === s ; <f, g>`
  Theorem floatLeft(Term s, Term f, Term g);
  /// `<u, s ; g> === s ; <u, g>`
  Theorem floatRight(Term u, Term s, Term g);
  /// `s ; m ~s m`, where m does not use the state.
  Theorem forget(Term s, Term m);

  /// `lookup[*] . (s ; <>) === s ; s`
  Theorem lookup(Term s);
  /// `update[*] . (s ; v) === v ; <>`
  Theorem update(Term s, Term v);
  /// `s === s'`, from `s ; u === s' ; u'` with u and u' pure.
  Theorem statesAgree(Theorem equation);

  /// `f R g`, from `f . (s ; v) R g . (s ; v)`, given `fst === v` and `snd === s`.
  Theorem fromAnyState(Theorem equation, Theorem argument, Theorem state);

private:
  /// `(s ; v) . <id, lookup[*] . <>> === id`: to store what was just read changes nothing.
  Theorem roundTrip(Theorem argument, Theorem state);
  Term write(Term s) { return context.compose(updateAll, s); }
  Theorem readBack(Term s);
  Theorem justWrite(Term s);
  Theorem effectOf(Term s, Term u);

  Logic &logic;
  Context &context;
  Kernel &kernel;
  Term lookupAll;
  Term updateAll;
  /// `lookup[*] . update[*] ~s id`
  Theorem axiom;
  /// (refl) for the latest store, which most steps leave as it is.
  Theorem sameWrite = nullptr;
};

} // namespace excc
