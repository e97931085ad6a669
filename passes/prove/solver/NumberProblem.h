#pragma once

#include "support/Budget.h"

#include "ir/Term.h"

#include "llvm/ADT/DenseSet.h"

#include <memory>

namespace excc {

/// A comparison between ground numbers, and how it is to come out.
struct Constraint {
  Term comparison;
  bool outcome;
};

/// Constraints as a flat formula. Only the newest calculations in them are opened; the others are
/// variables, which keeps a fact small and general.
class NumberProblem {
public:
  struct Node {
    /// The ground value that it stands for.
    Term origin;
    enum Form : uint8_t { Variable, Numeral, Unary, Binary } form;
    /// Earlier nodes. For a variable, `left` is its number.
    uint32_t left = 0;
    uint32_t right = 0;
  };
  static constexpr size_t openAll = SIZE_MAX;

  /// With `visible`, every calculation and numeral that is not in it is a variable too.
  NumberProblem(llvm::ArrayRef<Constraint> constraints, size_t calculationsToOpen,
                const llvm::DenseSet<Term> *visible = nullptr);

  /// Operands come before their users.
  std::vector<Node> nodes;
  /// The node and the outcome of each constraint.
  std::vector<std::pair<uint32_t, bool>> goals;
  uint32_t variableCount = 0;
  /// Opening more calculations would change nothing.
  bool fullyOpened = true;

  /// Equal for problems that differ only in what their variables stand for.
  std::string shape() const;
  bool isLinear() const;
  /// False also if that takes numbers past the limit.
  bool isSolvedBy(llvm::ArrayRef<Natural> variables) const;
  /// A solution among some likely small numbers, if there is one. This spares most solver calls.
  std::optional<std::vector<Natural>> guess() const;

private:
  bool accepts(llvm::ArrayRef<uint64_t> variables, std::vector<uint64_t> &scratch) const;
};

/// The operator of a calculation; `succ` and `pred` add and subtract one.
Operator operatorOf(Term calculation);
llvm::SmallVector<Term, 3> operandsOf(Term calculation);
/// calculate() on machine words, which wrap around. Sets `overflowed` if they did.
uint64_t calculateWrapping(Operator op, uint64_t left, uint64_t right, bool &overflowed);

} // namespace excc
