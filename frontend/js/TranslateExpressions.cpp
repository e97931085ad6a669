// The order of evaluation: expressions, references, assignment and destructuring.
#include "frontend/js/Translator.h"
#include "support/Stack.h"

namespace excc::js {

Symbolic Translator::value(const Node &node) {
  if (!flow.isReachable())
    return values.undefined();
  visit(node);
  return flow.hold(withStack([&] { return valueProper(node); }));
}

Symbolic Translator::valueProper(const Node &node) {
  switch (node.kind) {
  case Node::Null:
  case Node::Boolean:
  case Node::Number:
  case Node::BigInt:
  case Node::String:
    return values.constant(*constantOf(node));
  case Node::Identifier:
    return readVariable(node);
  case Node::PrivateName:
    return key(node);
  case Node::ImportMeta:
    return values.apply(Op::importMeta, {}, types::objects);
  case Node::RegExp:
    return values.apply(Op::makeRegExp, {flow.newIdentity(node.text), values.label(node.text)},
                        types::object);
  case Node::TemplateObject:
    return values.apply(Op::templateObject,
                        values.label(node.text + " in " + linkage.labelOf(*node.function)),
                        types::object);
  case Node::Template: {
    Symbolic text = value(node[0]);
    for (const Node *part : node.from(1))
      text = concatenate(text, toText(value(*part), true));
    return text;
  }
  case Node::Array:
    return arrayLiteral(node);
  case Node::Object:
    return objectLiteral(node);
  case Node::Function:
    return closure(*node.function);
  case Node::Class:
    return classValue(node);
  case Node::Member:
    return getValue(reference(node));
  case Node::Call:
  case Node::New:
    return call(node);
  case Node::ImportCall:
    return flow.apply(Op::importModule,
                      {value(node[0]), node.children[1] ? value(node[1]) : values.undefined()});
  case Node::Chain: {
    const Flow::Slot slot = flow.newSlot();
    flow.write(slot, values.undefined());
    chain([&] { flow.write(slot, value(node[0])); });
    return flow.read(slot);
  }
  case Node::Unary:
    return unary(node);
  case Node::Update:
    return update(node);
  case Node::Binary: {
    const Symbolic left = value(node[0]);
    const Symbolic right = value(node[1]);
    flow.place = node.place;
    return binary(node.text, left, right);
  }
  case Node::Logical:
    return shortCircuit(node.text, value(node[0]), [&] { return value(node[1]); });
  case Node::Conditional: {
    const Flow::Slot slot = flow.newSlot();
    ifThen(
        node[0], [&] { flow.write(slot, value(node[1])); },
        [&] { flow.write(slot, value(node[2])); });
    return flow.read(slot);
  }
  case Node::Assign:
    return assignment(node);
  case Node::Sequence:
    for (const Node *part : node.from(0).drop_back())
      discard(*part);
    return value(*node.children.back());
  case Node::Await:
    return flow.apply(Op::await, value(node[0]));
  case Node::Yield:
    return yield(node);
  default:
    llvm_unreachable("not an expression");
  }
}

/// Evaluates for the effects alone, and so makes no object that nothing can see.
void Translator::discard(const Node &node) {
  auto isPlainProperty = [](const Node *property) {
    return property->is(Node::Property) && !property->has(Node::Computed);
  };
  auto isPlainElement = [](const Node *element) { return !element || !element->is(Node::Spread); };
  auto discardAll = [&](llvm::ArrayRef<Node *> parts) {
    for (const Node *part : parts)
      if (part)
        discard(part->is(Node::Property) ? (*part)[1] : *part);
  };
  withStack([&] {
    if (node.is(Node::Function) || node.is(Node::RegExp))
      return;
    if (node.is(Node::Sequence) ||
        (node.is(Node::Unary) && (node.text == "!" || node.text == "void")) ||
        (node.is(Node::Array) && llvm::all_of(node.children, isPlainElement)) ||
        (node.is(Node::Object) && llvm::all_of(node.children, isPlainProperty))) {
      discardAll(node.children);
    } else if (node.is(Node::Conditional)) {
      ifThen(
          node[0], [&] { discard(node[1]); }, [&] { discard(node[2]); });
    } else if (node.is(Node::Logical) && node.text == "&&") {
      ifThen(node[0], [&] { discard(node[1]); });
    } else if (node.is(Node::Logical) && node.text == "||") {
      ifThen(node[0], nullptr, [&] { discard(node[1]); });
    } else if (node.is(Node::Assign) && node.text == "=" && node[0].is(Node::Identifier) &&
               !node[0].variable->isRead) {
      discard(node[1]);
      assignVariable(node[0], values.undefined());
    } else {
      value(node);
    }
  });
}

/// `op` starts with `&&`, `||` or `??`.
Symbolic Translator::shortCircuit(llvm::StringRef op, Symbolic left,
                                  llvm::function_ref<Symbolic()> right) {
  const Symbolic goesOn = op[0] == '?'   ? values.isNullish(left)
                          : op[0] == '&' ? values.isTruthy(left)
                                         : values.negation(values.isTruthy(left));
  const Flow::Slot slot = flow.newSlot();
  flow.branch(
      goesOn, [&] { flow.write(slot, right()); }, [&] { flow.write(slot, left); });
  return flow.read(slot);
}

void Translator::chain(Code body) {
  flow.block([&](Exit &end) {
    Exit *outer = std::exchange(chainEnd, &end);
    body();
    chainEnd = outer;
  });
}

void Translator::skipIfNullish(const Node &link, Symbolic value) {
  if (link.has(Node::Optional))
    flow.branch(values.isNullish(value), [&] { flow.jump(*chainEnd); });
}

Translator::Reference Translator::reference(const Node &node) {
  if (!node.is(Node::Member))
    return {&node};
  const Symbolic object = value(node[0].is(Node::Super) ? node[0][0] : node[0]);
  skipIfNullish(node, object);
  return {&node, object, key(node[1])};
}

Symbolic Translator::getProperty(Symbolic object, Symbolic key) {
  if (object->constant && key->constant)
    if (const std::optional<Constant> folded = foldMember(*object->constant, *key->constant))
      return values.constant(*folded);
  if (!assumes(PureGetters) || !convertsQuietly(key, types::any & ~types::objects))
    return flow.apply(Op::get, {object, key});
  flow.branch(values.isNullish(object), [&] { raiseError("TypeError"); });
  return flow.apply(Op::peek, {object, key});
}

Symbolic Translator::getValue(const Reference &reference) {
  const Node &node = *reference.node;
  flow.place = node.place;
  if (!reference.object)
    return readVariable(node);
  if (node[0].is(Node::Super))
    return inMethod(*node[0][0].variable, Op::getSuper, {reference.object, reference.key});
  if (const Symbolic known = standardConstant(node, reference.key))
    return known;
  // An object that lacks a private name throws.
  if (node[1].is(Node::PrivateName))
    return flow.apply(Op::get, {reference.object, reference.key});
  return getProperty(reference.object, reference.key);
}

void Translator::putValue(const Reference &reference, Symbolic value) {
  const Node &node = *reference.node;
  flow.place = node.place;
  if (reference.object && node[0].is(Node::Super))
    inMethod(*node[0][0].variable, Op::setSuper,
             {reference.object, reference.key, value, strictness(node)});
  else if (reference.object)
    flow.apply(Op::set, {reference.object, reference.key, value, strictness(node)});
  else if (node.has(Node::Declares))
    declareVariable(node, value);
  else
    assignVariable(node, value);
}

Symbolic Translator::strictness(const Node &node) {
  const Node *part = &node;
  while (!part->is(Node::Function) && !part->is(Node::Class))
    part = part->parent;
  return values.flag(part->is(Node::Class) || part->has(Node::Strict));
}

Symbolic Translator::assignment(const Node &node) {
  Symbolic assigned = nullptr;
  if (node.text == "=") {
    bind(node[0], [&] { return assigned = value(node[1]); });
    return assigned;
  }
  const Reference target = reference(node[0]);
  const Symbolic old = getValue(target);
  const llvm::StringRef op = llvm::StringRef(node.text).drop_back();
  if (op == "&&" || op == "||" || op == "??")
    return shortCircuit(op, old, [&] {
      assigned = value(node[1]);
      putValue(target, assigned);
      return assigned;
    });
  const Symbolic operand = value(node[1]);
  flow.place = node.place;
  assigned = flow.hold(binary(op, old, operand));
  putValue(target, assigned);
  return assigned;
}

Symbolic Translator::deletion(const Node &operand) {
  if (operand.is(Node::Chain)) {
    const Flow::Slot slot = flow.newSlot();
    flow.write(slot, values.flag(true));
    chain([&] { flow.write(slot, deletion(operand[0])); });
    return flow.read(slot);
  }
  if (operand.is(Node::Member)) {
    const Reference target = reference(operand);
    return values.boolean(flow.apply(Op::remove, {target.object, target.key, strictness(operand)}));
  }
  const Variable *variable = operand.is(Node::Identifier) ? operand.variable : nullptr;
  if (variable && variable->isGlobal)
    return values.boolean(flow.apply(Op::deleteName, cellOf(*variable)));
  if (variable && variable->kind != Variable::This && variable->kind != Variable::NewTarget)
    return values.flag(false);
  discard(operand);
  return values.flag(true);
}

/// The object and the key of a target are evaluated before the value that it gets.
void Translator::bind(const Node &target, llvm::function_ref<Symbolic()> source) {
  withStack([&] {
    if (target.is(Node::ArrayPattern))
      return bindArray(target, source());
    if (target.is(Node::ObjectPattern))
      return bindObject(target, source());
    if (!target.is(Node::Default)) {
      const Reference place = reference(target);
      return putValue(place, source());
    }
    bind(target[0], [&] {
      const Symbolic given = source();
      const Flow::Slot slot = flow.newSlot();
      flow.branch(
          values.isStrictlyEqual(given, values.undefined()),
          [&] { flow.write(slot, value(target[1])); }, [&] { flow.write(slot, given); });
      return flow.read(slot);
    });
  });
}

void Translator::bindArray(const Node &pattern, Symbolic iterable) {
  flow.place = pattern.place;
  const Symbolic iterator = flow.apply(Op::iterate, {iterable, values.flag(false)});
  closing(iterator, [&] {
    for (const Node *element : pattern.children) {
      if (!element)
        flow.apply(Op::skip, iterator);
      else if (element->is(Node::Spread))
        bind((*element)[0], [&] { return flow.apply(Op::drain, iterator, types::object); });
      else
        bind(*element, [&] { return flow.apply(Op::next, {iterator, values.undefined()}); });
    }
  });
}

void Translator::bindObject(const Node &pattern, Symbolic object) {
  // If nothing comes before the first `get`, that throws the same error.
  const Node *first = pattern.children.empty() ? nullptr : pattern.children.front();
  const bool getsFirst =
      first && first->is(Node::Property) && constantOf((*first)[0]) &&
      !((*first)[1].is(Node::Default) ? (*first)[1][0] : (*first)[1]).is(Node::Member);
  if (!getsFirst)
    flow.branch(values.isNullish(object), [&] { raiseError("TypeError"); });
  Symbolic taken = emptyList();
  for (const Node *property : pattern.children) {
    if (property->is(Node::Spread))
      return bind((*property)[0], [&] {
        const Symbolic rest = flow.apply(Op::propertiesOf, {object, taken});
        return flow.apply(Op::makeObject, {flow.newIdentity("rest"), rest}, types::object);
      });
    const Symbolic name = convertedKey((*property)[0]);
    taken = flow.apply(Op::withElement, {taken, name});
    bind((*property)[1], [&] { return getProperty(object, name); });
  }
}

} // namespace excc::js
