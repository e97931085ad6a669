#include "frontend/js/Bindings.h"

#include "frontend/js/Aliases.h"
#include "frontend/js/DeadCode.h"
#include "frontend/js/GlobalObject.h"
#include "support/Stack.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/StringMap.h"

#include <cmath>

namespace excc::js {
namespace {

bool isLoop(const Node &node) {
  return node.is(Node::For) || node.is(Node::DoWhile) || node.is(Node::ForIn) ||
         node.is(Node::ForOf);
}

/// Whether a Declaration is the head of a `for…in` or a `for…of`.
bool isEnumerated(const Node &declaration) {
  const Node &loop = *declaration.parent;
  return (loop.is(Node::ForIn) || loop.is(Node::ForOf)) && &loop[0] == &declaration;
}

/// The whole pattern that `node` is a target in; else `node` itself.
const Node &outermostPattern(const Node &node) {
  const Node *part = &node;
  for (;;) {
    const Node &parent = *part->parent;
    const bool inObject = parent.parent && parent.parent->is(Node::ObjectPattern);
    const bool isRest = parent.is(Node::Spread) && !parent.parent->is(Node::Array) &&
                        !parent.parent->is(Node::Object) && !parent.parent->is(Node::Call) &&
                        !parent.parent->is(Node::New);
    if (!(parent.is(Node::ArrayPattern) || parent.is(Node::ObjectPattern) || isRest ||
          parent.is(Node::Unsupported) || (parent.is(Node::Default) && &parent[0] == part) ||
          (parent.is(Node::Property) && inObject && &parent[1] == part)))
      return *part;
    part = &parent;
  }
}

/// How an identifier or a member is used: Node::Reads, Node::Writes and Node::Declares.
unsigned accessOf(const Node &node) {
  const Node &target = outermostPattern(node);
  const Node &holder = *target.parent;
  const bool isFirst = holder.children[0] == &target;
  switch (holder.kind) {
  case Node::Declarator:
    if (!isFirst)
      return Node::Reads;
    // `var x;` does nothing.
    if (!holder.children[1] && node.variable && !isEnumerated(*holder.parent) &&
        (node.variable->kind == Variable::Var || node.variable->kind == Variable::Parameter ||
         node.variable->scope->is(Node::Catch)))
      return Node::Declares;
    return Node::Declares | Node::Writes;
  case Node::FunctionDeclaration:
  case Node::Catch:
  case Node::Class:
    return isFirst ? Node::Declares | Node::Writes : Node::Reads;
  case Node::List:
    return &holder == holder.parent->children[0] ? Node::Declares | Node::Writes : Node::Reads;
  case Node::Import:
    return Node::Declares;
  case Node::Assign:
    return !isFirst ? Node::Reads : holder.text == "=" ? Node::Writes : Node::Reads | Node::Writes;
  case Node::Update:
    return Node::Reads | Node::Writes;
  case Node::Unary:
    return holder.text == "delete" ? Node::Reads | Node::Writes : Node::Reads;
  case Node::ForIn:
  case Node::ForOf:
    return isFirst ? Node::Writes : Node::Reads;
  default:
    return Node::Reads;
  }
}

bool isDeclaration(const Node &node) {
  return node.is(Node::FunctionDeclaration) ||
         (node.is(Node::Unsupported) && node.children.size() == 1 &&
          (accessOf(node[0]) & Node::Declares));
}

bool isHoisted(const Function &function) {
  return function.parent && function.node->parent->is(Node::FunctionDeclaration);
}

/// The block, function or `switch` in which a function that has a bound name is declared.
const Node &blockHolding(const Function &function) {
  const Node *statement = function.node->parent;
  const Node &list = *(isHoisted(function) ? statement : statement->parent)->parent;
  return list.is(Node::List) || list.is(Node::Case) ? *list.parent : list;
}

/// Gives all nodes, each before its children.
std::vector<Node *> findFunctions(Program &program) {
  std::vector<Node *> inSourceOrder;
  std::vector<Node *> pending{&program.nodes.back()};
  while (!pending.empty()) {
    Node &node = *pending.back();
    pending.pop_back();
    node.function = node.parent ? node.parent->function : nullptr;
    if (node.is(Node::Function)) {
      Function &function = program.functions.emplace_back();
      function.index = program.functions.size() - 1;
      function.node = &node;
      function.parent = std::exchange(node.function, &function);
    }
    // An `await` makes a module asynchronous even if it is never reached.
    if (!node.function->parent && (node.is(Node::Await) || node.has(Node::Awaits)))
      node.function->node->flags |= Node::Async;
    ++node.function->size;
    inSourceOrder.push_back(&node);
    for (Node *child : llvm::reverse(node.children))
      if (child)
        pending.push_back(child);
  }
  return inSourceOrder;
}

class BindingAnalysis {
public:
  BindingAnalysis(Program &program, llvm::ArrayRef<Node *> inSourceOrder)
      : program(program), inSourceOrder(inSourceOrder), contents(program.functions.size()) {}

  void run() {
    for (Variable &variable : program.variables)
      static_cast<VariableFacts &>(variable) = {};
    for (Function &function : program.functions)
      static_cast<FunctionFacts &>(function) = {};
    findUses();
    markLive(program.functions.front());
    findGlobalProperties();
    for (Variable &variable : program.variables)
      findDeclaration(variable);
    for (Function &function : program.functions)
      findAliases(function);
    findFirstUses(true);
    for (Node &node : program.nodes)
      if (node.is(Node::Identifier) && node.function->isLive && !node.isDead && isEarly(node))
        node.flags |= Node::Early;
    findFirstUses(false);
    for (Node &node : program.nodes)
      node.isEarlyByOwner = node.has(Node::Early) && isEarly(node);
    findConstants();
    for (Function &function : program.functions) {
      function.isTrivial = isTrivial(function);
      findCalls(function);
    }
  }

private:
  Variable &freeVariable(const std::string &name) {
    Variable *&variable = freeNames[name];
    if (!variable) {
      variable = &program.variables.emplace_back();
      variable->index = program.variables.size() - 1;
      variable->name = name;
      variable->isGlobal = true;
    }
    return *variable;
  }

  void findUses() {
    for (Variable &variable : program.variables) {
      const bool isImplicit = variable.kind == Variable::This;
      const bool isPublicAtTop =
          program.isScript() || llvm::is_contained(program.topParameters, variable.name);
      variable.isGlobal = variable.kind == Variable::Import || variable.kind == Variable::Free ||
                          (isPublicAtTop && !variable.scope->parent && !isImplicit);
      if (variable.isGlobal && variable.kind != Variable::Import)
        freeNames[variable.name] = &variable;
    }
    for (Node *node : inSourceOrder) {
      if (node->is(Node::Identifier) && !node->variable)
        node->variable = &freeVariable(node->text);
      node->flags &= ~Node::Early;
      // A declaration decides what a name means, even if it is never reached.
      if (node->isDead && isDeclaration(*node))
        noteConstruct(*node);
      if (node->isDead)
        continue;
      if (node->variable) {
        node->flags |= accessOf(*node);
        contents[node->function->index].push_back(node);
      }
      if (node->is(Node::Unsupported) && node->text == "direct `eval`")
        for (Function *outer = node->function; outer; outer = outer->parent)
          outer->holdsEval = true;
      noteConstruct(*node);
    }
    for (Variable &variable : program.variables)
      variable.changesUnseen |= variable.exposed || (program.functions.front().holdsEval &&
                                                     variable.kind == Variable::Free);
  }

  static void refuse(const Node &node, const std::string &what) {
    if (!node.function->unsupported)
      node.function->unsupported = {what + " is not handled", node.place};
  }

  void noteConstruct(Node &node) {
    Function &function = *node.function;
    switch (node.kind) {
    case Node::Function:
      if (function.parent)
        contents[function.parent->index].push_back(&node);
      break;
    case Node::Await:
    case Node::Yield:
      function.suspends = true;
      break;
    case Node::ForOf:
      function.suspends |= node.has(Node::Awaits);
      break;
    case Node::Super:
      node[0].variable->owner()->usesSuper = true;
      break;
    case Node::Export:
      node[0].variable->exportedAs.push_back(node.text);
      break;
    case Node::Unary:
      if (node.text == "delete" && node[0].is(Node::Member) && node[0][0].is(Node::Super))
        refuse(node, "`delete super.name`");
      break;
    case Node::ForIn:
      if (node[0].is(Node::Declaration) && node[0][0].children[1])
        refuse(node[0], "an initializer in the head of `for…in`");
      break;
    case Node::FunctionDeclaration:
      if (!node.parent->is(Node::If) && !node.parent->is(Node::Labelled))
        break;
      refuse(node, "a function declaration as the body of an `if` or a label");
      if (node[0].variable)
        node[0].variable->exposed = true;
      break;
    case Node::Unsupported:
      refuse(node, node.text);
      break;
    default:
      break;
    }
  }

  /// `window.x = 1` assigns `x`.
  void findGlobalProperties() {
    std::vector<const Node *> assigned;
    for (const Node *node : inSourceOrder)
      if (node->is(Node::Member) && !node->isDead &&
          (accessOf(node->parent->is(Node::Chain) ? *node->parent : *node) & Node::Writes))
        assigned.push_back(node);
    for (const std::string &name : keysOfGlobalObject(program, assigned))
      freeVariable(name).changesUnseen = true;
  }

  /// A function that is bound to a private variable comes alive when that is read.
  void markLive(Function &top) {
    llvm::DenseMap<const Variable *, std::vector<Function *>> waiting;
    std::vector<Function *> pending{&top};
    while (!pending.empty()) {
      Function &function = *pending.back();
      pending.pop_back();
      function.isLive = true;
      for (Node *node : contents[function.index]) {
        if (Variable *variable = node->variable) {
          variable->references.push_back(node);
          if (node->has(Node::Reads) && !std::exchange(variable->isRead, true))
            llvm::append_range(pending, waiting.lookup(variable));
          continue;
        }
        const Node *name = boundName(*node);
        if (name && !name->variable->isRead && !name->variable->isGlobal &&
            !name->variable->exposed && name->variable->kind != Variable::Parameter)
          waiting[name->variable].push_back(node->function);
        else
          pending.push_back(node->function);
      }
    }
  }

  void findDeclaration(Variable &variable) {
    variable.isRead |= variable.exposed || variable.isGlobal;
    llvm::sort(variable.references,
               [](const Node *a, const Node *b) { return a->place.start < b->place.start; });
    const Node *declaration = nullptr;
    unsigned writes = 0;
    for (const Node *reference : variable.references) {
      writes += reference->has(Node::Writes);
      if (!declaration && reference->has(Node::Writes) && reference->has(Node::Declares))
        declaration = reference;
    }
    declarations.push_back(declaration);
    if (variable.kind == Variable::FunctionName)
      variable.definition = variable.scope->function;
    if (variable.changesUnseen || variable.kind == Variable::Free ||
        variable.kind == Variable::Import)
      return;
    // An assignment to a constant throws or is ignored.
    const bool isFixed = variable.kind == Variable::Const || variable.kind == Variable::ClassName ||
                         variable.kind == Variable::FunctionName;
    const bool isImplicit = variable.kind >= Variable::Arguments;
    variable.isAssignedOnce =
        isFixed || writes == 0 ||
        (writes == 1 && declaration && !isImplicit &&
         (variable.kind != Variable::Var || !isRepeated(*declaration, *variable.scope)));
    if (!variable.isAssignedOnce || !declaration)
      return;
    const Node &holder = *declaration->parent;
    const bool binds = holder.is(Node::FunctionDeclaration) || holder.is(Node::Declarator);
    // A closure in the head of a `for` keeps the variables of no round of the loop.
    if (binds && holder.children[1] && holder[1].is(Node::Function) && !isLoop(*variable.scope)) {
      variable.definition = holder[1].function;
      variable.definition->variable = &variable;
    }
  }

  /// Whether all that `arguments` is used for is to read its length and its elements.
  static bool isOnlyIndexed(const Variable &arguments) {
    return llvm::all_of(arguments.references, [](const Node *reference) {
      const Node &member = *reference->parent;
      if (member.is(Node::Spread))
        return accessOf(*reference) == Node::Reads;
      return member.is(Node::Member) && &member[0] == reference && !member.isCallee() &&
             !member.parent->is(Node::Chain) && accessOf(member) == Node::Reads;
    });
  }

  static const Variable *argumentsOf(const Function &function) {
    for (const Variable *variable : function.node->scope)
      if (variable->kind == Variable::Arguments && !variable->references.empty())
        return variable;
    return nullptr;
  }

  /// In a sloppy function with plain parameters, each is an element of `arguments`.
  static void findAliases(Function &function) {
    const Variable *arguments = argumentsOf(function);
    if (!arguments || function.node->has(Node::Strict) ||
        !llvm::all_of(function.parameters(), [](const Node *p) { return p->is(Node::Identifier); }))
      return;
    const bool escapes = !isOnlyIndexed(*arguments);
    for (size_t index = 0; index < function.parameters().size(); ++index) {
      Variable &parameter = *function.parameters()[index]->variable;
      if (parameter.references.size() == 1 || (!escapes && parameter.isAssignedOnce))
        continue;
      parameter.aliasedArgument = index;
      parameter.isRead = true;
      parameter.isAssignedOnce = false;
      parameter.changesUnseen |= escapes;
    }
  }

  /// The function that holds `node` and stands directly in `owner`; null if `node` does.
  static const Function *childHolding(const Node &node, const Function &owner) {
    const Function *child = nullptr;
    for (const Function *at = node.function; at != &owner; at = at->parent)
      child = at;
    return child;
  }

  /// The offset in `owner` before which `node` cannot run.
  uint32_t firstRun(const Node &node, const Function &owner) const {
    const Function *child = childHolding(node, owner);
    return child ? firstUse[child->index] : node.place.start;
  }

  /// A function cannot run before it is made, nor one in a variable before that is read.
  void findFirstUses(bool importersMayCall) {
    firstUse.clear();
    std::vector<const Function *> named;
    for (const Function &function : program.functions) {
      const Variable *variable = function.variable;
      const bool isPrivate =
          variable && !variable->isGlobal && (variable->exportedAs.empty() || !importersMayCall) &&
          variable->scope == &blockHolding(function) && !variable->scope->is(Node::Switch);
      if (isPrivate)
        named.push_back(&function);
      firstUse.push_back(isPrivate ? UINT32_MAX : earliestUse(function));
    }
    for (bool changed = true; std::exchange(changed, false);) {
      for (const Function *function : named) {
        uint32_t first = UINT32_MAX;
        for (const Node *reference : function->variable->references)
          if (reference->has(Node::Reads) && !reference->parent->is(Node::Export))
            first = std::min(first, firstRun(*reference, *function->parent));
        first = std::max(first, earliestUse(*function));
        changed |= std::exchange(firstUse[function->index], first) != first;
      }
    }
  }

  static uint32_t earliestUse(const Function &function) {
    if (isHoisted(function))
      return blockHolding(function).place.start;
    return boundName(*function.node) ? function.node->place.end : function.node->place.start;
  }

  /// A syntactic test for dominance: the declaration is a statement of a list that holds the
  /// reference, and ends before the reference can run.
  bool isEarly(const Node &reference) const {
    const Variable &variable = *reference.variable;
    const Node *declaration = declarations[variable.index];
    if (!declaration || declaration == &reference)
      return false;
    const Function &owner = *variable.owner();
    const Function *child = childHolding(reference, owner);
    if (reference.parent->is(Node::Export))
      return false;
    const Node &target = outermostPattern(*declaration);
    const Node &holder = *target.parent;
    const uint32_t first = firstRun(reference, owner);
    switch (holder.kind) {
    case Node::FunctionDeclaration:
      return false;
    case Node::Class:
      return !child || !child->node->has(Node::Method) || child->node->parent->parent != &holder;
    case Node::List:
    case Node::Catch:
      // The functions of the body are made after the parameters are bound.
      return holder.is(Node::List) ? reference.place.start < target.place.end
                                   : !holder[1].holds(reference) && first < target.place.end;
    default:
      break;
    }
    const Node *statement = holder.parent;
    if (isEnumerated(*statement))
      return !(*statement->parent)[2].holds(reference);
    if (statement->parent->is(Node::For) && statement->parent->children[0] == statement)
      statement = statement->parent;
    const Node &list = *statement->parent;
    const bool isList = list.is(Node::List) || list.is(Node::Block) || list.is(Node::Case);
    const Node &region = isList ? list : *statement;
    return !region.holds(reference) || first < holder.place.end;
  }

  void findConstants() {
    std::vector<Variable *> open;
    for (Variable &variable : program.variables) {
      const bool isPlain = variable.kind == Variable::Var || variable.kind == Variable::Let ||
                           variable.kind == Variable::Const;
      // Another script can assign a global.
      if (isPlain && variable.isAssignedOnce &&
          (!variable.isGlobal || variable.kind == Variable::Const))
        open.push_back(&variable);
    }
    auto position = [&](const Variable *variable) {
      const Node *declaration = declarations[variable->index];
      return declaration ? declaration->place.start : 0;
    };
    llvm::stable_sort(open, [&](auto *a, auto *b) { return position(a) < position(b); });
    // The second round is for a function that stands above the constants that it uses.
    for (int round = 0; round < 2; ++round) {
      for (Variable *variable : open) {
        const Node *declaration = declarations[variable->index];
        if (!declaration) {
          if (variable->kind == Variable::Var)
            variable->constant = Constant();
          continue;
        }
        const Node &holder = *declaration->parent;
        if (!variable->constant && holder.is(Node::Declarator) && !isEnumerated(*holder.parent))
          variable->constant = holder.children[1] ? constantOf(holder[1]) : Constant();
      }
    }
    for (Function &function : program.functions)
      if (function.node->has(Node::Initializer) && function.node->parent->text == "field" &&
          constantOf((*function.body().front())[0]))
        function.isLive = false;
  }

  /// Whether its body means the same in the place of a call.
  static bool canBeCopied(const Function &function) {
    return !function.unsupported && !function.usesSuper &&
           !function.node->has(Node::Async | Node::Generator) &&
           llvm::none_of(function.node->scope, [](const Variable *own) {
             return own->kind == Variable::Arguments || own->kind == Variable::NewTarget;
           });
  }

  bool isTrivial(const Function &function) const {
    constexpr uint32_t largest = 20;
    const Variable *variable = function.variable;
    return variable && !variable->isGlobal && function.size <= largest && canBeCopied(function) &&
           function.body().size() == 1 && function.body()[0]->is(Node::Return) &&
           llvm::none_of(contents[function.index], [](const Node *node) {
             return node->is(Node::Function) || node->is(Node::PrivateName) || node->isCallee() ||
                    functionOf(*node) == node->function;
           });
  }

  static void findCalls(Function &function) {
    // What a generator gives shows the generator's `prototype`.
    if (!function.isLive || !function.parent || function.holdsEval ||
        function.node->has(Node::Generator))
      return;
    const Variable *variable = function.variable;
    std::vector<const Node *> uses;
    if (!variable)
      uses.push_back(function.node);
    else if (variable->isGlobal)
      return;
    else
      llvm::append_range(uses, variable->references);
    for (const Variable *own : function.node->scope) {
      if (own->kind == Variable::FunctionName)
        llvm::append_range(uses, own->references);
      // `arguments.callee` is the function itself.
      if (own->kind == Variable::Arguments && !function.node->has(Node::Strict))
        return;
    }
    std::vector<const Node *> calls;
    for (const Node *use : uses) {
      if (use->has(Node::Declares))
        continue;
      if (!use->isCallee() || (use->has(Node::Early) && !use->variable->hasDeadZone()))
        return;
      calls.push_back(use->parent);
    }
    function.isOnlyCalled = true;
    function.calls = std::move(calls);
    function.isInlinable =
        canBeCopied(function) && llvm::none_of(function.calls, [&](const Node *call) {
          return call->function->isInside(function) ||
                 llvm::any_of(call->from(1), [](const Node *a) { return a->is(Node::Spread); });
        });
  }

  Program &program;
  llvm::ArrayRef<Node *> inSourceOrder;
  llvm::StringMap<Variable *> freeNames;
  /// By function: its identifiers, and the functions directly inside it.
  std::vector<std::vector<Node *>> contents;
  /// By function: the offset in its parent before which it cannot run.
  std::vector<uint32_t> firstUse;
  /// By variable: the first identifier that declares it and gives it a value.
  std::vector<const Node *> declarations;
};

std::optional<Constant> constantOfName(const Node &identifier) {
  const Variable &variable = *identifier.variable;
  if (variable.kind != Variable::Free)
    return identifier.has(Node::Early) ? std::nullopt : variable.constant;
  return constantOfGlobal(variable.name);
}

std::optional<Constant> constantOfOperation(const Node &node) {
  std::optional<Constant> first = constantOf(node[0]);
  if (!first)
    return std::nullopt;
  switch (node.kind) {
  case Node::Unary:
    return foldUnary(node.text, *first);
  case Node::Conditional:
    return constantOf(node[first->isTruthy() ? 1 : 2]);
  case Node::Logical: {
    return goesOn(node.text, *first) ? constantOf(node[1]) : first;
  }
  default:
    for (const Node *operand : node.from(1)) {
      const std::optional<Constant> next = first ? constantOf(*operand) : std::nullopt;
      if (!next)
        return std::nullopt;
      first = node.is(Node::Member)
                  ? foldMember(*first, *next)
                  : foldBinary(node.is(Node::Template) ? "+" : node.text, *first, *next);
    }
    return first;
  }
}

} // namespace

void analyzeBindings(Program &program) {
  const std::vector<Node *> inSourceOrder = findFunctions(program);
  // Dead code hides constants, and constants make code dead. Minifiers go round only a few times.
  constexpr int mostRounds = 3;
  for (int round = 1;; ++round) {
    BindingAnalysis(program, inSourceOrder).run();
    if (round == mostRounds)
      return;
    const bool foundDeadCode = markDeadCode(inSourceOrder);
    if (!removeAliases(program) && !foundDeadCode)
      return;
  }
}

std::optional<Constant> constantOf(const Node &node) {
  switch (node.kind) {
  case Node::Null:
    return Constant::of(types::null);
  case Node::Boolean:
    return Constant::ofBoolean(node.text == "true");
  case Node::Number:
    return Constant::ofNumber(std::strtod(node.text.c_str(), nullptr));
  case Node::BigInt:
    return Constant{types::bigint, 0, node.text};
  case Node::String:
    return Constant::ofString(node.text);
  case Node::Identifier:
    return constantOfName(node);
  case Node::Unary:
  case Node::Binary:
  case Node::Logical:
  case Node::Conditional:
  case Node::Template:
  case Node::Member:
    return withStack([&] { return constantOfOperation(node); });
  default:
    return std::nullopt;
  }
}

std::optional<Constant> constantOfGlobal(llvm::StringRef name) {
  if (name == "undefined")
    return Constant();
  if (name == "NaN" || name == "Infinity")
    return Constant::ofNumber(name == "NaN" ? NAN : INFINITY);
  return std::nullopt;
}

const Node *boundName(const Node &value) {
  const Node *parent = value.parent;
  const bool binds =
      parent && (parent->is(Node::FunctionDeclaration) || parent->is(Node::Declarator));
  return binds && (*parent)[0].is(Node::Identifier) ? &(*parent)[0] : nullptr;
}

Function *functionOf(const Node &node) {
  if (node.is(Node::Function))
    return node.function;
  return node.is(Node::Identifier) ? node.variable->definition : nullptr;
}

const Node *classConstructedBy(const Function &function) {
  const Node *member = function.node->parent;
  return member && member->is(Node::Property) && member->text == "constructor" ? member->parent
                                                                               : nullptr;
}

bool isSelfReference(const Node &identifier) {
  const Function *named = identifier.variable->definition;
  return named && !identifier.variable->isGlobal && identifier.function->isInside(*named);
}

bool isRepeated(const Node &node, const Node &scope) {
  for (const Node *part = &node; part != &scope; part = part->parent) {
    const Node &parent = *part->parent;
    if (isLoop(parent) && !(parent.is(Node::For) && parent.children[0] == part))
      return true;
  }
  return false;
}

} // namespace excc::js
