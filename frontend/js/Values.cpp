#include "frontend/js/Values.h"

#include "llvm/ADT/Twine.h"
#include "llvm/Support/MathExtras.h"

#include <cmath>

namespace excc::js {

bool areSame(Symbolic one, Symbolic other) {
  if (one == other)
    return true;
  return one && other && one->form == other->form && one->op == other->op &&
         one->number == other->number && one->temporary == other->temporary &&
         std::equal(one->operands.begin(), one->operands.end(), other->operands.begin(),
                    other->operands.end(), areSame);
}

ValueNode &Values::make(ValueNode::Form form, Types types, llvm::ArrayRef<Symbolic> operands) {
  ValueNode &node = nodes.emplace_back();
  node.form = form;
  node.types = types;
  node.operands.assign(operands.begin(), operands.end());
  for (const Symbolic operand : operands) {
    node.size += operand->size;
    node.unfoldedSize = llvm::SaturatingAdd(node.unfoldedSize, operand->unfoldedSize);
  }
  return node;
}

Symbolic Values::numeral(uint32_t number) {
  ValueNode &node = make(ValueNode::Numeral, types::any);
  node.number = number;
  return &node;
}

Symbolic Values::constant(const Constant &constant) {
  ValueNode &node = make(ValueNode::Numeral, constant.type);
  node.number = model.numeral(constant.key());
  node.constant = &constants.emplace_back(constant);
  return &node;
}

Symbolic Values::label(const llvm::Twine &text) {
  return numeral(model.numeral(("<" + text + ">").str()));
}

Symbolic Values::temporary(structured::Variable *variable, Types types, Symbolic definition) {
  ValueNode &node = make(ValueNode::Temporary, types);
  node.temporary = variable;
  node.definition = definition;
  node.unfoldedSize = definition ? definition->unfoldedSize : 1;
  return &node;
}

Symbolic Values::apply(Op op, llvm::ArrayRef<Symbolic> operands, Types types) {
  assert(infoOf(op).effect == OpInfo::Pure);
  ValueNode &node =
      make(ValueNode::Application, infoOf(op).result == OpInfo::Test ? 0 : types, operands);
  node.op = op;
  return &node;
}

Symbolic Values::boolean(Symbolic condition) {
  if (condition->form == ValueNode::Truth)
    return flag(condition->number != 0);
  return &make(ValueNode::Boolean, types::boolean, condition);
}

Symbolic Values::asInteger(Symbolic value) {
  ValueNode &node = nodes.emplace_back(*value);
  node.isInteger = true;
  return &node;
}

Symbolic Values::truth(bool value) {
  ValueNode &node = make(ValueNode::Truth, 0);
  node.number = value;
  return &node;
}

Symbolic Values::negation(Symbolic condition) {
  if (condition->form == ValueNode::Truth)
    return truth(condition->number == 0);
  if (condition->form == ValueNode::Not)
    return condition->operands[0];
  return &make(ValueNode::Not, 0, condition);
}

Symbolic Values::junction(ValueNode::Form form, Symbolic left, Symbolic right) {
  const bool decisive = form == ValueNode::Or;
  if (left->form == ValueNode::Truth)
    return (left->number != 0) == decisive ? left : right;
  if (right->form == ValueNode::Truth)
    return (right->number != 0) == decisive ? right : left;
  return &make(form, 0, {left, right});
}

Symbolic Values::isTruthy(Symbolic value) {
  if (value->constant)
    return truth(value->constant->isTruthy());
  if (const Symbolic held = value->definition ? value->definition : value;
      held->form == ValueNode::Boolean)
    return held->operands[0];
  if (value->is(types::objects) || value->as(Op::typeOf))
    return truth(true);
  if (value->is(types::nullish))
    return truth(false);
  return negation(&make(ValueNode::Below, 0, {value, numeral(Model::firstTruthy)}));
}

Symbolic Values::isNullish(Symbolic value) {
  if (value->is(types::nullish) || !value->mayBe(types::nullish))
    return truth(value->mayBe(types::nullish));
  return &make(ValueNode::Below, 0, {value, numeral(Model::firstNonNullish)});
}

Symbolic Values::isSameValue(Symbolic left, Symbolic right) {
  if (areSame(left, right))
    return truth(true);
  if (!left->mayBe(right->types) || (left->constant && right->constant))
    return truth(false);
  return &make(ValueNode::Equal, 0, {left, right});
}

Symbolic Values::isZero(Symbolic value) {
  if (value->isInteger)
    return negation(isTruthy(value));
  return junction(ValueNode::Or, isSameValue(value, constant(Constant::ofNumber(0))),
                  isSameValue(value, constant(Constant::ofNumber(-0.0))));
}

Symbolic Values::isStrictlyEqual(Symbolic left, Symbolic right) {
  if (left->constant)
    std::swap(left, right);
  if (const Constant *known = right->constant) {
    if (known->type == types::number && std::isnan(known->number))
      return truth(false);
    if (known->type == types::number && known->number == 0)
      return isZero(left);
    if (known->type == types::boolean && left->is(types::boolean))
      return known->isTruthy() ? isTruthy(left) : negation(isTruthy(left));
    if (const Symbolic type = left->as(Op::typeOf); type && known->key() == "\"undefined\"")
      return isSameValue(type->operands[0], undefined());
    return isSameValue(left, right);
  }
  if (!left->mayBe(types::number) || !right->mayBe(types::number))
    return isSameValue(left, right);
  const Symbolic isNumber = negation(isSameValue(left, constant(Constant::ofNumber(NAN))));
  return junction(ValueNode::Or, junction(ValueNode::And, isSameValue(left, right), isNumber),
                  junction(ValueNode::And, isZero(left), isZero(right)));
}

structured::Expr *Values::lower(llvm::ArrayRef<Symbolic> values) {
  llvm::SmallVector<structured::Expr *> parts;
  for (const Symbolic value : values)
    parts.push_back(lower(value));
  return builder.tuple(parts);
}

structured::Expr *Values::lower(Symbolic value) {
  Context &context = model.context;
  const llvm::ArrayRef<Symbolic> operands = value->operands;
  auto select = [&](Symbolic whenTrue, Symbolic whenFalse) {
    return builder.ifElse(lower(operands[0]), lower(whenTrue), lower(whenFalse));
  };
  switch (value->form) {
  case ValueNode::Numeral:
    return builder.constant(context.number(value->number));
  case ValueNode::Temporary:
    return builder.read(value->temporary);
  case ValueNode::Application:
    return builder.apply(model.operation(value->op, operands.size()), lower(operands));
  case ValueNode::Boolean:
    return select(flag(true), flag(false));
  case ValueNode::Truth:
    return builder.constant(context.truth(value->number != 0));
  case ValueNode::Equal:
    return builder.apply(context.arithmetic(Operator::Equal), lower(operands));
  case ValueNode::Below:
    return builder.apply(context.arithmetic(Operator::Less), lower(operands));
  case ValueNode::Not:
    return select(truth(false), truth(true));
  case ValueNode::And:
    return select(operands[1], truth(false));
  case ValueNode::Or:
    return select(truth(true), operands[1]);
  }
  llvm_unreachable("every form is handled");
}

} // namespace excc::js
