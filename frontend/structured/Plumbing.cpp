#include "frontend/structured/Plumbing.h"

#include "support/Stack.h"

namespace excc::structured {
namespace {

/// The factor that runs last, and what runs before it, if anything.
std::pair<Term, Term> splitLast(Term term) {
  if (term->is(Kind::Compose))
    return {term->outer(), term->inner()};
  return {term, nullptr};
}

} // namespace

Term Plumbing::after(Term outer, Term inner) {
  if (inner->is(Kind::Id) && !outer->is(Kind::Terminal))
    return outer;
  if (!outer->is(Kind::Compose))
    return afterFactor(outer, inner);
  // Taking long compositions apart again at each level of nesting would be quadratic.
  constexpr size_t maxFactors = 16;
  llvm::SmallVector<Term, maxFactors> factors;
  for (; outer->is(Kind::Compose) && factors.size() < maxFactors; outer = outer->inner())
    factors.push_back(outer->outer());
  inner = afterFactor(outer, inner);
  for (Term factor : llvm::reverse(factors))
    inner = afterFactor(factor, inner);
  return inner;
}

Term Plumbing::afterFactor(Term factor, Term inner) {
  const bool isTerminal = factor->is(Kind::Terminal);
  while (isTerminal && !inner->is(Kind::Id) && isInert(splitLast(inner).first)) {
    Term earlier = splitLast(inner).second;
    inner = earlier ? earlier : context.id(inner->source);
    factor = context.terminal(inner->target);
  }
  if (factor->is(Kind::Id) || (isTerminal && factor->source == factor->target))
    return inner;
  if (inner->is(Kind::Id))
    return factor;
  Term last = splitLast(inner).first;
  Term earlier = splitLast(inner).second;
  if (last->is(Kind::Pair) && isTerminal && isInert(last->left()))
    return withStack([&] { return drop(earlier ? after(last->right(), earlier) : last->right()); });
  if (last->is(Kind::Pair) && (factor->is(Kind::First) || factor->is(Kind::Second))) {
    const bool isFirst = factor->is(Kind::First);
    Term kept = isFirst ? last->left() : last->right();
    if (isInert(isFirst ? last->right() : last->left()))
      return earlier ? withStack([&] { return after(kept, earlier); }) : kept;
  }
  return context.compose(factor, inner);
}

Term Plumbing::pair(Term left, Term right) {
  auto [first, whole] = splitLast(left);
  auto [second, again] = splitLast(right);
  if (first->is(Kind::First) && second->is(Kind::Second) && whole == again &&
      (!whole || isInert(whole)))
    return whole ? whole : context.id(left->source);
  return context.pair(left, right);
}

Term Plumbing::copair(Term left, Term right) {
  if (left->is(Kind::Inl) && right->is(Kind::Inr))
    return context.id(left->target);
  return context.copair(left, right);
}

Term Plumbing::keepFirst(Term left, Term right) {
  if (isInert(right))
    return left;
  Term both = context.pair(left, right);
  return context.compose(context.first(both->target), both);
}

Term Plumbing::distribute(Term kept, Term test) {
  Term both = pair(kept, test);
  return after(context.dist(both->target), both);
}

Term Plumbing::onFirst(Term term, Type other) {
  return after(term, context.first(context.product(term->source, other)));
}

Term Plumbing::onSecond(Type other, Term term) {
  return after(term, context.second(context.product(other, term->source)));
}

Term stripLocations(Context &context, Term term) {
  llvm::DenseMap<Term, Term> stripped;
  auto strip = [&](auto &self, Term next) -> Term {
    while (next->is(Kind::At))
      next = next->body();
    if (isInert(next) || !(next->is(Kind::Compose) || next->isForm()))
      return next;
    if (Term known = stripped.lookup(next))
      return known;
    Term result = withStack([&] {
      if (next->is(Kind::Compose)) {
        Term outer = self(self, next->outer());
        return context.compose(outer, self(self, next->inner()));
      }
      llvm::SmallVector<Term, 3> operands = next->operands();
      for (Term &operand : operands)
        operand = self(self, operand);
      return context.withOperands(next, operands);
    });
    return stripped[next] = result;
  };
  return strip(strip, term);
}

} // namespace excc::structured
