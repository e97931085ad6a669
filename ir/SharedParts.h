#pragma once

#include "ir/Term.h"
#include "support/Stack.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/STLExtras.h"

namespace excc {

/// Finds the large parts of a formula that are used twice. Unless those get a name, its text could
/// be exponential.
class SharedParts {
public:
  using PartsOf = llvm::function_ref<llvm::SmallVector<Term, 3>(Term)>;

  /// `large` counts operators and operands, written out.
  explicit SharedParts(unsigned large) : large(large) {}

  /// Counts a use of `term`, and gives its size up to `large`.
  unsigned add(Term term, PartsOf partsOf) {
    if (uses[term].count++ == 0) {
      unsigned size = 1;
      for (Term part : partsOf(term))
        size += withStack([&] { return add(part, partsOf); });
      uses[term].size = std::min(size, large);
    }
    return uses[term].size;
  }

  bool needsName(Term term) const {
    const Use use = uses.lookup(term);
    return use.count > 1 && use.size == large;
  }

private:
  struct Use {
    unsigned count = 0;
    unsigned size = 0;
  };

  unsigned large;
  llvm::DenseMap<Term, Use> uses;
};

} // namespace excc
