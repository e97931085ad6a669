#include "passes/axioms/theory/PathCategory.h"

#include "ir/Context.h"

namespace excc {

constexpr uint64_t costOfProduct = 30;

PathCategory::PathCategory(const Completion &completion, llvm::ArrayRef<Term> letters)
    : alphabet(Alphabet::extending(completion.alphabet())), forms(completion, alphabet) {
  for (Term letter : letters) {
    lettersFrom[letter->source].push_back(alphabet.number(letter));
    lettersFrom.insert({letter->target, {}});
  }
  // A longer path meets some state of the index twice at one type, and can be pumped.
  longestIfFinite = completion.index().size() + lettersFrom.size();
  for (const auto &[type, from] : lettersFrom)
    identities[type] = list({forms.addGenerator(type), type, 0, 0, 0});
}

PathCategory::Arrow PathCategory::list(Entry entry) {
  const auto [place, isNew] = byForm.try_emplace(entry.form, arrows.size());
  if (isNew) {
    byType[{entry.source, forms.type(entry.form)}].push_back(place->second);
    arrows.push_back(std::move(entry));
  }
  return place->second;
}

bool PathCategory::grow(Budget &budget) {
  if (nextToGrow == arrows.size())
    return false;
  const Arrow from = nextToGrow;
  const Word &letters = lettersFrom[forms.type(arrows[from].form)];
  budget.spend(costOfProduct * (1 + letters.size()));
  for (uint32_t turn = 0; turn < letters.size(); ++turn) {
    const Arrow product = list({forms.act(arrows[from].form, letters[turn]), arrows[from].source,
                                from, turn, arrows[from].length + 1});
    arrows[from].followed.push_back(product);
  }
  ++nextToGrow;
  return true;
}

bool PathCategory::hasParallelArrows(Budget &budget) {
  while (size() == typeCount() && grow(budget)) {
  }
  return size() > typeCount();
}

bool PathCategory::growAll(size_t limit, Budget &budget) {
  while (grow(budget))
    if (size() > limit || arrows.back().length > longestIfFinite)
      return false;
  multiplyOnTheRight(budget);
  findInvertible();
  return true;
}

/// `(b . p) . a` is `b . (p . a)`, and p is listed earlier.
void PathCategory::multiplyOnTheRight(Budget &budget) {
  for (Arrow identity = 0; identity < identityCount(); ++identity)
    for (Arrow letter : followed(identity))
      arrows[identities[forms.type(arrows[letter].form)]].preceded.push_back(letter);
  for (Entry &arrow : llvm::drop_begin(arrows, identityCount())) {
    budget.spend(4 * preceded(arrow.parent).size());
    for (Arrow shorter : preceded(arrow.parent))
      arrow.preceded.push_back(followed(shorter)[arrow.turn]);
  }
}

/// A letter that has an inverse on each side has one on both.
void PathCategory::findInvertible() {
  auto letterAfter = [&](Arrow arrow, size_t turn) {
    return followed(identities[forms.type(arrows[arrow].form)])[turn];
  };
  std::vector<bool> undoes(size());
  std::vector<bool> isUndone(size());
  for (Arrow arrow = 0; arrow < size(); ++arrow) {
    for (size_t turn = 0; turn < followed(arrow).size(); ++turn)
      if (followed(arrow)[turn] < identityCount())
        undoes[letterAfter(arrow, turn)] = true;
    for (size_t turn = 0; turn < preceded(arrow).size(); ++turn)
      if (preceded(arrow)[turn] < identityCount())
        isUndone[preceded(identities[arrows[arrow].source])[turn]] = true;
  }
  for (Arrow arrow = 0; arrow < size(); ++arrow) {
    Entry &entry = arrows[arrow];
    const Arrow last = arrow < identityCount() ? arrow : letterAfter(entry.parent, entry.turn);
    entry.invertible =
        arrow < identityCount() || (isInvertible(entry.parent) && undoes[last] && isUndone[last]);
  }
}

Term PathCategory::path(Context &context, Arrow arrow) const {
  return context.path(arrows[arrow].source, alphabet.factors(forms.word(arrows[arrow].form)));
}

} // namespace excc
