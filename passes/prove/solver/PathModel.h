#pragma once

#include "passes/prove/solver/Reasoner.h"
#include "runtime/Interpretation.h"

namespace excc {

/// A concrete input and interpretation that take the current path, and in which values with
/// different grounds differ wherever their types allow it.
class PathModel final : public Interpretation {
public:
  /// Numbers that `solution` leaves free count up from `firstFreeNumber`.
  PathModel(Reasoner &reasoner, const llvm::DenseMap<Term, Natural> &solution,
            uint64_t firstFreeNumber);

  Value input;
  /// Calls that were taken to be different, but get the same argument here.
  std::vector<std::pair<Term, Term>> clashes;

  Value apply(const Operation &operation, const Value &argument) override;
  Value some(Type type) override;

private:
  struct Answer {
    Term call;
    Value result;
  };

  Value concrete(Term ground);
  Value build(Term ground);
  Value invent(Term ground);
  Value part(Term value);

  Reasoner &reasoner;
  Values &values;
  const llvm::DenseMap<Term, Natural> &solution;
  uint64_t nextNumber;
  /// Large numbers lie far apart, so that `succ` of one is not the next.
  uint64_t spacing;
  llvm::DenseMap<Type, uint64_t> elementCounts;
  llvm::DenseMap<Term, Value> built;
  llvm::DenseMap<const Operation *, std::unordered_map<Value, Answer, ValueHash>> tables;
  llvm::DenseMap<Type, Value> chosen;
  DefaultValues defaults;
};

} // namespace excc
