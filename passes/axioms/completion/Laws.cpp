#include "passes/axioms/completion/Laws.h"

#include "llvm/ADT/SetVector.h"

#include <set>

namespace excc {
namespace {

/// Numerals up to the greatest that occurs are linked by `succ`, but no further than this.
constexpr unsigned linkedNumerals = 256;

class LetterSet {
public:
  void addPath(Term path) {
    llvm::SmallVector<Term, 32> pending{path};
    while (!pending.empty()) {
      Term next = pending.pop_back_val();
      if (!next->is(Kind::Compose)) {
        if (!next->is(Kind::Id) && next->isPure())
          pure.insert(next);
      } else if (compositions.insert(next).second) {
        pending.append({next->outer(), next->inner()});
      }
    }
  }

  llvm::SetVector<Term> pure;

private:
  llvm::DenseSet<Term> compositions;
};

std::set<Natural> numeralsAround(llvm::ArrayRef<Term> letters) {
  std::set<Natural> numerals{0};
  for (Term letter : letters)
    if (letter->is(Kind::Number))
      numerals.insert(letter->number());
  const Natural greatest = *numerals.rbegin();
  for (unsigned small = 1; small <= linkedNumerals && small <= greatest + 1; ++small)
    numerals.insert(small);
  return numerals;
}

} // namespace

std::vector<Theorem> withBuiltInLaws(Logic &logic, llvm::ArrayRef<Theorem> equations,
                                     llvm::ArrayRef<Term> alsoOver) {
  Context &context = logic.context;
  LetterSet letters;
  for (Theorem equation : equations) {
    letters.addPath(equation->lhs);
    letters.addPath(equation->rhs);
  }
  const bool discards =
      llvm::any_of(letters.pure, [](Term letter) { return letter->target->is(TypeKind::Unit); });
  llvm::SmallVector<Term, 2> counters;
  for (Term counter : {context.succ(), context.pred()})
    if (letters.pure.contains(counter))
      counters.push_back(counter);
  if (discards || !counters.empty())
    for (Term path : alsoOver)
      letters.addPath(path);

  std::vector<Theorem> result = equations.vec();
  for (const Natural &value : numeralsAround(letters.pure.getArrayRef()))
    for (Term counter : counters) {
      result.push_back(logic.kernel.compute(context.compose(counter, context.number(value))));
      letters.addPath(result.back()->lhs);
      letters.addPath(result.back()->rhs);
    }
  if (discards) {
    result.push_back(logic.kernel.unit(context.id(context.unitType())));
    for (Term letter : letters.pure)
      result.push_back(
          logic.kernel.unit(context.compose(context.terminal(letter->target), letter)));
  }
  return result;
}

} // namespace excc
