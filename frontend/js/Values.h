// Pure expressions, kept symbolic and simplified as they are built, so that two spellings of one
// value give one term.
#pragma once

#include "frontend/js/Model.h"
#include "frontend/structured/Builder.h"

#include <deque>

namespace excc::js {

struct ValueNode;
/// A JavaScript value, which is a Nat, or a condition, which is a Bool. It never changes: the
/// temporaries in it are assigned in one place only.
using Symbolic = const ValueNode *;

struct ValueNode {
  enum Form : uint8_t {
    Numeral,
    Temporary,
    Application,
    /// The JavaScript boolean of a condition.
    Boolean,
    // Conditions only.
    Truth,
    Equal,
    Below,
    Not,
    And,
    Or,
  } form = Numeral;
  Op op = Op::argument;
  /// None for a condition.
  Types types = 0;
  /// It is a number, and neither NaN nor -0.
  bool isInteger = false;
  /// Of a Numeral and a Truth.
  uint32_t number = 0;
  /// Nodes as it is written, and with each temporary's definition in its place.
  uint32_t size = 1;
  uint32_t unfoldedSize = 1;
  const Constant *constant = nullptr;
  structured::Variable *temporary = nullptr;
  /// What a Temporary holds, if that is pure.
  Symbolic definition = nullptr;
  llvm::SmallVector<Symbolic, 2> operands;

  bool is(Types all) const { return types::within(types, all); }
  bool mayBe(Types some) const { return (types & some) != 0; }
  /// The application of `wanted` that it is or holds, or null.
  Symbolic as(Op wanted) const {
    const Symbolic value = definition ? definition : this;
    return value->form == Application && value->op == wanted ? value : nullptr;
  }
};

bool areSame(Symbolic one, Symbolic other);

class Values {
public:
  Values(Model &model, structured::Builder &builder) : model(model), builder(builder) {}

  Symbolic constant(const Constant &constant);
  Symbolic undefined() { return constant({}); }
  Symbolic absent() { return constant(Constant::of(types::absent)); }
  Symbolic flag(bool value) { return constant(Constant::ofBoolean(value)); }
  Symbolic index(size_t value) { return constant(Constant::ofNumber(static_cast<double>(value))); }
  /// A numeral that stands for `text`, and is no JavaScript value.
  Symbolic label(const llvm::Twine &text);
  Symbolic temporary(structured::Variable *variable, Types types, Symbolic definition = nullptr);
  /// `op` is pure. A Test gives a condition.
  Symbolic apply(Op op, llvm::ArrayRef<Symbolic> operands, Types types = types::any);
  Symbolic boolean(Symbolic condition);
  Symbolic asInteger(Symbolic value);

  // Conditions.
  Symbolic truth(bool value);
  Symbolic negation(Symbolic condition);
  Symbolic isTruthy(Symbolic value);
  Symbolic isNullish(Symbolic value);
  Symbolic isAbsent(Symbolic value) { return isSameValue(value, absent()); }
  Symbolic isStrictlyEqual(Symbolic left, Symbolic right);

  /// A new tree of the structured IR.
  structured::Expr *lower(Symbolic value);
  structured::Expr *lower(llvm::ArrayRef<Symbolic> values);

private:
  ValueNode &make(ValueNode::Form form, Types types, llvm::ArrayRef<Symbolic> operands = {});
  Symbolic numeral(uint32_t number);
  Symbolic isSameValue(Symbolic left, Symbolic right);
  Symbolic isZero(Symbolic value);
  Symbolic junction(ValueNode::Form form, Symbolic left, Symbolic right);

  Model &model;
  structured::Builder &builder;
  std::deque<ValueNode> nodes;
  std::deque<Constant> constants;
};

} // namespace excc::js
