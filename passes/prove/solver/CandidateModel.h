// Model construction: an input and functions, from the answers of the theories.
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

/// Chooses for the unknowns that nothing constrains.
class Numbering {
public:
  /// Counts up from zero, which reads best.
  static Numbering small() { return {0, 0}; }
  /// Numbers that do not meet by chance.
  static Numbering large() { return {uint64_t{1} << 60, 0}; }
  /// Random numbers below `range`, and random sides for sums. The seed is not zero.
  static Numbering random(uint64_t range, uint64_t seed) { return {range, seed}; }

  uint64_t next() { return range == 0 ? count++ : mixHash(++count, seed) % range; }
  /// Whether a Bool is true, or another sum takes its right side.
  bool isUnusual() { return seed != 0 && mixHash(++count, seed) % 2 == 0; }

private:
  Numbering(uint64_t range, uint64_t seed) : range(range), seed(seed) {}

  uint64_t range;
  uint64_t seed;
  uint64_t count = 0;
};

/// An input and an interpretation that follow a Solution as far as a true model can: a call takes
/// the result of an earlier one with the same argument, and each operator has its real meaning.
/// What the Solution leaves open is made to differ from all else.
class CandidateModel final : public Countermodel {
public:
  /// If it `isAbstract`, even a conditional or a quotient is the number that `solution` has for it.
  CandidateModel(Encoding &encoding, const Cube &cube, Solution solution, Numbering numbering,
                 bool isAbstract = false);

  Value evaluate(Term value) override;
  bool holds(Term test) { return evaluate(test).isLeft(); }
  bool holds(Literal literal) { return holds(encoding.atom(literal).test) == (literal > 0); }
  /// Whether a number is not what the Solution has for it.
  bool departsAt(Term number);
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

  Encoding &encoding;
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
