// The tuple of a cut point, taken apart. A slot is a leaf of it: what is neither a pair nor a known
// side of a sum. A variable of either program is a slot, or several.
#pragma once

#include "passes/prove/align/Entailment.h"

#include "llvm/ADT/DenseSet.h"

namespace excc {

/// The values in the slots of each side.
class SlotValues {
public:
  explicit SlotValues(Term tuple);

  std::vector<Term> inOrder;

  bool contains(Term value) const { return sides.count(value) != 0; }
  /// Whether both sides hold it.
  bool isShared(Term value) const { return sides.lookup(value) == 3; }

private:
  llvm::SmallDenseMap<Term, unsigned, 16> sides;
};

/// `tuple`, with each conditional and each sum in a slot resolved where the guards decide it.
/// Unless it `beginsRound`, a conditional that the slots can express stays, since it may hold for
/// other arrivals too.
Term simplified(Entailment &entailment, Guards guards, Term tuple, bool beginsRound);

/// A test that a slot of just one side depends on, where a cut point would forget how; or null.
Term testWorthForking(Values &values, Term tuple, bool beginsRound);

/// Whether a flag or a tag is one constant in `pattern` and another in `tuple`. Those that are the
/// same on both sides count only with `evenShared`.
bool flagsDiffer(Term pattern, Term tuple, bool evenShared);

} // namespace excc
