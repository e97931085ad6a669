#include "passes/prove/align/Strides.h"

#include "runtime/Value.h"
#include "support/Stack.h"

#include "llvm/ADT/STLExtras.h"

namespace excc {

/// In factors, which is about half as many statements.
constexpr size_t lookahead = 16;
/// To take a leaf on one side and leave it on the other is as bad as taking this many more factors.
constexpr size_t costOfSeparation = 4;

std::vector<Stride> Strides::guess(Type source, const Rests &rests, bool pastBlock) {
  // Of the first so many factors.
  std::array<llvm::SmallVector<Leaves, lookahead + 1>, 2> leaves;
  Stride fewest{};
  for (size_t side : {0, 1}) {
    leaves[side].emplace_back();
    uint64_t size = 0;
    for (Term factor : rests[side].take_front(lookahead)) {
      const bool isBlock = pastBlock && fewest[side] == 0 && factor->unfoldedSize > smallPart;
      if (isBlock)
        fewest[side] = leaves[side].size();
      else if ((size += factor->unfoldedSize) > smallPart)
        break;
      leaves[side].push_back(leaves[side].back() | (isBlock ? Leaves() : summaryOf(factor).leaves));
    }
    if (pastBlock && fewest[side] == 0)
      return {};
  }
  const Leaves shared = leaves[0].back() & leaves[1].back();
  llvm::SmallVector<std::pair<size_t, Stride>, 128> costs;
  for (size_t left = fewest[0]; left < leaves[0].size(); ++left) {
    for (size_t right = fewest[1]; right < leaves[1].size(); ++right) {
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
  llvm::sort(costs);
  std::vector<Stride> strides;
  llvm::append_range(strides, llvm::make_second_range(costs));
  return strides;
}

Window &Strides::lastWindow(const Rests &rests) {
  auto shapeOf = [&](llvm::ArrayRef<Term> rest) {
    return rest.empty() || rest[0]->unfoldedSize > smallPart ? 0 : summaryOf(rest[0]).shape;
  };
  return lastWindows[{shapeOf(rests[0]), shapeOf(rests[1])}];
}

Strides::Summary Strides::summaryOf(Term factor) {
  const auto [entry, isNew] = summaries.try_emplace(factor);
  if (isNew)
    add(factor, entry->second);
  return entry->second;
}

uint32_t Strides::add(Term term, Summary &summary) {
  summary.shape = summary.shape * 31 + static_cast<uint32_t>(term->kind);
  if (term->is(Kind::Reference))
    return withStack([&] { return add(term->definition()->body, summary); });
  uint32_t numeral = term->is(Kind::Number) ? term->id : 0;
  for (Term operand : term->operands())
    numeral = std::max(numeral, add(operand, summary));
  if (term->is(Kind::Number))
    summary.leaves.set(mixHash(term->id, 0) % summary.leaves.size());
  if (endsIn(term, Kind::Operation))
    summary.leaves.set(mixHash(term->outer()->id, numeral) % summary.leaves.size());
  return numeral;
}

} // namespace excc
