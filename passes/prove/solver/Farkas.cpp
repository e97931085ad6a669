// Lemmas by Farkas' lemma, cut into short ones by Fourier-Motzkin elimination.
#include "passes/prove/solver/Farkas.h"

namespace excc::smt {

static void forbidConflict(Encoding &encoding, Simplex::Conflict conflict) {
  const llvm::SmallVector<Literal, 8> literals(llvm::make_first_range(conflict));
  encoding.forbid(literals, [&encoding, conflict = std::move(conflict)] {
    Combination facts;
    for (const auto &[literal, coefficient] : conflict)
      facts.push_back({encoding.assume(literal), coefficient});
    return byFarkas(encoding.values, std::move(facts));
  });
}

/// Eliminates the newest unknown that links two bounds like `x <= y` and `y <= z`. There are
/// exponentially many chains of such bounds, but few triangles.
static bool shorten(Encoding &encoding, Simplex::Conflict &conflict) {
  // Enough for `x <= y + z`. A wider sum seldom comes back in another conflict.
  constexpr size_t widest = 3;
  llvm::SmallDenseMap<Term, size_t, 16> firstUses;
  std::tuple<uint32_t, size_t, size_t> link{};
  for (size_t place = 0; place < conflict.size(); ++place) {
    const auto &summands = encoding.atom(conflict[place].first).comparison->form->summands;
    if (summands.size() > widest || conflict[place].second != 1)
      continue;
    for (const auto &[unknown, coefficient] : summands)
      if (const auto [use, isNew] = firstUses.try_emplace(unknown, place); !isNew)
        link = std::max(link, {unknown->id, use->second, place});
  }
  const auto [id, one, other] = link;
  if (id == 0)
    return false;
  // Each bound is `sum + constant <= 0`.
  Lineariser total;
  for (Literal literal : {conflict[one].first, conflict[other].first}) {
    const auto &[form, bound] = *encoding.atom(literal).comparison;
    for (const auto &[unknown, coefficient] : form->summands)
      total.add(unknown, literal > 0 ? coefficient : -coefficient);
    total.addConstant(literal > 0 ? Integer(-bound) : bound + 1);
  }
  const LinearSum sum = total.take();
  if (sum.summands.size() > widest ||
      llvm::any_of(sum.summands, [](const auto &part) { return abs(part.coefficient) != 1; }))
    return false;
  const Literal implied = encoding.atMostZero(sum);
  if (std::abs(implied) == Encoding::truth)
    return false;
  forbidConflict(encoding, {conflict[one], conflict[other], {-implied, 1}});
  conflict[one].first = implied;
  conflict.erase(conflict.begin() + static_cast<ptrdiff_t>(other));
  return true;
}

std::vector<Literal> learnConflict(Encoding &encoding, Simplex::Conflict conflict) {
  // The kernel knows that an unknown is at least zero.
  llvm::erase_if(conflict, [](const auto &bound) { return bound.first == 0; });
  std::vector<Literal> blamed;
  llvm::append_range(blamed, llvm::make_first_range(conflict));
  for (bool isLong = true; isLong;)
    isLong = conflict.size() > 3 && shorten(encoding, conflict);
  forbidConflict(encoding, std::move(conflict));
  return blamed;
}

} // namespace excc::smt
