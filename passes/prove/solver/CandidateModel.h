#pragma once

#include "passes/prove/solver/Relevancy.h"
#include "passes/prove/solver/Solver.h"

#include <unordered_map>

namespace excc::smt {

/// What the theories chose for the unknowns of a Cube.
struct Solution {
  llvm::DenseMap<Term, Integer> numbers;
  /// For a value of an abstract type, one that stands for all those equal to it.
  llvm::DenseMap<Term, Term> representatives;
};

/// Hands out distinct numbers. Small ones read better, but large ones do not meet by chance.
class Numbering {
public:
  enum Size : uint8_t { Small, Large };
  explicit Numbering(Size size) : size(size) {}

  uint64_t next() { return size == Small ? count++ : mixHash(++count, 0) % UINT32_MAX; }

private:
  Size size;
  uint64_t count = 0;
};

/// An input and an interpretation that follow a Solution as far as a true model can: a call takes
/// the result of an earlier one with the same argument, and each operator has its real meaning.
/// What the Solution leaves open is made to differ from all else.
class CandidateModel final : public Countermodel {
public:
  CandidateModel(Encoding &encoding, const Cube &cube, Solution solution, Numbering numbering);

  /// Of a value in normal form.
  Value evaluate(Term value);
  bool holds(Term test) { return evaluate(test).isLeft(); }
  /// The oldest call or operation with the same function and argument, if that is another.
  Term olderTwin(Term applied);
  /// The values evaluated so far that apply a function, and the parts of the results of calls.
  std::vector<Term> applications;

  Value apply(const Operation &operation, const Value &argument) override;
  Value some(Type type) override;

private:
  struct Row {
    Value result;
    Term oldest;
  };

  Value compute(Term value);
  Value call(Term applied, const Value &argument);
  Value invent(Term unknown);
  Value inventAnew(Term unknown);

  Simplifier &simplifier;
  Values &values;
  Solution solution;
  Numbering numbering;
  llvm::DenseMap<Term, bool> outcomes;
  llvm::DenseMap<Term, Value> known;
  /// For each function, by argument.
  std::unordered_map<Term, std::unordered_map<Value, Row, ValueHash>> tables;
  llvm::DenseMap<Term, const Row *> rows;
  llvm::DenseMap<Term, uint64_t> identities;
  llvm::DenseMap<Type, uint64_t> elementCounts;
  DefaultValues defaults;
};

} // namespace excc::smt
