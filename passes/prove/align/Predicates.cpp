#include "passes/prove/align/Predicates.h"

#include "ir/Subterms.h"

namespace excc {

/// Whether `test` is short, and says nothing of the calls that are made after the cut point.
static bool suitsInvariant(Term test) {
  bool suits = test->size <= longestRememberedTest;
  forEachSubterm(test, [&](Term part) { return suits = suits && !changesWorld(part); });
  return suits;
}

/// The tests that two values have the same numbers in like places.
static std::vector<Term> equalNumbers(Values &values, std::pair<Term, Term> difference) {
  std::vector<Term> tests;
  llvm::SetVector<std::pair<Term, Term>> places;
  places.insert(difference);
  for (size_t next = 0; next < places.size(); ++next) {
    const auto [one, other] = places[next];
    if (one == other)
      continue;
    if (one->target->is(TypeKind::Nat)) {
      Term test = values.observe(Observer::IsLeft, values.equality(one, other));
      if (suitsInvariant(test)) {
        tests.push_back(test);
        continue;
      }
    }
    if (one->is(Kind::Pair) && other->is(Kind::Pair)) {
      places.insert({one->left(), other->left()});
      places.insert({one->right(), other->right()});
    } else if (one->is(Kind::Compose) && other->is(Kind::Compose) &&
               one->outer() == other->outer()) {
      places.insert({one->inner(), other->inner()});
    }
  }
  return tests;
}

void Predicates::learn(const CutPoint &point, const Path &path, Entailment &entailment) {
  Values &values = entailment.values;
  Term yes = values.constant(true);
  llvm::SetVector<Term> &learned = candidates[point.position()];
  std::vector<Term> wanted = equalNumbers(values, path.difference);
  for (Term test : wanted)
    learned.insert(entailment.guard(test, true));
  // Weaker, and so more often true: the numbers are equal on this path, or no run takes it.
  if (wanted.empty())
    wanted.push_back(values.constant(false));
  for (Term test : wanted) {
    for (Term guard : llvm::reverse(Guards(path.guards).drop_front(point.invariant.guards.size())))
      if (suitsInvariant(guard->left()))
        test = guard->right() == yes ? values.logic.context.ifThenElse(guard->left(), test, yes)
                                     : values.logic.context.ifThenElse(guard->left(), yes, test);
    if (!isInjection(test))
      learned.insert(entailment.guard(test, true));
  }
}

} // namespace excc
