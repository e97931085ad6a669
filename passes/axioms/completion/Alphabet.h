// Paths as words. A word lists its letters in the order in which they run.
#pragma once

#include "ir/Term.h"

#include "llvm/ADT/DenseMap.h"

#include <vector>

namespace excc {

/// A factor of a path: any term but a composition or `id`.
using Letter = uint32_t;
using Word = std::vector<Letter>;

/// The factors of `path` without its identities. Throws LimitExceeded past limits::termSize.
std::vector<Term> lettersOf(Term path);

/// Numbers letters, and orders words.
class Alphabet {
public:
  /// Least are `<>`, numerals and other constants; operations follow in order of declaration.
  explicit Alphabet(llvm::ArrayRef<Term> letters);
  /// An alphabet that spell() may extend while `base` is shared.
  static Alphabet extending(const Alphabet &base) { return Alphabet(&base); }

  uint32_t size() const { return first + terms.size(); }
  Term term(Letter letter) const {
    return letter < first ? base->term(letter) : terms[letter - first];
  }
  bool contains(Term letter) const {
    return numbers.count(letter) != 0 || (base && base->contains(letter));
  }
  /// Both add the letters that are new.
  Letter number(Term letter);
  Word spell(llvm::ArrayRef<Term> factors);
  std::vector<Term> factors(llvm::ArrayRef<Letter> word) const;

  /// Shortlex on the words as they are written. Where `<>` is a letter, the word with fewer
  /// letters that are not constant comes first, so that `f` rewrites to `c . <>`.
  bool less(llvm::ArrayRef<Letter> one, llvm::ArrayRef<Letter> other) const;

private:
  explicit Alphabet(const Alphabet *base) : base(base), first(base->size()) {}

  const Alphabet *base = nullptr;
  Letter first = 0;
  /// The letters below this one are not counted at first.
  Letter firstCounted = 0;
  std::vector<Term> terms;
  llvm::DenseMap<Term, Letter> numbers;
};

} // namespace excc
