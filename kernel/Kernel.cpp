// How theorems are stored, the leaves, and equational logic.
#include "kernel/Kernel.h"

#include "kernel/Expansion.h"

namespace excc {

static bool olderFirst(Term one, Term other) { return one->id < other->id; }

static bool isExact(Rule rule, const Equation &equation, llvm::ArrayRef<Theorem> premises) {
  if (!holdsLoop(equation))
    return true;
  return rule != Rule::Axiom && rule != Rule::Assume && rule != Rule::Bisimulation &&
         llvm::all_of(premises, [](Theorem premise) { return premise->exact; });
}

Derivation::Derivation(Rule rule, const Equation &equation, llvm::ArrayRef<Term> guards,
                       llvm::ArrayRef<Theorem> premises, llvm::ArrayRef<Term> arguments,
                       uint32_t index)
    : lhs(equation.lhs), rhs(equation.rhs), relation(equation.relation), rule(rule),
      hypothetical(rule == Rule::Assume ||
                   llvm::any_of(premises, [](Theorem premise) { return premise->hypothetical; })),
      trusting(rule == Rule::Trust ||
               llvm::any_of(premises, [](Theorem premise) { return premise->trusting; })),
      axiomatic(rule == Rule::Axiom ||
                llvm::any_of(premises, [](Theorem premise) { return premise->axiomatic; })),
      exact(isExact(rule, equation, premises)), index(index), guardData(guards.data()),
      guardCount(guards.size()), premiseCount(premises.size()), argumentCount(arguments.size()) {
  auto *afterPremises = llvm::copy(premises, reinterpret_cast<Theorem *>(this + 1));
  llvm::copy(arguments, reinterpret_cast<Term *>(afterPremises));
}

Derivation::Derivation(Theorem theorem, llvm::ArrayRef<Term> guards)
    : lhs(theorem->lhs), rhs(theorem->rhs), relation(theorem->relation), rule(theorem->rule),
      hypothetical(theorem->hypothetical), trusting(theorem->trusting),
      axiomatic(theorem->axiomatic), exact(theorem->exact), index(theorem->index),
      guardData(guards.data()), guardCount(guards.size()), premiseCount(0), argumentCount(0) {}

Theorem Kernel::keepStatement(Theorem theorem) {
  llvm::SmallVector<Term, 8> guards(theorem->guards().begin(), theorem->guards().end());
  return new (arena.Allocate<Derivation>()) Derivation(theorem, keep(guards));
}

void Kernel::refuse(const char *statement) { throw Refusal(statement); }

Theorem Kernel::conclude(Rule rule, const Equation &equation, llvm::ArrayRef<Theorem> premises,
                         llvm::ArrayRef<Term> arguments, llvm::ArrayRef<Term> guards,
                         uint32_t index) {
  require(equation.lhs->source == equation.rhs->source &&
              equation.lhs->target == equation.rhs->target,
          "the two sides must have one type");
  ++stepCount;
  const size_t bytes = sizeof(Derivation) + (premises.size() + arguments.size()) * sizeof(void *);
  return new (arena.Allocate(bytes, alignof(Derivation)))
      Derivation(rule, equation, guards, premises, arguments, index);
}

Theorem Kernel::law(Rule rule, Term lhs, Term rhs, llvm::ArrayRef<Term> arguments) {
  return conclude(rule, {lhs, rhs, Relation::Strong}, {}, arguments);
}

llvm::ArrayRef<Term> Kernel::keep(llvm::SmallVectorImpl<Term> &guards) {
  if (!llvm::is_sorted(guards, olderFirst))
    llvm::sort(guards, olderFirst);
  guards.erase(std::unique(guards.begin(), guards.end()), guards.end());
  return guards.empty() ? llvm::ArrayRef<Term>() : llvm::ArrayRef<Term>(guards).copy(arena);
}

llvm::ArrayRef<Term> Kernel::mergeGuards(Theorem one, Term notOfOne, Theorem other,
                                         Term notOfOther) {
  if (!notOfOne && other->guards().empty())
    return one->guards();
  if (!notOfOther && one->guards().empty())
    return other->guards();
  llvm::SmallVector<Term, 16> guards;
  std::remove_copy(one->guards().begin(), one->guards().end(), std::back_inserter(guards),
                   notOfOne);
  const size_t middle = guards.size();
  std::remove_copy(other->guards().begin(), other->guards().end(), std::back_inserter(guards),
                   notOfOther);
  std::inplace_merge(guards.begin(), guards.begin() + middle, guards.end(), olderFirst);
  return keep(guards);
}

Term Kernel::constant(bool value, Type source) {
  return context.compose(context.truth(value), context.terminal(source));
}

void Kernel::requirePlain(Theorem premise, Relation relation) {
  require(premise->guards().empty(), "the premise must have no guards");
  require(premise->relation == relation, "the premise has the wrong kind of equation");
}

Equation Kernel::withoutInner(Theorem premise, Term h) {
  for (Term side : {premise->lhs, premise->rhs})
    require(side->is(Kind::Compose) && side->inner() == h, "the premise has the wrong shape");
  return {premise->lhs->outer(), premise->rhs->outer(), premise->relation};
}

Equation Kernel::withoutOuter(Theorem premise, Term h) {
  for (Term side : {premise->lhs, premise->rhs})
    require(side->is(Kind::Compose) && side->outer() == h, "the premise has the wrong shape");
  return {premise->lhs->inner(), premise->rhs->inner(), premise->relation};
}

Theorem Kernel::axiom(uint32_t index) {
  require(index < axioms.size(), "there is no such axiom");
  return conclude(Rule::Axiom, axioms[index].equation, {}, {}, {}, index);
}

Theorem Kernel::assume(const Equation &equation) {
  return conclude(Rule::Assume, equation, {}, {equation.lhs, equation.rhs}, {},
                  static_cast<uint32_t>(equation.relation));
}

Theorem Kernel::reflexive(Term f) { return law(Rule::Reflexive, f, f, {f}); }

Theorem Kernel::symmetric(Theorem equation) {
  return conclude(Rule::Symmetric, {equation->rhs, equation->lhs, equation->relation}, {equation},
                  {}, equation->guards());
}

Theorem Kernel::transitive(Theorem first, Theorem second) {
  require(first->rhs == second->lhs, "the premises must meet in one term");
  require(first->relation == second->relation, "the premises must be of one kind");
  return conclude(Rule::Transitive, {first->lhs, second->rhs, first->relation}, {first, second}, {},
                  mergeGuards(first, nullptr, second, nullptr));
}

Theorem Kernel::substitute(Theorem equation, Term h) {
  require(coversIncoming(equation->relation) || !h->usesExceptions(),
          "a term that uses exceptions cannot be substituted in a weak equation");
  require(equation->guards().empty() || h->isPure(), "guards allow only a pure substitution");
  llvm::SmallVector<Term, 4> guards;
  for (Term guard : equation->guards())
    guards.push_back(
        context.pair(context.compose(guard->left(), h), context.compose(guard->right(), h)));
  return conclude(
      Rule::Substitute,
      {context.compose(equation->lhs, h), context.compose(equation->rhs, h), equation->relation},
      {equation}, {h}, keep(guards));
}

Theorem Kernel::replace(Term h, Theorem equation) {
  require(coversFinalState(equation->relation) || !h->usesState(),
          "a term that uses the state cannot follow a weak equation");
  return conclude(
      Rule::Replace,
      {context.compose(h, equation->lhs), context.compose(h, equation->rhs), equation->relation},
      {equation}, {h}, equation->guards());
}

Theorem Kernel::associate(Term h, Term g, Term f) {
  return law(Rule::Associate, context.compose(context.compose(h, g), f), context.compose(h, g, f),
             {h, g, f});
}

Theorem Kernel::idAfter(Term f) {
  return law(Rule::IdAfter, context.compose(context.id(f->target), f), f, {f});
}

Theorem Kernel::idBefore(Term f) {
  return law(Rule::IdBefore, context.compose(f, context.id(f->source)), f, {f});
}

Theorem Kernel::initial(Term u) {
  require(u->isPure(), "the term must be pure");
  return law(Rule::Initial, u, context.initial(u->target), {u});
}

Theorem Kernel::unit(Term u) {
  require(u->isPure(), "the term must be pure");
  return law(Rule::Unit, u, context.terminal(u->source), {u});
}

Theorem Kernel::weaken(Theorem equation, Relation weaker) {
  require(implies(equation->relation, weaker), "the new kind of equation must be weaker");
  return conclude(Rule::Weaken, {equation->lhs, equation->rhs, weaker}, {equation}, {},
                  equation->guards(), static_cast<uint32_t>(weaker));
}

Theorem Kernel::unfold(Term reference) {
  require(reference->is(Kind::Reference), "the term must name a definition");
  return law(Rule::Unfold, reference, reference->definition()->body, {reference});
}

Theorem Kernel::expand(Term f) {
  Term meaning = expansion(context, f);
  require(meaning != nullptr, "the term has no expansion");
  return law(Rule::Expand, f, meaning, {f});
}

} // namespace excc
