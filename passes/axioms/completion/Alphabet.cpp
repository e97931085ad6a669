#include "passes/axioms/completion/Alphabet.h"

#include "support/Error.h"
#include "support/Limits.h"

#include "llvm/ADT/STLExtras.h"

namespace excc {
namespace {

enum class Rank : uint8_t { Discard, Numeral, Truth, Constant, BuiltIn, Operation, Compound };

Rank rankOf(Term letter) {
  if (letter->is(Kind::Terminal))
    return Rank::Discard;
  if (letter->is(Kind::Number))
    return Rank::Numeral;
  if (letter->size > 1)
    return Rank::Compound;
  if (letter->isPure() && letter->source->is(TypeKind::Unit))
    return letter->is(Kind::Inl) || letter->is(Kind::Inr) ? Rank::Truth : Rank::Constant;
  return letter->is(Kind::Operation) ? Rank::Operation : Rank::BuiltIn;
}

bool comesFirst(Term one, Term other) {
  if (one->is(Kind::Number) && other->is(Kind::Number))
    return one->number() < other->number();
  auto key = [](Term letter) {
    const Operation *operation = letter->is(Kind::Operation) ? letter->operation() : nullptr;
    return std::tuple(rankOf(letter), letter->size, letter->kind, operation ? operation->id : 0,
                      letter->id);
  };
  return key(one) < key(other);
}

} // namespace

std::vector<Term> lettersOf(Term path) {
  std::vector<Term> letters;
  llvm::SmallVector<Term, 32> pending{path};
  for (uint32_t count = 0; !pending.empty(); ++count) {
    if (count == limits::termSize)
      throw LimitExceeded("a path grows past the limit of " + std::to_string(limits::termSize) +
                          " factors");
    Term next = pending.pop_back_val();
    for (; next->is(Kind::Compose); next = next->inner())
      pending.push_back(next->outer());
    if (!next->is(Kind::Id))
      letters.push_back(next);
  }
  return letters;
}

Alphabet::Alphabet(llvm::ArrayRef<Term> letters) {
  spell(letters);
  llvm::sort(terms, comesFirst);
  for (Letter letter = 0; letter < terms.size(); ++letter)
    numbers[terms[letter]] = letter;
  if (!terms.empty() && terms.front()->is(Kind::Terminal))
    firstCounted =
        llvm::count_if(terms, [](Term letter) { return rankOf(letter) <= Rank::Constant; });
}

Letter Alphabet::number(Term letter) {
  for (const Alphabet *older = base; older; older = older->base)
    if (auto known = older->numbers.find(letter); known != older->numbers.end())
      return known->second;
  auto [place, isNew] = numbers.try_emplace(letter, size());
  if (isNew)
    terms.push_back(letter);
  return place->second;
}

Word Alphabet::spell(llvm::ArrayRef<Term> factors) {
  Word word;
  word.reserve(factors.size());
  for (Term factor : factors)
    if (!factor->is(Kind::Id))
      word.push_back(number(factor));
  return word;
}

std::vector<Term> Alphabet::factors(llvm::ArrayRef<Letter> word) const {
  std::vector<Term> result;
  result.reserve(word.size());
  for (Letter letter : word)
    result.push_back(term(letter));
  return result;
}

bool Alphabet::less(llvm::ArrayRef<Letter> one, llvm::ArrayRef<Letter> other) const {
  auto weight = [&](llvm::ArrayRef<Letter> word) {
    return std::pair(llvm::count_if(word, [&](Letter letter) { return letter >= firstCounted; }),
                     word.size());
  };
  if (weight(one) != weight(other))
    return weight(one) < weight(other);
  return std::lexicographical_compare(one.rbegin(), one.rend(), other.rbegin(), other.rend());
}

} // namespace excc
