#pragma once

#include "ir/Context.h"
#include "kernel/Theorem.h"

#include <stdexcept>

namespace excc {

/// A rule was applied outside its side conditions.
struct Refusal : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// The deduction rules: all that must be trusted. A rule throws Refusal when a side condition
/// fails, and IllFormed when a term of its conclusion would be ill-typed.
///
/// Below, `~e` is weak for exceptions only (OnValues) and `~s` for state only (OnResults).
/// u and v are pure; a and b are not catchers; `a ; f` is `snd . <a, f>`; a chain of compositions
/// groups to the right; `true` and `false` stand for `true . <>` and `false . <>`. A premise may
/// have guards only where the rule says so, and the conclusion then inherits them.
class Kernel {
public:
  /// Theorems live as long as the kernel. Its premises must come from kernels of the same axioms,
  /// over this context or an ancestor of it.
  Kernel(Context &context, llvm::ArrayRef<Statement> axioms) : context(context), axioms(axioms) {}

  uint64_t steps() const { return stepCount; }
  /// Not a rule: a copy of `theorem` without its derivation, so that the kernel which made it can
  /// be freed. Its terms must be of this kernel's context. No certificate can be made of it.
  Theorem keepStatement(Theorem theorem);

  // Leaves, which a theorem is always reported with.
  Theorem axiom(uint32_t index);
  Theorem assume(const Equation &equation);
  /// On the solver's word, no numbers meet these guards:  guards ⊢ true === false.
  /// Each guard is `<comparison, true>` or `<comparison, false>`, over a product of Nat.
  Theorem trust(llvm::ArrayRef<Term> guards);

  // Equational logic. Guards are allowed.
  /// (refl)  f === f
  Theorem reflexive(Term f);
  /// (sym)  f R g  ⊢  g R f
  Theorem symmetric(Theorem equation);
  /// (trans)  f R g,  g R h  ⊢  f R h
  Theorem transitive(Theorem first, Theorem second);
  /// (subs)  f R g  ⊢  f . h R g . h.  If R is weak for exceptions, h must not use them.
  /// With guards h must be pure, and `<u, v>` becomes `<u . h, v . h>`.
  Theorem substitute(Theorem equation, Term h);
  /// (repl)  f R g  ⊢  h . f R h . g.  If R is weak for state, h must not use it.
  Theorem replace(Term h, Theorem equation);
  /// (assoc)  (h . g) . f === h . g . f
  Theorem associate(Term h, Term g, Term f);
  /// (id-after)  id . f === f
  Theorem idAfter(Term f);
  /// (id-before)  f . id === f
  Theorem idBefore(Term f);
  /// (initial)  u === [],  for u : Empty -> Y
  Theorem initial(Term u);
  /// (unit)  u === <>,  for u : X -> Unit
  Theorem unit(Term u);
  /// (to-weak)  f R g  ⊢  f R' g,  where R implies R'
  Theorem weaken(Theorem equation, Relation weaker);
  /// (unfold)  d === the body of d
  Theorem unfold(Term reference);
  /// (compute)  `succ . 3`, `pred . 3` and `(+) . <3, 4>`, for any operator, equal their values.
  Theorem compute(Term closed);

  // The programmers' language. T is a `try`; here u may use the state.
  /// (initial1)  a === [],  for a : Empty -> Y
  Theorem initial1(Term a);
  /// (propagate)  a . throw[E] === throw[E]
  Theorem propagate(Term a, const Exception *name);
  /// (recover)  throw[E] . u === throw[E] . v  ⊢  u === v,  for pure u and v
  Theorem recover(Theorem equation);
  /// (try)  a === b  ⊢  T === T with the body b,  where a is the body of T
  Theorem tryBody(Term t, Theorem equation);
  /// (try0)  try (u) catch … === u
  Theorem try0(Term t);
  /// (try1)  try (throw[E] . u) … catch[E] (b) … === b . u
  Theorem try1(Term t);
  /// (try2)  try (throw[E] . u) catch … === throw[E] . u,  with no clause for E
  Theorem try2(Term t);
  /// (lower)  throw[E] === [] . tag[E];  try (a) catch … === try-core(a, catch-core(…))
  Theorem lower(Term throwOrTry);

  // The core language. k is a `catch-core`.
  /// (empty~)  f ~e g,  where their source is empty
  Theorem emptyWeak(Term f, Term g);
  /// (ax)  untag[E] . tag[E] ~e id
  Theorem untagTag(const Exception *name);
  /// (ax-other)  untag[F] . tag[E] ~e [] . tag[E],  for two distinct names
  Theorem untagOther(const Exception *caught, const Exception *thrown);
  /// (eq1)  a R b  ⊢  the same, strong for exceptions.  Guards are allowed.
  Theorem exceptionEq1(Theorem equation);
  /// (eq2)  f ~e g,  f . [] === g . []  ⊢  f === g
  Theorem exceptionEq2(Theorem onValues, Theorem onExceptions);
  /// (eq3)  f . tag[E] ~e g . tag[E]  ⊢  f === g,  for each E in order, Foreign too, or for `*`
  Theorem exceptionEq3(llvm::ArrayRef<Theorem> onEachName);
  /// (CATCH~)  k ~e id
  Theorem catchValue(Term k);
  /// (CATCH)  catch-core[E](b) . [] === b . untag[E]
  Theorem catchException(Term k);
  /// (CATCH-name)  k . [] . tag[E] ~e k's handler for E, or else [] . tag[E]
  Theorem catchName(Term k, const Exception *name);
  /// (TRY)  try-core(a, f) ~e f . a
  Theorem tryCore(Term t);

  // State.
  /// (unit~)  f ~s <>,  for f : X -> Unit that neither uses exceptions nor loops
  Theorem unitWeak(Term f);
  /// (state-ax)  lookup[x] . update[x] ~s id
  Theorem lookupUpdate(const Location *name);
  /// (state-ax-other)  lookup[y] . update[x] ~s lookup[y] . <>,  for two distinct locations
  Theorem lookupOther(const Location *read, const Location *written);
  /// (state-eq1)  f R g  ⊢  the same, strong for state,  if neither modifies.  Guards are allowed.
  Theorem stateEq1(Theorem equation);
  /// (state-eq2)  f ~s g,  <> . f === <> . g  ⊢  f === g
  Theorem stateEq2(Theorem onResults, Theorem onState);
  /// (state-eq3)  lookup[x] . f ~s lookup[x] . g  ⊢  f === g,  for each x in order, the outside
  /// world too, or for `*`; f and g must neither use exceptions nor loop
  Theorem stateEq3(llvm::ArrayRef<Theorem> onEachLocation);

  // Products. A term is quiet if it neither throws, modifies nor loops.
  /// (pair)  a === a',  b === b'  ⊢  <a, b> === <a', b'>.  Guards are allowed.
  Theorem pairBoth(Theorem left, Theorem right);
  /// (pair-subs)  <a, b> . u === <a . u, b . u>
  Theorem pairSubstitute(Term pair, Term u);
  /// (pair-eta)  <fst, snd> === id
  Theorem pairEta(Type product);
  /// (fst)  fst . <a, b> === a,  for quiet b
  Theorem first(Term pair);
  /// (snd)  snd . <a, b> === b,  for quiet a
  Theorem second(Term pair);
  /// (snd~)  snd . <a, b> ~s b,  if a neither throws nor loops, and b does not use the state
  Theorem secondWeak(Term pair);
  /// (seq)  b . (a ; f) === a ; b . f
  Theorem sequence(Term b, Term a, Term f);
  /// (float-left)  <a ; f, g> === a ; <f, g>
  Theorem floatLeft(Term a, Term f, Term g);
  /// (float-right)  <u, a ; g> === a ; <u, g>
  Theorem floatRight(Term u, Term a, Term g);
  /// (abort-left)  <[] . a, b> === [] . a
  Theorem abortLeft(Term pair);
  /// (abort-right)  <u, [] . a> === [] . a
  Theorem abortRight(Term pair);

  // Sums.
  /// (inl)  [a | b] . inl === a
  Theorem copairLeft(Term copair);
  /// (inr)  [a | b] . inr === b
  Theorem copairRight(Term copair);
  /// (sum)  f . inl R g . inl,  f . inr R g . inr  ⊢  f R g
  Theorem sumCases(Theorem onLeft, Theorem onRight);
  /// (dist)  dist . <a, inl . b> === inl . <a, b>,  and the same for inr
  Theorem distribute(Term pair);

  // Case analysis. Guards are allowed.
  /// (guard)  u === v,  under the guard <u, v>
  Theorem guard(Term u, Term v);
  /// (cut)  u === v,  e under the guard <u, v>  ⊢  e without it
  Theorem cut(Theorem lemma, Theorem user);
  /// (cases)  e under the guard <u, true>,  e under <u, false>  ⊢  e without them
  Theorem cases(Term u, Theorem whenTrue, Theorem whenFalse);
  /// (if)  c === true  ⊢  if c then u else v === u,  and v for false
  Theorem choose(Term conditional, Theorem condition);
  /// (absurd)  true === false  ⊢  f ~e g,  all four of one source
  Theorem absurd(Theorem contradiction, Term f, Term g);
  /// (equal)  (==) . <u, v> === true  ⊢  u === v,  at any type
  Theorem equalNumbers(Theorem comparison);

  // For a solver's proofs. Guards are allowed.
  /// (resolve)  A chain of (cases) in one step. Each premise after the first has a pivot, <c, true>
  /// or <c, false>, which it loses as a guard, while the chain so far loses the opposite one.
  Theorem resolve(llvm::ArrayRef<Theorem> clauses, llvm::ArrayRef<Term> pivots);
  /// (linear)  Equations and settled comparisons of numbers  ⊢  true === false,  if their sum, with
  /// a positive numeral as the multiplier of each, says that a negative number is at least zero, or
  /// that zero is not zero. `u === v` counts as `u - v = 0`, and `u < v` as `v - u - 1 >= 0`.
  Theorem linear(llvm::ArrayRef<Theorem> facts, llvm::ArrayRef<Term> multipliers);
  /// (define)  The equation that defines `pred . u`; `-`, `/`, `%`, `==` or `!=` on <u, v>; or Same
  /// on two pairs, two injections or one term twice. docs/kernel.md lists them.
  Theorem define(Term applied);

  /// (expand)  f === what Expansion.h gives for it: how a name acts within `*`, and how an
  /// effectful operation follows its model.
  Theorem expand(Term f);
  /// (instance)  f R g  ⊢  the same, with a term in the place of each of some operations.
  /// `substitution` lists each operation, then its term, which has its type and its effects at
  /// most. The premise rests on no axiom or assumption, and names no definition or model.
  Theorem instance(Theorem schema, llvm::ArrayRef<Term> substitution);

  // Iteration.
  /// (loop)  a === b  ⊢  loop(a) === loop(b)
  Theorem loopBody(Theorem equation);
  /// (bisim)  l R r under the guard <c, true>,  for the first of some cut points (l, r, c), if each
  /// is closed by that equation or leads both sides to the same next one, and neither side can go
  /// round a cycle of them without going round a loop. R is `~e` or `~`. See Bisimulation.h.
  Theorem bisimulation(llvm::ArrayRef<Theorem> premises, llvm::ArrayRef<Term> cutPoints);

private:
  Theorem conclude(Rule rule, const Equation &equation, llvm::ArrayRef<Theorem> premises,
                   llvm::ArrayRef<Term> arguments, llvm::ArrayRef<Term> guards = {},
                   uint32_t index = 0);
  /// A strong equation with no premises.
  Theorem law(Rule rule, Term lhs, Term rhs, llvm::ArrayRef<Term> arguments);
  llvm::ArrayRef<Term> keep(llvm::SmallVectorImpl<Term> &guards);
  /// All guards of both, but for the one named beside each.
  llvm::ArrayRef<Term> mergeGuards(Theorem one, Term notOfOne, Theorem other, Term notOfOther);
  Term constant(bool value, Type source);
  Term sequenced(Term a, Term f);

  static void require(bool sideCondition, const char *statement) {
    if (!sideCondition)
      refuse(statement);
  }
  [[noreturn]] static void refuse(const char *statement);
  /// No guards, and exactly this relation.
  static void requirePlain(Theorem premise, Relation relation);
  /// From `f . h R g . h` to `f R g`, and from `h . f R h . g` to the same.
  static Equation withoutInner(Theorem premise, Term h);
  static Equation withoutOuter(Theorem premise, Term h);

  Context &context;
  llvm::ArrayRef<Statement> axioms;
  Arena arena;
  uint64_t stepCount = 0;
};

} // namespace excc
