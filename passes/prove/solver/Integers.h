// Branch and bound over the simplex method, for linear integer arithmetic.
#pragma once

#include "passes/prove/solver/CandidateModel.h"
#include "passes/prove/solver/Hermite.h"
#include "passes/prove/solver/Simplex.h"

#include "llvm/ADT/MapVector.h"

namespace excc::smt {

enum class Feasibility : uint8_t { Feasible, Infeasible, Undecided };

/// Each branch has an atom, so only the leaves need lemmas, which Farkas' lemma proves. The tableau
/// is kept from one cube to the next, since they differ little.
class Integers {
public:
  /// What to branch on.
  enum class Strategy : uint8_t {
    /// A few cuts, which see divisibility.
    Cuts,
    /// Single unknowns, for about as long as it would take to reduce a basis. Where there is much
    /// room, that finds a point.
    Unknowns,
    /// A reduced basis (Lenstra, 1983), until it is decided.
    Lattice,
  };

  explicit Integers(Encoding &encoding)
      : encoding(encoding), simplex(encoding.values.logic.budget) {}

  /// Finds natural numbers within `bounds`, or adds the lemmas that show there are none. Where it
  /// can, it takes them from `numbering`.
  Feasibility solve(llvm::ArrayRef<Literal> bounds, Strategy strategy, Numbering &numbering,
                    Solution &solution);
  /// Whether the last bounds leave each unknown of `number` only a few values.
  bool confines(Term number);

private:
  unsigned variableFor(Term unknown);
  unsigned variableFor(const LinearSum &form);
  std::optional<Simplex::Bound> &boundFor(Literal literal);
  void impose(Literal literal);
  void restart(llvm::ArrayRef<Literal> bounds, Numbering &numbering);
  void forEachRow(llvm::function_ref<void(unsigned index, IntegerVector row)> visit);
  std::vector<IntegerVector> rowsByWidth();
  std::vector<IntegerVector> reducedBasis();
  Literal splitAlong(const IntegerVector &direction, llvm::ArrayRef<Rational> point);
  Feasibility search(Strategy strategy, size_t depth, llvm::ArrayRef<IntegerVector> basis,
                     std::vector<Literal> &blamed);

  Encoding &encoding;
  Simplex simplex;
  // The variables of the simplex, for each unknown so far, for those of this cube, and for sums.
  llvm::DenseMap<Term, unsigned> columns;
  llvm::MapVector<Term, unsigned> unknowns;
  llvm::MapVector<const LinearSum *, unsigned> slacks;
  size_t splits = 0;
};

} // namespace excc::smt
