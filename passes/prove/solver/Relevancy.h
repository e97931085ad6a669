// Relevancy propagation (de Moura and Bjørner, 2007): which literals of an assignment matter.
#pragma once

#include "passes/prove/solver/Abstraction.h"

namespace excc::smt {

class CandidateModel;

/// A rewriting of `from` to `to`, within `operand`, that is right where `condition` holds.
struct Lifting {
  enum Reason : uint8_t { Branch, Congruence, Injection, Pairing } reason;
  /// A test, and its outcome. Null if there is no condition.
  Term condition;
  bool outcome;
  Term from;
  Term to;
  /// `from`, or a part of it that projections and Observers select.
  Term operand;
};

/// Literals about unknowns alone. Where they all hold, so do the literals that they justify.
struct Cube {
  /// Sides of sums, equalities on abstract types, and comparisons of numbers.
  std::vector<Literal> literals;
  /// The comparisons again, with each `==` turned into `<=`.
  std::vector<Literal> bounds;
  /// All the unknowns that these speak of.
  std::vector<Term> unknowns;
  /// The assignment breaks a clause that is newer than it, so it justifies nothing.
  bool isStale = false;
};

/// Follows an assignment from some literals down to those that it depends on, as relevancy
/// propagation does (de Moura and Bjørner, 2007), and adds the lemmas that each step needs.
///
/// An atom with a conditional in it is lifted: where the condition holds, it equals the atom with
/// that branch instead. A call is lifted in the same way, to an older call whose argument is equal
/// (Bryant, German and Velev, 1999). Each step has an atom of its own, so paths that join share
/// their lemmas. A number is lifted only if its Abstraction says so.
class Relevancy {
public:
  Relevancy(Encoding &encoding, Abstraction &abstraction)
      : encoding(encoding), abstraction(abstraction), values(encoding.values), logic(values.logic) {
  }

  /// Under the SAT solver's assignment, which it extends to newer atoms.
  Cube justify(llvm::ArrayRef<Literal> roots);
  /// Adds the lemmas that show why these atoms come out as they do in `model`. True if that took a
  /// congruence that was not known.
  bool explain(llvm::ArrayRef<Literal> literals, CandidateModel &model);
  /// Opens numbers of these literals that `model` shows to be misjudged, and splits disequalities
  /// into `<` or `>` if it breaks one. False if there is nothing to do.
  bool open(llvm::ArrayRef<Literal> literals, CandidateModel &model);
  /// Where an operand of a non-linear operation has few values, makes its value in `model` a case
  /// of its own, which is linear. False if there is no new one.
  bool linearise(llvm::ArrayRef<Literal> literals, CandidateModel &model,
                 llvm::function_ref<bool(Term)> hasFewValues);

private:
  std::optional<bool> valueOf(Literal variable);
  void require(Literal literal);
  bool decide(Term test, std::optional<bool> preferred = std::nullopt);
  void visit(Literal literal);
  std::optional<Lifting> visitComparison(Literal literal);
  std::optional<Lifting> visitEquality(Literal literal);
  void visitNumber(Term number, bool isOperand);
  void addBounds(Literal comparison);
  std::array<Literal, 2> halvesOf(Literal equation);
  Lifting takeBranch(Term conditional);
  Lifting takeSide(Term sum, Term operand, std::optional<bool> preferred);
  std::optional<Lifting> liftUnknown(Term part, Term operand);
  Literal lift(Literal variable, const Lifting &lifting);
  Literal equationFor(const Lifting &lifting);
  ProvedValue rewritten(const Lifting &lifting);
  Theorem prove(const Lifting &lifting);
  Term higher(Term one, Term other);
  unsigned heightOf(Term value);

  Encoding &encoding;
  Abstraction &abstraction;
  Values &values;
  Logic &logic;
  /// For a call, the older ones that had the same argument in some model. For a non-linear
  /// operation, also its cases.
  llvm::DenseMap<Term, llvm::SmallVector<Term, 1>> twins;
  llvm::DenseMap<std::pair<Literal, std::pair<Term, Term>>, Literal> lifted;
  /// For an `==` on numbers, the two `<=`.
  llvm::DenseMap<Literal, std::array<Literal, 2>> halves;
  /// Not until a model breaks one, since most hold by chance.
  bool splitsDisequalities = false;
  /// For a named number and what it may equal, the literal that says so.
  llvm::DenseMap<std::pair<Term, Term>, Literal> equations;
  llvm::DenseMap<Term, unsigned> heights;
  size_t twinCount = 0;

  // Of the walk that is going on.
  CandidateModel *guide = nullptr;
  Cube cube;
  std::vector<Literal> pending;
  llvm::DenseMap<Literal, bool> required;
  llvm::DenseSet<std::pair<Term, unsigned>> seenNumbers;
};

/// The input or the call that `unknown` is a part of.
Term wholeOf(Term unknown);

} // namespace excc::smt
