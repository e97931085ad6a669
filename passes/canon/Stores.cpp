#include "passes/canon/Stores.h"

#include "passes/canon/Simplifier.h"

#include "llvm/ADT/DenseSet.h"

namespace excc::canon {
namespace {

bool isAccess(Term factor, Kind kind) { return factor->is(kind) && !factor->location()->isWhole(); }

/// The index of the update that ends `update[x] . v . lookup[x]` for a pure v, if that starts at
/// `start`; else zero.
size_t endOfInPlaceChange(llvm::ArrayRef<Term> factors, size_t start) {
  size_t end = start + 1;
  while (end < factors.size() && factors[end]->isPure())
    ++end;
  const bool found = end < factors.size() && factors[end]->is(Kind::Update) &&
                     factors[end]->location() == factors[start]->location();
  return found ? end : 0;
}

/// Moves each `x = v(x)` up into the update of x before it, if nothing between them looks at x.
void hoistInPlaceChanges(llvm::SmallVectorImpl<Term> &factors) {
  llvm::DenseMap<const Location *, size_t> unreadStores;
  llvm::DenseMap<size_t, llvm::SmallVector<Term, 4>> insertions;
  for (size_t i = 0; i < factors.size(); ++i) {
    Term factor = factors[i];
    if (isAccess(factor, Kind::Update)) {
      unreadStores[factor->location()] = i;
    } else if (isAccess(factor, Kind::Lookup)) {
      auto store = unreadStores.find(factor->location());
      const size_t end = store == unreadStores.end() ? 0 : endOfInPlaceChange(factors, i);
      if (end == 0) {
        unreadStores.erase(factor->location());
        continue;
      }
      insertions[store->second].append(&factors[i + 1], &factors[end]);
      std::fill(&factors[i], &factors[end] + 1, nullptr);
      i = end;
    } else if (!factor->isPure()) {
      unreadStores.clear();
    }
  }
  llvm::SmallVector<Term, 32> result;
  for (size_t i = 0; i < factors.size(); ++i) {
    if (auto inserted = insertions.find(i); inserted != insertions.end())
      result.append(inserted->second);
    if (factors[i])
      result.push_back(factors[i]);
  }
  factors = std::move(result);
}

/// Drops each update that is overwritten unseen, with the work that only it needed.
void dropDeadStores(Context &context, llvm::SmallVectorImpl<Term> &factors) {
  llvm::DenseSet<const Location *> overwritten;
  for (size_t i = factors.size(); i-- > 0;) {
    Term factor = factors[i];
    if (isAccess(factor, Kind::Lookup)) {
      overwritten.erase(factor->location());
    } else if (!isAccess(factor, Kind::Update)) {
      if (!factor->isPure())
        overwritten.clear();
    } else if (!overwritten.insert(factor->location()).second) {
      for (; i > 0 && isSilent(factors[i - 1]); --i)
        factors[i] = nullptr;
      factors[i] = context.terminal(factors[i]->source);
    }
  }
  llvm::erase_if(factors, [](Term factor) { return !factor; });
}

} // namespace

void mergeStores(Context &context, llvm::SmallVectorImpl<Term> &factors) {
  if (llvm::count_if(factors, [](Term factor) { return factor->is(Kind::Update); }) < 2)
    return;
  hoistInPlaceChanges(factors);
  dropDeadStores(context, factors);
}

} // namespace excc::canon
