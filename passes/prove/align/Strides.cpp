#include "passes/prove/align/Strides.h"

#include "runtime/Value.h"

#include "llvm/ADT/STLExtras.h"

namespace excc {

/// In factors, which is about half as many statements.
constexpr size_t lookahead = 16;
/// Each wrong guess costs an attempt at a proof.
constexpr size_t mostGuesses = 6;
/// To take a leaf on one side and leave it on the other is as bad as taking this many more factors.
constexpr size_t costOfSeparation = 4;

llvm::SmallVector<Stride, 8>
Strides::guess(Type source, const std::array<llvm::ArrayRef<Term>, 2> &rests, uint32_t mostSize) {
  // Of the first so many factors.
  std::array<llvm::SmallVector<Leaves, lookahead + 1>, 2> leaves;
  for (size_t side : {0, 1}) {
    leaves[side].emplace_back();
    uint64_t size = 0;
    for (Term factor : rests[side].take_front(lookahead))
      if ((size += factor->unfoldedSize) <= mostSize)
        leaves[side].push_back(leaves[side].back() | summaryOf(factor).leaves);
  }
  const Leaves shared = leaves[0].back() & leaves[1].back();
  llvm::SmallVector<std::pair<size_t, Stride>, 128> costs;
  for (size_t left = 0; left < leaves[0].size(); ++left) {
    for (size_t right = 0; right < leaves[1].size(); ++right) {
      Term one = left == 0 ? nullptr : rests[0][left - 1];
      Term other = right == 0 ? nullptr : rests[1][right - 1];
      // Where both end by dropping a statement's result, the stride before that does as well.
      if ((one == other && (!one || one->is(Kind::First))) ||
          (one ? one->target : source) != (other ? other->target : source))
        continue;
      const size_t separated = ((leaves[0][left] ^ leaves[1][right]) & shared).count();
      costs.push_back({costOfSeparation * separated + std::max(left, right), {left, right}});
    }
  }
  auto *kept = costs.begin() + std::min(mostGuesses, costs.size());
  std::partial_sort(costs.begin(), kept, costs.end());
  return llvm::SmallVector<Stride, 8>(
      llvm::make_second_range(llvm::make_range(costs.begin(), kept)));
}

std::optional<Stride> Strides::pastBlocks(const std::array<llvm::ArrayRef<Term>, 2> &rests,
                                          uint32_t size) {
  Stride stride{};
  for (size_t side : {0, 1}) {
    const llvm::ArrayRef<Term> near = rests[side].take_front(lookahead);
    stride[side] =
        near.take_until([&](Term factor) { return factor->unfoldedSize > size; }).size() + 1;
    if (stride[side] > near.size())
      return std::nullopt;
  }
  return stride;
}

Strides::Summary Strides::summaryOf(Term factor) {
  const auto [entry, isNew] = summaries.try_emplace(factor);
  if (isNew)
    add(factor, entry->second);
  return entry->second;
}

uint64_t Strides::add(Term term, Summary &summary) {
  summary.shape = summary.shape * 31 + static_cast<uint64_t>(term->kind);
  if (term->is(Kind::Reference))
    return add(term->definition()->body, summary);
  uint64_t numerals = term->is(Kind::Number) ? term->id : 0;
  for (Term operand : term->operands())
    numerals = std::max(numerals, add(operand, summary));
  Term last = term->is(Kind::Compose) ? term->outer() : term;
  if (last->is(Kind::Number) ||
      (last->is(Kind::Operation) && (term != last || term->source->is(TypeKind::Unit))))
    summary.leaves.set(mixHash(last->id, numerals) % summary.leaves.size());
  return numerals;
}

} // namespace excc
