// Pure terms as Z3 formulas.
#pragma once

#include "ir/Module.h"
#include "passes/axioms/models/Slots.h"
#include "passes/prove/solver/Z3.h"
#include "support/Budget.h"

#include "llvm/ADT/DenseMap.h"

#include <deque>

namespace excc {

/// One formula for each slot: an Int, a member of the type's own sort, or a Bool for "right".
using Formulas = std::vector<z3::expr>;

/// A Z3 context, and what all encodings in it share.
class Formulary {
public:
  explicit Formulary(Budget &budget) : budget(budget) {}

  z3::sort sortOf(Type slot);
  z3::expr fresh(Type slot);
  /// The numeral, the side or the constant that stands for an element.
  z3::expr literal(Type slot, const Natural &value);
  Formulas literals(llvm::ArrayRef<Type> slots, llvm::ArrayRef<Natural> row);
  z3::expr number(const Natural &value) { return z3.int_val(value.get_str().c_str()); }
  /// A function from the slots of `symbol`'s source. Each `role` names another.
  z3::expr call(Term symbol, const std::string &role, const Formulas &argument,
                const z3::sort &result);
  z3::expr_vector list(const Formulas &formulas);
  /// What `model` makes of a slot. An element is told by its constant, among the first `carrier`.
  Natural read(const z3::model &model, const z3::expr &formula, Type slot, unsigned carrier);

  /// Gives up after `effort` of Z3's own steps, which are the same on every machine, and charges
  /// them to the budget.
  z3::check_result check(z3::solver &solver, const Formulas &assumptions, unsigned effort);

  Z3Context owner;
  z3::context &z3 = *owner;
  Budget &budget;

private:
  unsigned freshCount = 0;
  uint64_t effortSoFar = 0;
};

/// The value of a numeral.
std::optional<Natural> numeralOf(const z3::expr &formula);
z3::expr choose(const z3::expr &condition, const z3::expr &whenTrue, const z3::expr &whenFalse);

/// Runs pure terms on formulas. A subclass says what the unknown functions are.
class Encoder {
public:
  explicit Encoder(Formulary &formulary) : formulary(formulary) {}
  virtual ~Encoder() = default;

  /// That both sides agree on `argument`. The source must be inhabited.
  z3::expr holds(const Equation &equation, const Formulas &argument);

protected:
  /// `symbol` is an operation, a model or `some`.
  virtual Formulas call(Term symbol, const Formulas &argument) = 0;

  Formulary &formulary;

private:
  /// A value. These are uniqued; null is a value that cannot arise, or the side not taken.
  struct Node {
    z3::expr slot;
    const Node *left;
    const Node *right;
  };
  using Symbolic = const Node *;

  Symbolic node(const z3::expr &slot, Symbolic left = nullptr, Symbolic right = nullptr);
  Symbolic pair(Symbolic left, Symbolic right);
  Symbolic sum(const z3::expr &isRight, Symbolic left, Symbolic right);
  Symbolic unit() { return node(formulary.z3.bool_val(false)); }
  Symbolic merge(const z3::expr &isRight, Symbolic left, Symbolic right);
  Symbolic assemble(llvm::ArrayRef<z3::expr> &slots, Type type);
  void flatten(Symbolic value, Type type, const z3::expr &isTaken, Formulas &slots);
  Formulas flatten(Symbolic value, Type type);
  Symbolic run(Term term, Symbolic argument);
  Symbolic runOnce(Term term, Symbolic argument);
  Symbolic calculateWith(Operator op, const z3::expr &left, const z3::expr &right);

  std::deque<Node> nodes;
  llvm::DenseMap<std::tuple<unsigned, Symbolic, Symbolic>, Symbolic> uniqued;
  llvm::DenseMap<std::pair<Term, Symbolic>, Symbolic> results;
};

} // namespace excc
