#pragma once

#include "passes/prove/solver/Encoding.h"

namespace excc::smt {

/// What the search has looked into. A conditional number, a difference or a quotient is a mere
/// variable until a model shows that it matters, so what both sides share is seldom opened.
class Abstraction {
public:
  Abstraction(Encoding &encoding, Term lhs, Term rhs) : encoding(encoding), sides{lhs, rhs} {}

  /// How a variable of a sum is tied to what it stands for.
  struct Meaning {
    enum : uint8_t {
      /// Not yet.
      Closed,
      /// An atom that holds it is rewritten to one with its branch, or with an equal call.
      Lifted,
      /// It stays, and an equation gives its branch or the equal call.
      Named,
    } how = Named;
    /// Of a difference, a quotient or a remainder.
    llvm::SmallVector<Literal, 2> definitions = {};
  };

  Meaning meaningOf(Term number);
  /// How many of the two sides of the question hold it.
  unsigned holdersOf(Term number);
  void open(Term number);
  /// For an operand of a non-linear operation, which cannot be lifted.
  void name(Term number) {
    meanings[number] = {Meaning::Named};
    operands.insert(number);
  }
  /// Two conditionals on one test may cancel, so in a sum they are lifted. True if that is new.
  bool liftPairs(const LinearSum &sum);
  /// From now on, what only one side holds is opened on sight.
  void openUnshared() { opensUnshared = true; }
  size_t openCount() const { return meanings.size(); }

private:
  /// Of a conditional and those nested in it.
  struct Shape {
    /// Each leaf is a numeral.
    bool isTable;
    /// No test looks at a conditional below it, as that of a running maximum does.
    bool isTree;
  };

  bool isClosed(Term number) const;
  Shape shapeOf(Term conditional);
  void openConditional(Term conditional);
  void openDifference(Term difference);
  Theorem define(Term number, Term operation);

  Encoding &encoding;
  Logic &logic = encoding.values.logic;
  std::array<Term, 2> sides;
  llvm::DenseMap<Term, unsigned> holders;
  llvm::DenseMap<Term, Meaning> meanings;
  llvm::DenseSet<Term> operands;
  llvm::DenseMap<Term, Shape> shapes;
  bool opensUnshared = false;
};

/// A product of two unknowns, or a division by one.
bool isNonLinear(Term number);

} // namespace excc::smt
