// Matches two compositions, from their last factors to their first.
#include "passes/prove/solver/Matcher.h"

#include "llvm/Support/SaveAndRestore.h"

namespace excc {
namespace {

bool endsInGroup(Term path) { return endsIn(path, Kind::Reference) || endsIn(path, Kind::Compose); }

/// `path`, then what is left of it without its last factor, its last two, and so on for a while.
llvm::SmallVector<Term, 16> tailsOf(Term path) {
  constexpr size_t longestStretch = 16;
  llvm::SmallVector<Term, 16> tails{path};
  while (tails.size() < longestStretch && tails.back()->is(Kind::Compose))
    tails.push_back(tails.back()->inner());
  return tails;
}

/// A pure factor is most often one that moves variables about, and says little.
bool lookAlike(Term one, Term other) {
  return one == other || (one->is(Kind::Compose) && other->is(Kind::Compose) &&
                          one->outer() == other->outer() && !one->outer()->isPure());
}

} // namespace

Theorem Matcher::byFactors(Term one, Term other) {
  constexpr uint32_t longPath = 64;
  const llvm::SaveAndRestore<bool> along(isInLongPath,
                                         isInLongPath || sizeOf(one, other) >= longPath);
  // One side may end in a group of factors where the other ends in the last of them. That is
  // likely if the group is much the longer.
  auto endsInLongerGroup = [](Term path, Term plain) {
    return endsInGroup(path) && path->outer()->unfoldedSize / 2 >= plain->outer()->unfoldedSize;
  };
  if (endsInLongerGroup(one, other) || endsInLongerGroup(other, one))
    if (Theorem proof = withLastGroupOpened(one, other))
      return proof;
  if (Theorem proof = byLastFactors(one, other))
    return proof;
  if (Theorem proof = mismatchDepth == depth ? withLastGroupOpened(one, other) : nullptr)
    return proof;
  // A rewrite may rest on what follows it, as that of a dead store does.
  constexpr unsigned mostFollowing = 4;
  return isInLongPath && mismatchDepth <= depth + mostFollowing ? byStretch(one, other) : nullptr;
}

Theorem Matcher::byLastFactors(Term one, Term other) {
  const bool wasInLongPath = std::exchange(isInLongPath, false);
  Theorem last = match(one->outer(), other->outer());
  isInLongPath = wasInLongPath;
  if (last)
    return withTails(last, one->inner(), other->inner());
  mismatchDepth = depth;
  return nullptr;
}

/// Where just one of the two ends in a group.
Theorem Matcher::withLastGroupOpened(Term one, Term other) {
  if (endsInGroup(one) == endsInGroup(other))
    return nullptr;
  auto opened = [&](Term path) -> Theorem {
    Term last = path->outer();
    if (last->is(Kind::Reference))
      return logic.applied(kernel.unfold(last), path->inner());
    return last->is(Kind::Compose) ? kernel.associate(last->outer(), last->inner(), path->inner())
                                   : nullptr;
  };
  const llvm::SaveAndRestore<unsigned> here(mismatchDepth);
  Theorem left = opened(one);
  return through(left, one, opened(other), other);
}

/// Where a rewrite has changed the last few factors, and the paths are alike again before them.
Theorem Matcher::byStretch(Term one, Term other) {
  constexpr unsigned mostTries = 3;
  const auto left = tailsOf(one);
  const auto right = tailsOf(other);
  unsigned tries = 0;
  for (size_t together = 1; together < left.size() + right.size() - 1; ++together) {
    for (size_t onLeft = 0; onLeft <= together && tries < mostTries; ++onLeft) {
      const size_t onRight = together - onLeft;
      if (onLeft >= left.size() || onRight >= right.size() ||
          !lookAlike(left[onLeft], right[onRight]) || hasFailed(left[onLeft], right[onRight]))
        continue;
      ++tries;
      Theorem leftCut = cut(one, onLeft);
      Theorem rightCut = cut(other, onRight);
      Theorem heads =
          decidePart(resultOf(leftCut, one)->outer(), resultOf(rightCut, other)->outer());
      if (!heads)
        continue;
      Theorem whole = withTails(heads, left[onLeft], right[onRight]);
      return whole ? logic.chain({leftCut, whole, logic.flip(rightCut)}) : nullptr;
    }
  }
  const bool areShort = !left.back()->is(Kind::Compose) && !right.back()->is(Kind::Compose);
  return areShort ? decidePart(one, other) : nullptr;
}

/// `f . one === g . other`, given `f === g`.
Theorem Matcher::withTails(Theorem heads, Term one, Term other) {
  Theorem tails = match(one, other);
  return tails ? logic.chain({logic.inside(heads->lhs, tails), logic.applied(heads, other)})
               : nullptr;
}

/// `path === (its last count factors) . the rest`; null if it is that already.
Theorem Matcher::cut(Term path, size_t count) {
  if (count == 0)
    return logic.flip(kernel.idAfter(path));
  Theorem steps = nullptr;
  for (; count > 1; --count, path = steps->rhs) {
    Term rest = path->inner();
    steps = logic.chain(steps,
                        logic.flip(kernel.associate(path->outer(), rest->outer(), rest->inner())));
  }
  return steps;
}

bool Matcher::hasFailed(Term one, Term other) const {
  const auto known = matched.find({one, other});
  return known != matched.end() && !known->second;
}

} // namespace excc
