// Scopes and names: hoisting, the temporal dead zone, captured variables and globals.
#include "frontend/js/Translator.h"

namespace excc::js {
namespace {

bool hasEarlyUse(const Variable &variable) {
  return variable.hasDeadZone() && llvm::any_of(variable.references, [](const Node *reference) {
           return reference->has(Node::Early);
         });
}

/// A `let` or a `const`, whose declaration is the first thing that can assign it.
bool isLexical(const Variable &variable) {
  return (variable.kind == Variable::Let || variable.kind == Variable::Const) &&
         !variable.scope->is(Node::Catch);
}

/// Minifiers move the start of a block. If no closure can see a variable before its declaration, a
/// new round's cell may as well be made there.
bool isRenewedWhenDeclared(const Variable &variable) {
  const Node &scope = *variable.scope;
  if (!isLexical(variable) || hasEarlyUse(variable) ||
      !(scope.is(Node::Block) || scope.is(Node::Function)))
    return false;
  return llvm::none_of(scope.is(Node::Block) ? scope.children : scope[1].children,
                       [](const Node *node) { return node->is(Node::FunctionDeclaration); });
}

bool isUndefined(Symbolic value) { return value && value->constant && value->is(types::undefined); }

} // namespace

bool Translator::owns(const Variable &variable) const {
  return !variable.isGlobal && llvm::any_of(frames, [&](const Frame &frame) {
    return frame.function == variable.owner();
  });
}

/// Whether its slot is the variable itself, and not a copy of its cell.
bool Translator::isLocal(const Variable &variable) const {
  const Cell &cell = linkage.cellOf(variable);
  return owns(variable) && !(cell.isStored && cell.isVolatile);
}

Flow::Slot Translator::slotOf(const Variable &variable) {
  const auto [entry, isNew] = slots.try_emplace(&variable);
  if (isNew)
    entry->second = flow.newSlot();
  return entry->second;
}

void Translator::setSlot(const Variable &variable, Symbolic value) {
  if (isLocal(variable))
    flow.write(slotOf(variable), value);
  else
    flow.remember(slotOf(variable), value);
}

Symbolic Translator::cellOf(const Variable &variable) {
  const Cell &cell = linkage.cellOf(variable);
  if (!variable.isGlobal && !cell.isStored)
    noteUnpaired("a variable that it shares", *variable.references.front());
  if (cell.host && !owns(variable)) {
    const Function *owner = program.isAfter ? linkage.partnerOf(*cell.host) : cell.host;
    (cell.isDoubtful ? result.uses : result.owners).insert(owner);
  }
  return values.label(cell.name);
}

/// Whether a cell of an outer function keeps its value while the host runs.
bool Translator::isSteady(const Cell &cell) const {
  const bool suspends = host.suspends || host.node->has(Node::Generator);
  return !cell.isVolatile &&
         (!cell.ownerAssigns || (host.parent && !suspends && !cell.ownerInterleaves));
}

Symbolic Translator::loadCell(const Variable &variable, Types types) {
  return flow.load(slotOf(variable), cellOf(variable), types);
}

bool Translator::mayBeEarly(const Node &identifier) {
  const Variable &variable = *identifier.variable;
  return identifier.has(Node::Early) &&
         (owns(variable) || !variable.hasDeadZone() || !assumes(StableNames));
}

/// Whether the owner must put `absent` into the variable's cell, for a check to find. A closure may
/// assume that the variable is initialised. Its owner, which lets the closure out early, may not.
bool Translator::storesDeadZone(const Variable &variable) {
  const Cell &cell = linkage.cellOf(variable);
  return variable.hasDeadZone() && llvm::any_of(variable.references, [&](const Node *reference) {
           if (!reference->has(Node::Early))
             return false;
           if (!linkage.isCaptured(*reference))
             return cell.isStored && cell.isVolatile;
           return reference->isEarlyByOwner || (cell.isStored && !assumes(StableNames));
         });
}

Symbolic Translator::checkedValue(const Node &identifier, bool isEarly) {
  const Variable &variable = *identifier.variable;
  const Cell &cell = linkage.cellOf(variable);
  const bool checks = isEarly && variable.hasDeadZone();
  const Types types = checks ? types::any | types::absent : types::any;
  Symbolic found = nullptr;
  if (owns(variable))
    found = isLocal(variable) ? flow.read(slotOf(variable)) : loadCell(variable, types);
  else if (isSteady(cell) || (cell.isFixed && !isEarly))
    found = values.apply(Op::steady, cellOf(variable), types);
  else
    found = loadCell(variable, types);
  if (checks)
    flow.branch(values.isAbsent(found), [&] { raiseError("ReferenceError"); });
  return found;
}

Symbolic Translator::readVariable(const Node &identifier) {
  const Variable &variable = *identifier.variable;
  if (const std::optional<Constant> constant = constantOf(identifier))
    return values.constant(*constant);
  if (variable.isGlobal)
    return readGlobal(identifier, Op::getName);
  if (variable.kind == Variable::This)
    requireThis(variable);
  const bool isEvident = linkage.isEvident(variable);
  if (!isEvident && isSelfReference(identifier) && !linkage.cellOf(variable).isStored)
    return values.apply(Op::enclosing, labelOf(*variable.definition), types::function);
  // What is exported is told by its name, as a global is.
  if (!isEvident && variable.definition && variable.exportedAs.empty())
    labelOf(*variable.definition);
  const bool isEarly = mayBeEarly(identifier);
  if (isEarly || !isEvident) {
    const Symbolic found = checkedValue(identifier, isEarly);
    if (!isEvident || !variable.hasDeadZone())
      return found;
  }
  return variable.constant ? values.constant(*variable.constant) : closure(*variable.definition);
}

Symbolic Translator::readGlobal(const Node &identifier, Op unassumed) {
  const Variable &variable = *identifier.variable;
  if (!standardName(identifier).empty())
    return values.apply(Op::steady, cellOf(variable));
  const bool inOwnDeadZone = !host.parent && variable.hasDeadZone() && identifier.has(Node::Early);
  if (inOwnDeadZone || !assumes(StableNames))
    return flow.apply(unassumed, cellOf(variable));
  if (variable.constant)
    return values.constant(*variable.constant);
  const Cell &cell = linkage.cellOf(variable);
  if (isSteady(cell) || (cell.isFixed && variable.hasDeadZone()))
    return values.apply(Op::steady, cellOf(variable));
  return loadCell(variable, types::any);
}

Flow::Slot Translator::superCalled(const Variable &self) {
  const auto [entry, isNew] = superFlags.try_emplace(&self);
  if (isNew)
    entry->second = flow.newSlot();
  return entry->second;
}

/// In the constructor of a derived class, `this` is not there before `super(…)`.
void Translator::requireThis(const Variable &variable) {
  const Node *constructed = classConstructedBy(*variable.owner());
  if (!constructed || !constructed->children[1] || flow.known(superCalled(variable)))
    return;
  if (owns(variable) || !assumes(StableNames))
    inMethod(variable, Op::requireThis, {});
}

void Translator::storeVariable(const Variable &variable, Symbolic value, bool initializes) {
  const Cell &cell = linkage.cellOf(variable);
  if (owns(variable) ? cell.isStored : variable.isRead) {
    if (initializes)
      flow.initialize(cell.order, cellOf(variable), value);
    else
      flow.apply(Op::store, {cellOf(variable), value});
  }
  setSlot(variable, value);
}

void Translator::declareVariable(const Node &identifier, Symbolic value) {
  const Variable &variable = *identifier.variable;
  if (variable.isGlobal) {
    if (variable.kind == Variable::Var)
      assignVariable(identifier, value);
    else
      storeVariable(variable, value, true);
    return;
  }
  const bool isStored = linkage.cellOf(variable).isStored;
  if (isStored && flow.isInLoop() && isRenewedWhenDeclared(variable))
    flow.apply(Op::renew, cellOf(variable));
  const Flow::Slot slot = slotOf(variable);
  const Symbolic held = isLocal(variable) ? flow.known(slot) : flow.remembered(slot);
  // A module in a cycle of imports can tell when an export's dead zone ends.
  auto showsDeadZone = [&] {
    return storesDeadZone(variable) || (!variable.exportedAs.empty() && !assumes(StableNames));
  };
  // A new cell holds `undefined`, and an aliased one its argument.
  const bool isThere =
      (variable.aliasedArgument && identifier.parent->is(Node::List)) ||
      (isUndefined(value) && (isLexical(variable) ? !showsDeadZone() : isUndefined(held)));
  if (isThere)
    setSlot(variable, value);
  else
    storeVariable(variable, value, true);
}

void Translator::assignVariable(const Node &identifier, Symbolic value) {
  const Variable &variable = *identifier.variable;
  if (variable.isGlobal) {
    const bool mayThrow = variable.kind == Variable::Const || variable.kind == Variable::Import ||
                          constantOfGlobal(variable.name) ||
                          (!host.parent && variable.hasDeadZone() && identifier.has(Node::Early));
    if (mayThrow || !assumes(StableNames))
      flow.apply(Op::setName, {cellOf(variable), value, strictness(identifier)});
    else
      storeVariable(variable, value, false);
    return;
  }
  if (variable.hasDeadZone() && mayBeEarly(identifier))
    checkedValue(identifier, true);
  const bool isOwnName = variable.kind == Variable::FunctionName;
  if (variable.kind == Variable::Const || variable.kind == Variable::ClassName ||
      (isOwnName && strictness(identifier)->constant->isTruthy()))
    raiseError("TypeError");
  else if (!isOwnName)
    storeVariable(variable, value, false);
}

/// Those that take room when `scope` is entered, in an order that both files share.
llvm::SmallVector<const Variable *> Translator::variablesOf(const Node &scope) const {
  llvm::SmallVector<const Variable *> variables;
  for (const Variable *variable : scope.scope)
    if (!variable->isGlobal && !variable->references.empty() &&
        variable->kind != Variable::FunctionName && variable->kind != Variable::PrivateName)
      variables.push_back(variable);
  llvm::stable_sort(variables, [&](const Variable *a, const Variable *b) {
    return linkage.cellOf(*a).order < linkage.cellOf(*b).order;
  });
  return variables;
}

void Translator::enterScope(const Node &scope) {
  const llvm::SmallVector<const Variable *> variables = variablesOf(scope);
  for (const Variable *variable : variables) {
    const Cell &cell = linkage.cellOf(*variable);
    if (cell.isStored && flow.isInLoop() && !isRenewedWhenDeclared(*variable))
      flow.apply(Op::renew, cellOf(*variable));
    if (variable->aliasedArgument && !cell.isArgument)
      flow.apply(Op::aliasArgument, {cellOf(*variable), values.index(*variable->aliasedArgument)});
  }
  for (const Variable *variable : variables) {
    if (variable->kind >= Variable::Arguments)
      storeVariable(*variable, implicitValue(*variable), true);
    else
      setSlot(*variable, hasEarlyUse(*variable) ? values.absent() : values.undefined());
    if (storesDeadZone(*variable))
      flow.initialize(linkage.cellOf(*variable).order, cellOf(*variable), values.absent());
  }
}

void Translator::hoistFunctions(llvm::ArrayRef<Node *> statements) {
  for (const Node *node : statements)
    if (node->is(Node::FunctionDeclaration))
      declareVariable((*node)[0], closure(*(*node)[1].function));
}

} // namespace excc::js
