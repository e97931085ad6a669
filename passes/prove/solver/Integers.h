#pragma once

#include "passes/prove/solver/CandidateModel.h"
#include "passes/prove/solver/Hermite.h"
#include "passes/prove/solver/Simplex.h"

#include "llvm/ADT/MapVector.h"

namespace excc::smt {

enum class Feasibility : uint8_t { Feasible, Infeasible, Undecided };

/// Linear integer arithmetic, by branch and bound over the simplex method. Each branch has an atom,
/// so only the leaves need lemmas, which Farkas' lemma proves. The tableau is kept from one cube to
/// the next, since they differ little.
class Integers {
public:
  /// Branch and bound need not end.
  struct Strategy {
    /// A cut sees divisibility. An unknown is better where only small numbers are possible.
    enum : uint8_t { Cuts, Unknowns } branchesOn;
    unsigned splits;
  };

  explicit Integers(Encoding &encoding)
      : encoding(encoding), simplex(encoding.values.logic.budget) {}

  /// Finds natural numbers within `bounds`, or adds the lemmas that show there are none. Where it
  /// can, it takes them from `numbering`.
  Feasibility solve(llvm::ArrayRef<Literal> bounds, Strategy strategy, Numbering &numbering,
                    Solution &solution);

private:
  unsigned variableFor(Term unknown);
  unsigned variableFor(const LinearSum &form);
  std::optional<Simplex::Bound> &boundFor(Literal literal);
  void impose(Literal literal);
  void restart(llvm::ArrayRef<Literal> bounds, Numbering &numbering);
  std::vector<IntegerVector> rowsByWidth();
  Literal chooseSplit(const Strategy &strategy);
  Feasibility search(Strategy &strategy, std::vector<Literal> &blamed);

  Encoding &encoding;
  Simplex simplex;
  // The variables of the simplex, for each unknown so far, for those of this cube, and for sums.
  llvm::DenseMap<Term, unsigned> columns;
  llvm::MapVector<Term, unsigned> unknowns;
  llvm::MapVector<const LinearSum *, unsigned> slacks;
};

} // namespace excc::smt
