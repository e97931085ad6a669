// The rules for products, sums and case analysis. Context keeps catchers out of pairs and copairs.
#include "kernel/Kernel.h"

namespace excc {

static bool isQuiet(Term term) {
  return !term->usesExceptions() && !term->isModifier() && !term->loops;
}

static bool startsWith(Term term, Kind outer) {
  return term->is(Kind::Compose) && term->outer()->is(outer);
}

Term Kernel::sequenced(Term a, Term f) {
  Term pair = context.pair(a, f);
  return context.compose(context.second(pair->target), pair);
}

Theorem Kernel::pairBoth(Theorem left, Theorem right) {
  require(left->relation == Relation::Strong && right->relation == Relation::Strong,
          "the premises must be strong");
  return conclude(Rule::PairBoth,
                  {context.pair(left->lhs, right->lhs), context.pair(left->rhs, right->rhs)},
                  {left, right}, {}, mergeGuards(left, nullptr, right, nullptr));
}

Theorem Kernel::pairSubstitute(Term pair, Term u) {
  require(pair->is(Kind::Pair) && u->isPure(), "a pure term must come before a pair");
  return law(Rule::PairSubstitute, context.compose(pair, u),
             context.pair(context.compose(pair->left(), u), context.compose(pair->right(), u)),
             {pair, u});
}

Theorem Kernel::pairEta(Type product) {
  Term id = context.id(product);
  Term left = context.first(product);
  return law(Rule::PairEta, context.pair(left, context.second(product)), id, {id});
}

Theorem Kernel::first(Term pair) {
  require(pair->is(Kind::Pair) && isQuiet(pair->right()), "the part dropped must be quiet");
  return law(Rule::First, context.compose(context.first(pair->target), pair), pair->left(), {pair});
}

Theorem Kernel::second(Term pair) {
  require(pair->is(Kind::Pair) && isQuiet(pair->left()), "the part dropped must be quiet");
  return law(Rule::Second, sequenced(pair->left(), pair->right()), pair->right(), {pair});
}

Theorem Kernel::secondWeak(Term pair) {
  require(pair->is(Kind::Pair) && !pair->left()->usesExceptions() && !pair->right()->usesState(),
          "the part dropped must not throw, and the other must not use the state");
  require(!pair->left()->loops, "the part dropped must not loop");
  return conclude(Rule::SecondWeak,
                  {sequenced(pair->left(), pair->right()), pair->right(), Relation::OnResults}, {},
                  {pair});
}

Theorem Kernel::sequence(Term b, Term a, Term f) {
  Term lhs = context.compose(b, sequenced(a, f));
  return law(Rule::Sequence, lhs, sequenced(a, context.compose(b, f)), {b, a, f});
}

Theorem Kernel::floatLeft(Term a, Term f, Term g) {
  Term lhs = context.pair(sequenced(a, f), g);
  return law(Rule::FloatLeft, lhs, sequenced(a, context.pair(f, g)), {a, f, g});
}

Theorem Kernel::floatRight(Term u, Term a, Term g) {
  require(u->isPure(), "an effect may only pass a pure term");
  Term lhs = context.pair(u, sequenced(a, g));
  return law(Rule::FloatRight, lhs, sequenced(a, context.pair(u, g)), {u, a, g});
}

Theorem Kernel::abortLeft(Term pair) {
  require(pair->is(Kind::Pair) && startsWith(pair->left(), Kind::Initial),
          "the left part must never return");
  return law(Rule::AbortLeft, pair,
             context.compose(context.initial(pair->target), pair->left()->inner()), {pair});
}

Theorem Kernel::abortRight(Term pair) {
  require(pair->is(Kind::Pair) && pair->left()->isPure() &&
              startsWith(pair->right(), Kind::Initial),
          "the left part must be pure, and the right must never return");
  return law(Rule::AbortRight, pair,
             context.compose(context.initial(pair->target), pair->right()->inner()), {pair});
}

Theorem Kernel::copairLeft(Term copair) {
  require(copair->is(Kind::Copair), "the term must be a copair");
  return law(Rule::CopairLeft, context.compose(copair, context.inl(copair->source)), copair->left(),
             {copair});
}

Theorem Kernel::copairRight(Term copair) {
  require(copair->is(Kind::Copair), "the term must be a copair");
  return law(Rule::CopairRight, context.compose(copair, context.inr(copair->source)),
             copair->right(), {copair});
}

Theorem Kernel::sumCases(Theorem onLeft, Theorem onRight) {
  requirePlain(onLeft, onRight->relation);
  requirePlain(onRight, onLeft->relation);
  require(onLeft->lhs->is(Kind::Compose), "the premise has the wrong shape");
  Type sum = onLeft->lhs->inner()->target;
  const Equation goal = withoutInner(onLeft, context.inl(sum));
  require(withoutInner(onRight, context.inr(sum)) == goal,
          "the premises must be about the same terms");
  return conclude(Rule::SumCases, goal, {onLeft, onRight}, {});
}

Theorem Kernel::distribute(Term pair) {
  require(pair->is(Kind::Pair) &&
              (startsWith(pair->right(), Kind::Inl) || startsWith(pair->right(), Kind::Inr)),
          "the right part must end in an injection");
  Term dist = context.dist(pair->target);
  Term injection =
      startsWith(pair->right(), Kind::Inl) ? context.inl(dist->target) : context.inr(dist->target);
  Term lhs = context.compose(dist, pair);
  return law(Rule::Distribute, lhs,
             context.compose(injection, context.pair(pair->left(), pair->right()->inner())),
             {pair});
}

Theorem Kernel::guard(Term u, Term v) {
  require(u->isPure() && v->isPure(), "a guard must be pure");
  llvm::SmallVector<Term, 1> guards{context.pair(u, v)};
  return conclude(Rule::Guard, {u, v}, {}, {u, v}, keep(guards));
}

Theorem Kernel::cut(Theorem lemma, Theorem user) {
  require(lemma->relation == Relation::Strong, "the lemma must be strong");
  Term guard = context.pair(lemma->lhs, lemma->rhs);
  require(llvm::is_contained(user->guards(), guard), "the lemma must be a guard of its user");
  return conclude(Rule::Cut, user->equation(), {lemma, user}, {},
                  mergeGuards(lemma, nullptr, user, guard));
}

Theorem Kernel::cases(Term u, Theorem whenTrue, Theorem whenFalse) {
  require(whenTrue->equation() == whenFalse->equation(), "both cases must have one conclusion");
  require(u->isPure() && u->target->isBool() && u->source == whenTrue->lhs->source,
          "the test must be a pure Bool of the same source");
  Term isTrue = context.pair(u, constant(true, u->source));
  Term isFalse = context.pair(u, constant(false, u->source));
  return conclude(Rule::Cases, whenTrue->equation(), {whenTrue, whenFalse}, {u},
                  mergeGuards(whenTrue, isTrue, whenFalse, isFalse));
}

Theorem Kernel::choose(Term conditional, Theorem condition) {
  require(conditional->is(Kind::If) && condition->lhs == conditional->condition() &&
              condition->relation == Relation::Strong,
          "the premise must be about the condition");
  const bool holds = condition->rhs == constant(true, conditional->source);
  require(holds || condition->rhs == constant(false, conditional->source),
          "the premise must settle the condition");
  return conclude(Rule::If,
                  {conditional, holds ? conditional->whenTrue() : conditional->whenFalse()},
                  {condition}, {conditional}, condition->guards());
}

Theorem Kernel::absurd(Theorem contradiction, Term f, Term g) {
  require(contradiction->equation() ==
              Equation{constant(true, f->source), constant(false, f->source)},
          "the premise must be true === false, of the same source");
  return conclude(Rule::Absurd, {f, g, Relation::OnValues}, {contradiction}, {f, g},
                  contradiction->guards());
}

} // namespace excc
