// Array literals, object literals and classes.
#include "frontend/js/Translator.h"
#include "support/Stack.h"

#include "llvm/ADT/StringMap.h"

namespace excc::js {
namespace {

/// Whether spreading the literal that `spread` holds is the same as writing its parts in its place.
bool spreadsInPlace(const Node &spread, Node::Kind literal) {
  return spread.is(Node::Spread) && spread[0].is(literal) &&
         llvm::all_of(spread[0].children, [](const Node *part) {
           if (!part || !part->is(Node::Property))
             return part != nullptr;
           return part->text == "value" && !(*part)[1].has(Node::Method);
         });
}

/// V8 departs from the standard where a key may be repeated, or a literal has a spread and an
/// accessor. What it makes then depends on where the spreads and the computed keys stand, which
/// this spells out. Empty for any other literal or class.
std::string layoutOf(llvm::ArrayRef<Node *> members) {
  enum Defines : uint8_t { Getter = 1, Setter = 2, Data = Getter | Setter };
  llvm::StringMap<unsigned> defined;
  std::string layout;
  std::string lastKey;
  bool repeats = false;
  bool spreads = false;
  bool hasAccessor = false;
  for (const Node *member : members) {
    const Defines defines = member->text == "get" ? Getter : member->text == "set" ? Setter : Data;
    const Node *name = member->is(Node::Property) ? member->children[0] : nullptr;
    const std::optional<Constant> constant = name ? constantOf(*name) : std::nullopt;
    const std::string key =
        !constant ? "" : (member->has(Node::Static) ? " static " : " ") + constant->toString();
    const unsigned earlier = constant ? std::exchange(defined[key], defined[key] | defines) : 0;
    repeats |= (earlier & defines) != 0;
    // In a class, so does a setter that stands apart from its getter, and any key that is not
    // known.
    if (member->parent->is(Node::Class) && members.size() > 1)
      repeats |= constant ? earlier != 0 && key != lastKey : member->has(Node::Computed);
    spreads |= member->is(Node::Spread);
    hasAccessor |= defines != Data;
    layout += (member->is(Node::Spread) ? "..." : member->text) +
              (member->has(Node::Computed) ? "[]" : "") + key + ",";
    lastKey = key;
  }
  return repeats || (spreads && hasAccessor) ? layout : "";
}

} // namespace

/// With `...[a, b]` as `a, b`.
llvm::SmallVector<const Node *> Translator::flattened(llvm::ArrayRef<Node *> elements) {
  llvm::SmallVector<const Node *> flat;
  for (const Node *element : elements) {
    if (element && spreadsInPlace(*element, Node::Array))
      flat.append(withStack([&] { return flattened((*element)[0].children); }));
    else
      flat.push_back(element);
  }
  return flat;
}

Symbolic Translator::listOf(llvm::ArrayRef<const Node *> elements) {
  Symbolic list = emptyList();
  for (const Node *element : elements) {
    if (element && element->is(Node::Spread))
      list = flow.apply(Op::withAll, {list, flow.apply(Op::elementsOf, value((*element)[0]))});
    else
      list = flow.apply(Op::withElement, {list, element ? value(*element) : values.absent()});
  }
  return list;
}

Symbolic Translator::arrayOf(llvm::ArrayRef<Symbolic> elements) {
  Symbolic list = emptyList();
  for (const Symbolic element : elements)
    list = flow.apply(Op::withElement, {list, element});
  return arrayOf(list, elements.size());
}

Symbolic Translator::arrayOf(Symbolic list, size_t length) {
  return flow.apply(Op::makeArray, {flow.newIdentity("array of " + std::to_string(length)), list},
                    types::object);
}

Symbolic Translator::arrayLiteral(const Node &node) {
  const llvm::SmallVector<const Node *> elements = flattened(node.children);
  return arrayOf(listOf(elements), elements.size());
}

Symbolic Translator::key(const Node &node) {
  if (node.is(Node::PrivateName))
    return cellOf(*node.variable);
  const Symbolic given = value(node);
  return given->constant ? values.constant(Constant::ofString(given->constant->toString())) : given;
}

/// The standard's ToPropertyKey. A primitive stands for the key that it would give.
Symbolic Translator::convertedKey(const Node &node) {
  const Symbolic given = key(node);
  if (node.is(Node::PrivateName) || !given->mayBe(types::objects))
    return given;
  return operate("key", given, types::any & ~types::objects, types::string | types::symbol);
}

Symbolic Translator::withLayout(Symbolic list, llvm::ArrayRef<Node *> members) {
  const std::string layout = layoutOf(members);
  return layout.empty() ? list
                        : flow.apply(Op::withProperty, {list, values.label("layout"),
                                                        values.label(layout), values.absent()});
}

void Translator::addProperties(const Node &object, Symbolic &list, std::string &shape) {
  list = withLayout(list, object.children);
  for (const Node *property : object.children) {
    if (spreadsInPlace(*property, Node::Object)) {
      withStack([&] { addProperties((*property)[0], list, shape); });
    } else if (property->is(Node::Spread)) {
      if (const Symbolic source = value((*property)[0]); !source->is(types::nullish))
        list = flow.apply(Op::withAll, {list, flow.apply(Op::propertiesOf, {source, emptyList()})});
    } else {
      const Symbolic name = convertedKey((*property)[0]);
      // The first few keys are enough to tell most literals of a function apart.
      constexpr size_t longestShape = 60;
      if (name->constant && shape.size() < longestShape)
        shape += " " + name->constant->text;
      list = flow.apply(Op::withProperty,
                        {list, values.label(property->text), name, value((*property)[1])});
    }
  }
}

Symbolic Translator::objectLiteral(const Node &node) {
  Symbolic list = emptyList();
  std::string shape = "object";
  addProperties(node, list, shape);
  return flow.apply(Op::makeObject, {flow.newIdentity(shape), list}, types::object);
}

Symbolic Translator::classValue(const Node &node) {
  enterScope(node);
  const Symbolic parent = node.children[1] ? value(node[1]) : values.absent();
  const Symbolic prototype = node.children[1] ? flow.apply(Op::inherit, parent) : parent;
  Symbolic list = withLayout(emptyList(), node.from(2));
  bool initializes = false;
  for (const Node *member : node.from(2)) {
    const Symbolic name = member->children[0] ? convertedKey((*member)[0]) : values.absent();
    const Function *function = member->children[1] ? (*member)[1].function : nullptr;
    const Symbolic given = !function ? values.undefined()
                           : function->isLive
                               ? closure(*function)
                               : values.constant(*constantOf((*function->body()[0])[0]));
    const bool isStatic = member->has(Node::Static);
    const std::string sort = member->text == "method" ? "value" : member->text;
    if (isStatic && member->has(Node::Computed))
      flow.branch(values.isStrictlyEqual(name, values.constant(Constant::ofString("prototype"))),
                  [&] { raiseError("TypeError"); });
    initializes |= isStatic && (sort == "field" || sort == "block");
    list = flow.apply(Op::withProperty,
                      {list, values.label((isStatic ? "static " : "") + sort), name, given});
  }
  const Symbolic made = flow.apply(
      Op::makeClass, {flow.newIdentity("class"), parent, prototype, list}, types::function);
  if (node.children[0])
    declareVariable(node[0], made);
  flow.place = node.place;
  if (initializes)
    flow.apply(Op::initializeClass, made);
  return made;
}

} // namespace excc::js
