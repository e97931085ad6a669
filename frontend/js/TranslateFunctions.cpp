// Entering a function or a file, closures, calls and suspension.
#include "frontend/js/Limits.h"
#include "frontend/js/Translator.h"
#include "frontend/structured/Elaborate.h"
#include "support/Error.h"

namespace excc::js {

Translation translate(Model &model, const Linkage &linkage, const Program &program,
                      const Function &function, unsigned assumptions) {
  return Translator(model, linkage, program, function, assumptions).run();
}

Translator::Translator(Model &model, const Linkage &linkage, const Program &program,
                       const Function &host, unsigned assumptions)
    : linkage(linkage), program(program), host(host), assumptions(assumptions),
      builder(model.context, model.context.natType()), flow(model, builder), values(flow.values) {}

Translation Translator::run() {
  if (host.unsupported) {
    result.obstacle = host.unsupported;
    return std::move(result);
  }
  try {
    functionBody({&host, &flow.functionExit(), {}});
    structured::ElaborationOptions options;
    options.dropsPureCalls = true;
    result.body = structured::elaborate(builder, flow.finish(), options).body;
    result.effects = std::move(flow.effects);
  } catch (const LimitExceeded &error) {
    result.obstacle = {error.what(), host.node->place};
  }
  return std::move(result);
}

bool Translator::assumes(Assumption assumption) {
  result.consulted |= assumption;
  return (assumptions & assumption) != 0;
}

void Translator::visit(const Node &node) {
  assert(!node.isDead);
  flow.place = node.place;
  if (++visits > limits::translatedNodes)
    throw LimitExceeded("the function is past the limit of " +
                        std::to_string(limits::translatedNodes) + " steps of translation");
}

void Translator::noteUnpaired(llvm::StringRef what, const Node &node) {
  if (!result.obstacle && flow.isReachable())
    result.obstacle = {(what + " has no partner in the other file").str(), node.place};
}

void Translator::raiseError(llvm::StringRef name) {
  flow.raise(values.apply(Op::engineError, {flow.newIdentity(name.str()), values.label(name)},
                          types::object));
}

void Translator::functionBody(const Frame &frame) {
  const Function &function = *frame.function;
  frames.push_back(frame);
  visit(*function.node);
  if (!function.parent && program.isScript())
    declareGlobals();
  enterScope(*function.node);
  const llvm::ArrayRef<Node *> parameters = function.parameters();
  for (size_t index = 0; index < parameters.size(); ++index) {
    const Node &parameter = *parameters[index];
    if (!parameter.is(Node::Spread))
      bind(parameter, [&] { return argument(index); });
    else if (&function == &host)
      bind(parameter[0],
           [&] { return values.apply(Op::restArguments, values.index(index), types::object); });
    else
      bind(parameter[0], [&] {
        return arrayOf(frame.arguments.drop_front(std::min(index, frame.arguments.size())));
      });
  }
  if (function.parent || program.isCommonJs())
    hoistFunctions(function.body());
  else if (program.isModule)
    enterModule();
  if (function.node->has(Node::Generator))
    flow.apply(Op::start, {});
  statements(function.body());
  flow.jump(*frame.exit, values.undefined());
  frames.pop_back();
}

Symbolic Translator::argument(size_t index) {
  if (frames.size() == 1)
    return values.apply(Op::argument, values.index(index));
  const llvm::ArrayRef<Symbolic> given = frames.back().arguments;
  return index < given.size() ? given[index] : values.undefined();
}

/// Of `this`, `new.target` or `arguments`, in the function that is being entered.
Symbolic Translator::implicitValue(const Variable &variable) {
  const Function &function = *variable.owner();
  const bool isStrict = function.node->has(Node::Strict);
  if (variable.kind == Variable::NewTarget)
    return values.apply(Op::newTarget, {});
  if (variable.kind == Variable::Arguments) {
    const bool isPlain =
        llvm::all_of(function.parameters(), [](Node *node) { return node->is(Node::Identifier); });
    return values.apply(Op::argumentsObject, values.flag(isPlain && !isStrict), types::object);
  }
  const bool isCalledFromOutside = &function == &host && (function.parent || program.isCommonJs());
  const Symbolic given = isCalledFromOutside ? values.apply(Op::receiver, {}) : values.undefined();
  // At the top of a script it is the global object, as in a plain call of a sloppy function.
  const bool isBoxed = function.parent ? !isStrict : program.isScript();
  return isBoxed ? values.apply(Op::boxed, given, types::objects) : given;
}

void Translator::declareGlobals() {
  llvm::DenseMap<const Variable *, const Function *> functions;
  for (const Node *node : host.body())
    if (node->is(Node::FunctionDeclaration))
      functions[(*node)[0].variable] = (*node)[1].function;
  std::map<std::string, const Variable *> sorted;
  for (const Variable *variable : host.node->scope)
    if (variable->isGlobal)
      sorted[variable->name] = variable;
  Symbolic list = emptyList();
  for (const auto &[name, variable] : sorted) {
    const Function *function = functions.lookup(variable);
    const char *sort = variable->kind == Variable::Var   ? "var"
                       : variable->kind == Variable::Let ? "let"
                                                         : "const";
    list = flow.apply(Op::withProperty, {list, values.label(sort), cellOf(*variable),
                                         function ? closure(*function) : values.absent()});
  }
  if (!sorted.empty())
    flow.apply(Op::declare, list);
}

/// The imported modules run first. In a cycle they can use this one's functions, which are hoisted
/// by then, unless they are assumed to wait until it has initialised its names.
void Translator::enterModule() {
  const bool isUsedEarly =
      llvm::any_of(host.body(), [](const Node *node) { return node->is(Node::Import); }) &&
      !assumes(StableNames);
  if (isUsedEarly)
    hoistFunctions(host.body());
  declareModule();
  if (!isUsedEarly)
    hoistFunctions(host.body());
}

void Translator::declareModule() {
  Symbolic list = emptyList();
  auto add = [&](llvm::StringRef sort, const std::string &name, Symbolic value) {
    list = flow.apply(Op::withProperty,
                      {list, values.label(sort), values.constant(Constant::ofString(name)), value});
  };
  // Modules run in the order in which they are first named.
  llvm::StringMap<bool> requested;
  std::map<std::string, const Variable *> imported;
  std::map<std::string, const Variable *> exported;
  for (const Node *node : host.body()) {
    if (node->is(Node::Export))
      exported[node->text] = (*node)[0].variable;
    if (!node->is(Node::Import))
      continue;
    if (requested.try_emplace(node->text).second)
      add("module", node->text, values.undefined());
    for (const Node *name : node->children)
      imported[name->variable->name] = name->variable;
  }
  // To import what does not exist is an error, even if it is never used.
  for (const auto &[name, variable] : imported)
    if (!assumes(StableNames))
      add("import", name, values.undefined());
  // A module that imports this one in a cycle can read an export too early.
  for (const auto &[name, variable] : exported)
    add(variable->hasDeadZone() && !assumes(StableNames) ? "lexical export" : "export", name,
        cellOf(*variable));
  flow.apply(Op::declare, list);
}

Symbolic Translator::labelOf(const Function &function) {
  if (!linkage.partnerOf(function))
    noteUnpaired("a function that it uses", *function.node);
  else if (flow.isReachable())
    result.uses.insert(&function);
  return values.label(linkage.labelOf(function));
}

Symbolic Translator::closure(const Function &function) {
  // Nothing will read this value.
  if (!function.isLive || linkage.isInlined(function))
    return values.flag(true);
  const Symbolic label = labelOf(function);
  if (linkage.isStatic(function))
    return values.apply(Op::staticClosure, label, types::function);
  const Node &node = *function.node;
  std::string sort = node.has(Node::Async) ? "async " : "";
  sort += node.has(Node::Generator)                            ? "generator"
          : node.has(Node::Async | Node::Arrow | Node::Method) ? "function"
                                                               : "constructor";
  sort += function.usesSuper ? " with super" : "";
  return flow.apply(Op::closure,
                    {flow.newIdentity(linkage.labelOf(function)), label, values.label(sort)},
                    types::function);
}

Translator::Callee Translator::callee(const Node &node) {
  if (node.is(Node::Member)) {
    const Reference method = reference(node);
    return {getValue(method), method.object};
  }
  if (!node.is(Node::Chain) || !node[0].is(Node::Member))
    return {value(node), values.undefined()};
  // `(a?.b)()` keeps its receiver.
  const Flow::Slot function = flow.newSlot();
  const Flow::Slot receiver = flow.newSlot();
  flow.write(function, values.undefined());
  flow.write(receiver, values.undefined());
  chain([&] {
    const Callee found = callee(node[0]);
    flow.write(function, found.function);
    flow.write(receiver, found.receiver);
  });
  return {flow.read(function), flow.read(receiver)};
}

bool Translator::expands(const Node &call, const Function &callee) const {
  const bool isThere = !call[0].has(Node::Early) || call[0].variable->hasDeadZone();
  return isThere && linkage.isExpanded(callee) &&
         llvm::none_of(call.from(1), [](const Node *given) { return given->is(Node::Spread); });
}

Symbolic Translator::call(const Node &node) {
  if (node[0].is(Node::Super))
    return callSuper(node);
  if (const Symbolic known = standardCall(node))
    return known;
  if (node.is(Node::New))
    return callWith(Op::construct, Op::constructWithList, {value(node[0])}, node, types::objects);
  const Callee called = callee(node[0]);
  skipIfNullish(node, called.function);
  const Function *known = functionOf(node[0]);
  if (!known || !(linkage.isInlined(*known) || expands(node, *known)))
    return callWith(Op::call, Op::callWithList, {called.function, called.receiver}, node,
                    types::any);
  Operands arguments;
  for (const Node *given : node.from(1))
    arguments.push_back(value(*given));
  return flow.blockWithValue([&](Exit &exit) { functionBody({known, &exit, arguments}); });
}

/// Adds the arguments of `node` to `operands`: one by one, or as a list if one is spread.
Symbolic Translator::callWith(Op plain, Op withList, Operands operands, const Node &node,
                              Types types) {
  const llvm::SmallVector<const Node *> arguments = flattened(node.from(1));
  const bool needsList =
      arguments.size() > mostArguments ||
      llvm::any_of(arguments, [](const Node *given) { return given->is(Node::Spread); });
  if (needsList)
    operands.push_back(listOf(arguments));
  else
    for (const Node *given : arguments)
      operands.push_back(value(*given));
  if (const Function *known = functionOf(node[0]);
      known && !needsList && !(node[0].variable && node[0].variable->isGlobal))
    dropUnusedArguments(*known, operands, operands.size() - arguments.size());
  flow.place = node.place;
  return flow.apply(needsList ? withList : plain, operands, types);
}

/// The arguments start at `first`. Those that `callee` cannot see become `undefined`, or go.
void Translator::dropUnusedArguments(const Function &callee, Operands &operands, size_t first) {
  const llvm::ArrayRef<Node *> parameters = callee.parameters();
  if (callee.holdsEval || (!parameters.empty() && parameters.back()->is(Node::Spread)) ||
      llvm::any_of(callee.node->scope,
                   [](const Variable *own) { return own->kind == Variable::Arguments; }))
    return;
  for (size_t index = 0; first + index < operands.size(); ++index)
    if (index >= parameters.size() ||
        (parameters[index]->variable && !parameters[index]->variable->isRead))
      operands[first + index] = values.undefined();
  while (operands.size() > first && operands.back()->is(types::undefined))
    operands.pop_back();
}

/// An operation of the method that `self` is the `this` of. An arrow may have been inlined into
/// another method, so one that is not the host is named.
Symbolic Translator::inMethod(const Variable &self, Op op, Operands operands) {
  operands.push_back(self.owner() == &host ? values.undefined()
                                           : values.label(linkage.labelOf(*self.owner())));
  return flow.apply(op, operands);
}

Symbolic Translator::callSuper(const Node &node) {
  const Variable &self = *node[0][0].variable;
  const Symbolic parent = inMethod(self, Op::parentClass, {});
  const Symbolic arguments = listOf(flattened(node.from(1)));
  flow.place = node.place;
  inMethod(self, Op::constructSuper, {parent, arguments});
  flow.write(superCalled(self), values.flag(true));
  return readVariable(node[0][0]);
}

Symbolic Translator::yield(const Node &node) {
  const Symbolic operand = node.children[0] ? value(node[0]) : values.undefined();
  flow.place = node.place;
  const Symbolic received = flow.apply(Op::yield, {operand, values.flag(node.has(Node::Delegate))});
  flow.branch(flow.apply(Op::mustReturn, {}), [&] { flow.jump(flow.functionExit(), received); });
  return received;
}

} // namespace excc::js
