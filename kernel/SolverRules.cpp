// The rules in which a solver's proof is replayed: resolution, Farkas' lemma, and the equations
// that define the operators.
#include "kernel/Kernel.h"
#include "kernel/LinearSum.h"

#include "llvm/ADT/DenseSet.h"

namespace excc {

static bool appliesToPair(Term term, Kind function) {
  return term->is(Kind::Compose) && term->outer()->is(function) && term->inner()->is(Kind::Pair);
}

static bool isInjected(Term term) {
  return term->is(Kind::Compose) && (term->outer()->is(Kind::Inl) || term->outer()->is(Kind::Inr));
}

Theorem Kernel::resolve(llvm::ArrayRef<Theorem> clauses, llvm::ArrayRef<Term> pivots) {
  require(clauses.size() == pivots.size() + 1, "each premise but the first must have a pivot");
  Theorem first = clauses.front();
  const std::array outcomes{constant(true, first->lhs->source),
                            constant(false, first->lhs->source)};
  llvm::SmallDenseSet<Term, 32> open;
  open.insert(first->guards().begin(), first->guards().end());
  for (const auto &[clause, pivot] : llvm::zip(clauses.drop_front(), pivots)) {
    require(clause->equation() == first->equation(), "all premises must have one conclusion");
    require(pivot->is(Kind::Pair) && pivot->isPure() &&
                llvm::is_contained(outcomes, pivot->right()) && pivot->left()->target->isBool(),
            "a pivot must give the outcome of a pure test");
    open.erase(context.pair(pivot->left(), outcomes[pivot->right() == outcomes[0] ? 1 : 0]));
    for (Term guard : clause->guards())
      if (guard != pivot)
        open.insert(guard);
  }
  llvm::SmallVector<Term, 16> guards(open.begin(), open.end());
  return conclude(Rule::Resolve, first->equation(), clauses, pivots, keep(guards), clauses.size());
}

Theorem Kernel::linear(llvm::ArrayRef<Theorem> facts, llvm::ArrayRef<Term> multipliers) {
  require(!facts.empty() && facts.size() == multipliers.size(),
          "each premise must have a multiplier");
  Term isTrue = constant(true, facts.front()->lhs->source);
  Term isFalse = constant(false, isTrue->source);
  Lineariser total;
  llvm::SmallVector<Term, 16> guards;
  size_t inequalities = 0;
  size_t disequalities = 0;
  for (const auto &[fact, multiplier] : llvm::zip(facts, multipliers)) {
    require(multiplier->is(Kind::Number) && multiplier->number() > 0,
            "a multiplier must be a positive numeral");
    require(fact->relation == Relation::Strong && fact->lhs->isPure() && fact->rhs->isPure() &&
                fact->lhs->source == isTrue->source,
            "the premises must be strong, pure and of one source");
    llvm::append_range(guards, fact->guards());
    // The fact is that `more - less` is zero, is not zero, or is at least zero.
    Term more = fact->lhs;
    Term less = fact->rhs;
    if (!more->target->is(TypeKind::Nat)) {
      require(appliesToPair(more, Kind::Arithmetic) && (less == isTrue || less == isFalse),
              "a premise must equate numbers, or settle a comparison");
      const Operator op = more->outer()->arithmetic();
      const Operator holding = less == isTrue ? op : opposite(op);
      require(holding != Operator::Equal, "equal numbers must be given as an equation");
      less = more->inner()->right();
      more = more->inner()->left();
      ++(holding == Operator::NotEqual ? disequalities : inequalities);
      if (holding == Operator::Less || holding == Operator::LessOrEqual)
        std::swap(more, less);
      if (holding == Operator::Less || holding == Operator::Greater)
        total.addConstant(-multiplier->number());
    }
    total.add(more, multiplier->number());
    total.add(less, -multiplier->number());
  }
  const LinearSum sum = total.take();
  if (disequalities > 0)
    require(disequalities == 1 && inequalities == 0 && sum.summands.empty() && sum.constant == 0,
            "a disequality must cancel against equations");
  else
    require(sum.constant < 0 &&
                llvm::all_of(sum.summands, [](const auto &part) { return part.coefficient < 0; }),
            "the sum must be negative");
  return conclude(Rule::Linear, {isTrue, isFalse}, facts, multipliers, keep(guards), facts.size());
}

Theorem Kernel::define(Term applied) {
  require(applied->isPure(), "the term must be pure");
  Term yes = constant(true, applied->source);
  Term no = constant(false, applied->source);
  auto gives = [&](Term lhs, Term rhs) { return law(Rule::Define, lhs, rhs, {applied}); };
  auto numeral = [&](int value) { return context.compose(context.number(value), yes->inner()); };
  auto call = [&](Term function, Term u, Term v) {
    return context.compose(function, context.pair(u, v));
  };
  auto binary = [&](Operator op, Term u, Term v) { return call(context.arithmetic(op), u, v); };
  auto equal = [&](Term u, Term v) { return call(context.equality(u->target), u, v); };

  if (endsIn(applied, Kind::Pred))
    return gives(applied, binary(Operator::Subtract, applied->inner(), numeral(1)));
  require(appliesToPair(applied, Kind::Same) || appliesToPair(applied, Kind::Arithmetic),
          "the term has no defining equation");
  Term u = applied->inner()->left();
  Term v = applied->inner()->right();
  if (applied->outer()->is(Kind::Same)) {
    if (u == v)
      return gives(applied, yes);
    if (u->is(Kind::Pair) && v->is(Kind::Pair)) {
      Term onLeft = equal(u->left(), v->left());
      return gives(applied, context.ifThenElse(onLeft, equal(u->right(), v->right()), no));
    }
    require(isInjected(u) && isInjected(v), "the term has no defining equation");
    return gives(applied, u->outer() == v->outer() ? equal(u->inner(), v->inner()) : no);
  }
  // Each part is named before the next is made, so that ids are the same from any compiler.
  switch (applied->outer()->arithmetic()) {
  case Operator::Equal: {
    Term atMost = binary(Operator::LessOrEqual, u, v);
    return gives(applied, context.ifThenElse(atMost, binary(Operator::LessOrEqual, v, u), no));
  }
  case Operator::NotEqual:
    return gives(applied, context.ifThenElse(equal(u, v), no, yes));
  case Operator::Subtract: {
    Term larger = context.ifThenElse(binary(Operator::LessOrEqual, v, u), u, v);
    return gives(binary(Operator::Add, applied, v), larger);
  }
  case Operator::Divide: {
    Term rounded = binary(Operator::Multiply, v, applied);
    return gives(binary(Operator::Add, rounded, binary(Operator::Remainder, u, v)), u);
  }
  case Operator::Remainder: {
    Term positive = binary(Operator::Less, numeral(0), v);
    Term bounded = binary(Operator::Less, applied, v);
    Term vanishes = equal(binary(Operator::Divide, u, v), numeral(0));
    return gives(context.ifThenElse(positive, bounded, vanishes), yes);
  }
  default:
    refuse("the term has no defining equation");
  }
}

} // namespace excc
