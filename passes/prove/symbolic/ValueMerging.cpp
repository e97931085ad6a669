// Joining the values of two branches. Merging part by part keeps what neither branch changed out
// of the conditional, as SSA form does.
#include "passes/prove/symbolic/Values.h"

namespace excc {

Fork Values::fork(Term test) {
  if (!proving)
    return {test, {}};
  return {test, {kernel.guard(test, constant(true)), kernel.guard(test, constant(false))}};
}

Merged Values::merge(const Fork &fork, Term whenTrue, Term whenFalse, bool open) {
  // Bounded, or each early exit of a long program would pay for all that the rest of it changes.
  int fuel = 64;
  return mergeWithin(fork, whenTrue, whenFalse, open, fuel);
}

Merged Values::mergeWhole(const Fork &fork, Term whenTrue, Term whenFalse) {
  if (whenTrue == whenFalse)
    return {whenTrue, {}};
  Term value = context.ifThenElse(fork.test, whenTrue, whenFalse);
  if (!proving)
    return {value, {}};
  return {value,
          {kernel.choose(value, fork.assuming(true)), kernel.choose(value, fork.assuming(false))}};
}

Merged Values::mergeWithin(const Fork &fork, Term whenTrue, Term whenFalse, bool open, int &fuel) {
  if (!whenTrue || !whenFalse)
    return {whenTrue ? whenTrue : whenFalse, {}};
  if (whenTrue != whenFalse && --fuel > 0) {
    auto isOpen = [&](Term sum) { return open || isInjection(sum) || isSplitSum(sum); };
    if (whenTrue->is(Kind::Pair) || whenFalse->is(Kind::Pair))
      return mergeProducts(fork, whenTrue, whenFalse, fuel);
    if (isOpen(whenTrue) && isOpen(whenFalse))
      return mergeSums(fork, whenTrue, whenFalse, fuel);
  }
  return mergeWhole(fork, whenTrue, whenFalse);
}

Merged Values::mergeProducts(const Fork &fork, Term whenTrue, Term whenFalse, int &fuel) {
  const std::array opened{asPair(whenTrue), asPair(whenFalse)};
  const std::array pairs{paired(whenTrue), paired(whenFalse)};
  const Merged left = mergeWithin(fork, pairs[0]->left(), pairs[1]->left(), false, fuel);
  const Merged right = mergeWithin(fork, pairs[0]->right(), pairs[1]->right(), false, fuel);
  Merged merged{context.pair(left.value, right.value), {}};
  for (size_t arm : {0, 1})
    merged.proofs[arm] =
        logic.chain({logic.inPair(left.value, left.proofs[arm], right.value, right.proofs[arm]),
                     logic.flip(opened[arm])});
  return merged;
}

Merged Values::mergeSums(const Fork &fork, Term whenTrue, Term whenFalse, int &fuel) {
  Type sum = whenTrue->target;
  const std::array sums{whenTrue, whenFalse};
  const std::array sides{alternatives(whenTrue), alternatives(whenFalse)};
  const Merged left = mergeWithin(fork, sides[0].left, sides[1].left, false, fuel);
  const Merged right = mergeWithin(fork, sides[0].right, sides[1].right, false, fuel);

  auto testOf = [&](const Alternatives &of) {
    return of.test ? of.test : constant(of.left != nullptr);
  };
  const bool sameTest = testOf(sides[0]) == constant(true) && testOf(sides[1]) == constant(false);
  const Merged test = sameTest ? Merged{fork.test, fork.guards}
                               : mergeWhole(fork, testOf(sides[0]), testOf(sides[1]));
  Term inLeft = left.value ? inject(sum, true, left.value) : nullptr;
  Term inRight = right.value ? inject(sum, false, right.value) : nullptr;
  const bool oneSided = !inLeft || !inRight;
  Merged merged{inLeft ? inLeft : inRight, {}};
  if (!oneSided)
    merged.value = context.ifThenElse(test.value, inLeft, inRight);
  if (!proving)
    return merged;

  for (size_t arm : {0, 1}) {
    auto onSide = [&](bool onLeft, Theorem outcome) {
      Theorem chosen =
          oneSided ? nullptr : kernel.choose(merged.value, logic.chain(test.proofs[arm], outcome));
      return logic.chain(
          {chosen,
           logic.inside((onLeft ? inLeft : inRight)->outer(), (onLeft ? left : right).proofs[arm]),
           logic.flip(asInjection(sums[arm], onLeft, outcome))});
    };
    if (!sides[arm].test) {
      merged.proofs[arm] = onSide(sides[arm].left != nullptr, nullptr);
      continue;
    }
    const Fork inner = this->fork(sides[arm].test);
    Theorem onLeft = onSide(true, inner.assuming(true));
    merged.proofs[arm] = kernel.cases(inner.test, onLeft, onSide(false, inner.assuming(false)));
  }
  return merged;
}

} // namespace excc
