// The little that minifiers use of the standard library, which is taken to be as the standard has
// it.
#include "frontend/js/Translator.h"

#include "llvm/ADT/StringSet.h"

#include <cmath>

namespace excc::js {
namespace {

const llvm::StringSet<> &errorClasses() {
  static const llvm::StringSet<> names{"Error",       "EvalError", "RangeError", "ReferenceError",
                                       "SyntaxError", "TypeError", "URIError",   "AggregateError"};
  return names;
}

} // namespace

llvm::StringRef Translator::standardName(const Node &node) const {
  static const llvm::StringSet<> names{"Array",        "ArrayBuffer",
                                       "BigInt",       "Boolean",
                                       "DataView",     "Date",
                                       "Float32Array", "Float64Array",
                                       "Function",     "Int8Array",
                                       "Int16Array",   "Int32Array",
                                       "JSON",         "Map",
                                       "Math",         "Number",
                                       "Object",       "Promise",
                                       "Proxy",        "Reflect",
                                       "RegExp",       "Set",
                                       "String",       "Symbol",
                                       "Uint8Array",   "Uint8ClampedArray",
                                       "Uint16Array",  "Uint32Array",
                                       "WeakMap",      "WeakSet",
                                       "decodeURI",    "decodeURIComponent",
                                       "encodeURI",    "encodeURIComponent",
                                       "globalThis",   "isFinite",
                                       "isNaN",        "parseFloat",
                                       "parseInt"};
  if (!node.is(Node::Identifier) || node.variable->kind != Variable::Free ||
      !(names.contains(node.text) || errorClasses().contains(node.text)))
    return "";
  const Cell &cell = linkage.cellOf(*node.variable);
  return cell.isVolatile || cell.ownerAssigns ? llvm::StringRef() : node.text;
}

Symbolic Translator::standardConstant(const Node &member, Symbolic key) {
  static const llvm::StringMap<double> ofNumber{{"NaN", NAN},
                                                {"POSITIVE_INFINITY", INFINITY},
                                                {"NEGATIVE_INFINITY", -INFINITY},
                                                {"MAX_SAFE_INTEGER", 0x1p53 - 1},
                                                {"MIN_SAFE_INTEGER", 1 - 0x1p53},
                                                {"EPSILON", 0x1p-52}};
  if (!key->constant || standardName(member[0]) != "Number" || !ofNumber.count(key->constant->text))
    return nullptr;
  return values.constant(Constant::ofNumber(ofNumber.lookup(key->constant->text)));
}

Symbolic Translator::standardCall(const Node &node) {
  const llvm::StringRef name = standardName(node[0]);
  const bool isBoolean = name == "Boolean" && node.is(Node::Call);
  const bool ignoresNew = errorClasses().contains(name) || name == "Array" || name == "Object" ||
                          name == "Function" || name == "RegExp";
  if (!(isBoolean || ignoresNew) || node.children.size() > mostArguments ||
      llvm::any_of(node.from(1), [](const Node *given) { return given->is(Node::Spread); }))
    return nullptr;
  Operands operands{value(node[0])};
  for (const Node *given : node.from(1))
    operands.push_back(value(*given));
  const llvm::ArrayRef<Symbolic> arguments = llvm::ArrayRef<Symbolic>(operands).drop_front();
  flow.place = node.place;
  if (isBoolean)
    return values.boolean(values.isTruthy(arguments.empty() ? values.undefined() : arguments[0]));
  if (name == "Array" && (arguments.size() != 1 || !arguments[0]->mayBe(types::number)))
    return arrayOf(arguments);
  if (name == "Object" && arguments.empty())
    return flow.apply(Op::makeObject, {flow.newIdentity("object"), emptyList()}, types::object);
  // Without `new` and without flags, RegExp gives back a regular expression that it is given.
  const bool mayReuse = name == "RegExp" && node.is(Node::Call) && !arguments.empty() &&
                        arguments[0]->mayBe(types::objects) &&
                        (arguments.size() < 2 || arguments[1]->mayBe(types::undefined));
  if (!mayReuse)
    return flow.apply(Op::construct, operands, types::objects);
  operands.insert(operands.begin() + 1, values.undefined());
  return flow.apply(Op::call, operands, types::objects);
}

} // namespace excc::js
