// Operators. What they compute stays uninterpreted, but for constants and a canonical spelling.
#include "frontend/js/Translator.h"

namespace excc::js {
namespace {

constexpr Types numeric = types::number | types::bigint;

bool isText(Symbolic value, llvm::StringRef text) {
  return value->constant && value->is(types::string) && value->constant->text == text;
}

} // namespace

/// Whether converting the operands has no effect: because their types are `harmless`, or by
/// assumption. That is never stretched to what is known to be a BigInt, which mixes with no number.
bool Translator::convertsQuietly(llvm::ArrayRef<Symbolic> operands, Types harmless) {
  if (llvm::all_of(operands,
                   [&](Symbolic operand) { return operand->is(harmless | types::absent); }))
    return true;
  return llvm::none_of(operands,
                       [&](Symbolic operand) { return operand->is(types::bigint & ~harmless); }) &&
         assumes(PureConversions);
}

/// A `result` of no type asks for a condition.
Symbolic Translator::operate(llvm::StringRef op, llvm::ArrayRef<Symbolic> operands, Types harmless,
                             Types result) {
  Operands all{values.label(op)};
  all.append(operands.begin(), operands.end());
  if (!convertsQuietly(operands, harmless))
    return flow.apply(result ? Op::operate : Op::compare, all, result);
  // An array or a date converts quietly, and still to another primitive once it has changed.
  if (llvm::any_of(operands, [](Symbolic operand) { return operand->mayBe(types::objects); }))
    return flow.apply(result ? Op::evaluated : Op::related, all, result);
  return flow.apply(result ? Op::computed : Op::compared, all, result);
}

Symbolic Translator::unary(const Node &node) {
  const llvm::StringRef op = node.text;
  if (op == "delete")
    return deletion(node[0]);
  if (op == "void") {
    discard(node[0]);
    return values.undefined();
  }
  const bool mayBeMissing = op == "typeof" && node[0].is(Node::Identifier) &&
                            node[0].variable->kind == Variable::Free && !constantOf(node[0]);
  const Symbolic operand = mayBeMissing ? readGlobal(node[0], Op::getNameIfAny) : value(node[0]);
  if (op == "!")
    return values.boolean(values.negation(values.isTruthy(operand)));
  if (op == "typeof") {
    const std::optional<Constant> known = typeName(operand->types);
    return known ? values.constant(*known) : values.apply(Op::typeOf, operand, types::string);
  }
  if (operand->constant)
    if (const std::optional<Constant> folded = foldUnary(op, *operand->constant))
      return values.constant(*folded);
  flow.place = node.place;
  if (op == "+" && operand->is(types::boolean)) {
    const Flow::Slot slot = flow.newSlot();
    flow.branch(
        values.isTruthy(operand), [&] { flow.write(slot, values.index(1)); },
        [&] { flow.write(slot, values.index(0)); });
    return flow.read(slot);
  }
  if (op == "+")
    return operand->is(types::number) ? operand : operate(op, operand, types::plain, types::number);
  return operate(op, operand, types::plain | types::bigint,
                 operand->is(types::plain) ? types::number : numeric);
}

Symbolic Translator::update(const Node &node) {
  const Reference target = reference(node[0]);
  const Symbolic found = getValue(target);
  const llvm::StringRef op = llvm::StringRef(node.text).take_front();
  Symbolic old = found;
  if (const auto folded = found->constant ? foldUnary("+", *found->constant) : std::nullopt)
    old = values.constant(*folded);
  else if (!found->is(numeric))
    old = operate("numeric", found, types::plain | types::bigint,
                  found->is(types::plain) ? types::number : numeric);
  // A BigInt can be stepped, but adding 1 to it throws.
  const Symbolic updated =
      old->is(types::number) ? binary(op, old, values.index(1))
                             : flow.apply(Op::computed, {values.label(node.text), old}, old->types);
  putValue(target, updated);
  return node.has(Node::Prefix) ? updated : old;
}

Symbolic Translator::binary(llvm::StringRef op, Symbolic left, Symbolic right) {
  if (left->constant && right->constant)
    if (const std::optional<Constant> folded = foldBinary(op, *left->constant, *right->constant))
      return values.constant(*folded);
  if (op == "===" || op == "!==" || op == "==" || op == "!=") {
    const Symbolic equal =
        op.size() == 3 ? values.isStrictlyEqual(left, right) : looselyEqual(left, right);
    return values.boolean(op[0] == '=' ? equal : values.negation(equal));
  }
  if (op == "<" || op == ">" || op == "<=" || op == ">=")
    return values.boolean(ordering(op, left, right));
  if (op == "in" || op == "instanceof")
    return values.boolean(flow.apply(Op::compare, {values.label(op), left, right}));
  if (op == "+" && (left->is(types::string) || right->is(types::string)))
    return concatenate(toText(left, false), toText(right, false));
  return arithmetic(op, left, right);
}

Symbolic Translator::looselyEqual(Symbolic left, Symbolic right) {
  if (left->constant || left->is(types::nullish))
    std::swap(left, right);
  if (left->is(types::nullish))
    return values.isNullish(right);
  if (right->is(types::nullish))
    return values.isNullish(left);
  if (areSame(left, right))
    return values.isStrictlyEqual(left, right);
  for (const Types both : {types::boolean, types::number, types::string, types::objects})
    if (left->is(both) && right->is(both))
      return values.isStrictlyEqual(left, right);
  if (right->constant && right->is(types::boolean))
    return looselyEqual(left, values.constant(Constant::ofNumber(right->constant->number)));
  return operate("==", {left, right}, types::any & ~types::objects, 0);
}

Symbolic Translator::ordering(llvm::StringRef op, Symbolic left, Symbolic right) {
  constexpr Types harmless = types::plain | types::bigint;
  // `a > b` is `b < a`, but for the order of the two conversions.
  if (op[0] == '>' && (!left->mayBe(types::objects) || !right->mayBe(types::objects) ||
                       convertsQuietly({left, right}, harmless)))
    return ordering(op == ">" ? "<" : "<=", right, left);
  // Of the names of types, only "undefined" comes after "u".
  const Symbolic type = (isText(left, "u") ? right : left)->as(Op::typeOf);
  if (type && op[0] == '<' && (isText(left, "u") || isText(right, "u"))) {
    const Symbolic isUndefined = values.isStrictlyEqual(type->operands[0], values.undefined());
    return isText(left, "u") ? isUndefined : values.negation(isUndefined);
  }
  return operate(op, {left, right}, harmless, 0);
}

Symbolic Translator::arithmetic(llvm::StringRef op, Symbolic left, Symbolic right) {
  constexpr Types numberLike = types::plain & ~types::string;
  const bool commutes = op == "*" || op == "&" || op == "|" || op == "^" ||
                        (op == "+" && left->is(numberLike) && right->is(numberLike));
  if (commutes && left->constant)
    std::swap(left, right);
  if ((op == "<<" || op == ">>" || op == "^") && right->constant && right->constant->key() == "0")
    op = "|";
  // A BigInt beside a number throws.
  Types result =
      left->is(types::plain) || right->is(types::plain) || op == ">>>" ? types::number : numeric;
  if (op == "+" && (left->types | right->types) & (types::string | types::objects))
    result |= types::string;
  const Symbolic value = operate(op, {left, right}, types::plain, result);
  const bool isBitwise = op.find_first_of("&|^<>") != llvm::StringRef::npos;
  return isBitwise && value->is(types::number) ? values.asInteger(value) : value;
}

/// `+` asks an object for `valueOf` first, and a template for `toString`.
Symbolic Translator::toText(Symbolic operand, bool inTemplate) {
  if (operand->is(types::string))
    return operand;
  if (operand->constant)
    return values.constant(Constant::ofString(operand->constant->toString()));
  return operate(inTemplate && operand->mayBe(types::objects) ? "template" : "text", operand,
                 types::plain | types::bigint, types::string);
}

/// Groups to the left, and joins neighbouring constants.
Symbolic Translator::concatenate(Symbolic left, Symbolic right) {
  if (isText(left, "") || isText(right, ""))
    return isText(left, "") ? right : left;
  auto joined = [&](Symbolic one, Symbolic other) -> Symbolic {
    const std::optional<Constant> both = one->constant && other->constant
                                             ? foldBinary("+", *one->constant, *other->constant)
                                             : std::nullopt;
    return both ? values.constant(*both) : nullptr;
  };
  if (const Symbolic whole = joined(left, right))
    return whole;
  // `s += s`, repeated, would double the work each time.
  constexpr uint32_t largestRegrouped = 400;
  if (const Symbolic parts = right->as(Op::concatenated);
      parts && parts->unfoldedSize < largestRegrouped)
    return concatenate(concatenate(left, parts->operands[0]), parts->operands[1]);
  if (const Symbolic parts = left->as(Op::concatenated))
    if (const Symbolic last = joined(parts->operands[1], right))
      return flow.apply(Op::concatenated, {parts->operands[0], last}, types::string);
  return flow.apply(Op::concatenated, {left, right}, types::string);
}

} // namespace excc::js
