// Uniquing, types and terms. ContextDeclarations.cpp has the declarations.
#include "ir/Context.h"

#include "ir/Packing.h"
#include "support/Error.h"
#include "support/Limits.h"

#include "llvm/ADT/SmallPtrSet.h"
#include "llvm/Support/MathExtras.h"

namespace excc {
namespace {

void require(bool condition, const char *problem) {
  if (!condition)
    throw IllFormed(problem);
}

/// The tables are keyed by ids, which sibling contexts share. Unconfirmed, a part from a sibling
/// could be swapped for another, and a kernel rule would conclude something else than it checked.
template <class Node> const Node *confirmed(const Node *found, bool hasThePartsAskedFor) {
  require(hasThePartsAskedFor, "a part of the term comes from another context");
  return found;
}

inline void absorb(TermNode &node, Term operand) {
  if (operand->exceptions > node.exceptions)
    node.exceptions = operand->exceptions;
  if (operand->state > node.state)
    node.state = operand->state;
  node.loops |= operand->loops;
  node.features |= operand->features;
  node.size = llvm::SaturatingAdd(node.size, operand->size);
  node.unfoldedSize = llvm::SaturatingAdd(node.unfoldedSize, operand->unfoldedSize);
}

void markStructure(TermNode &node) {
  require(!node.isCatcher(), "a catcher may not stand in a pair or a copair");
  node.features |= node.isPure() ? HasStructure : HasStructure | HasNestedEffect;
}

void requireHandlers(llvm::ArrayRef<Clause> clauses) {
  llvm::SmallPtrSet<const Exception *, 8> names;
  for (const auto &[name, handler] : clauses) {
    require(!name->isWhole() && names.insert(name).second, "clauses must have distinct names");
    require(handler->source == name->type && handler->target == clauses.front().handler->target,
            "a handler has the wrong type");
    require(!handler->isCatcher(), "a catcher may not be a handler");
  }
}

} // namespace

Context::Context() {
  builtin.empty = makeType(TypeKind::Empty, nullptr, nullptr, "");
  builtin.unit = makeType(TypeKind::Unit, nullptr, nullptr, "");
  builtin.nat = makeType(TypeKind::Nat, nullptr, nullptr, "");
  builtin.foreign = makeType(TypeKind::Abstract, nullptr, nullptr, "Foreign");
  builtin.world = makeType(TypeKind::Abstract, nullptr, nullptr, "#World");
  builtin.boolean = sum(builtin.unit, builtin.unit);
}

Context::Context(const Context *parent)
    : parent(parent), root(parent->root), firstId(parent->nextId), nextId(firstId) {}

unsigned Context::KeyInfo::getHashValue(const Key &key) {
  const uint64_t packed = (uint64_t{key.one} << 32 | key.two) + (uint64_t{key.kind} << 58);
  const uint64_t mixed = packed * 0x9E3779B97F4A7C15;
  return static_cast<unsigned>(((mixed ^ mixed >> 32) * 0x9E3779B97F4A7C15) >> 32);
}

uint32_t Context::newId() {
  if (nextId == UINT32_MAX)
    throw std::bad_alloc();
  return nextId++;
}

template <class Node>
const Node *Context::find(llvm::DenseMap<Key, const Node *, KeyInfo> Context::*table,
                          Key key) const {
  for (const Context *context = this; context; context = context->parent) {
    if (const Node *node = (context->*table).lookup(key))
      return node;
    // No ancestor can hold what is built from something newer than itself.
    if (key.one >= context->firstId)
      break;
  }
  return nullptr;
}

Type Context::makeType(TypeKind kind, Type left, Type right, llvm::StringRef name) {
  bool inhabited = kind != TypeKind::Empty;
  uint32_t size = 1;
  if (left) {
    inhabited = kind == TypeKind::Sum ? left->inhabited || right->inhabited
                                      : left->inhabited && right->inhabited;
    size = left->size + right->size;
    if (size > limits::typeSize)
      throw LimitExceeded("a type grows past the limit of " + std::to_string(limits::typeSize) +
                          " components");
  }
  return new (arena.Allocate<TypeNode>())
      TypeNode{kind, inhabited, newId(), size, left, right, name.copy(arena)};
}

Type Context::binaryType(TypeKind kind, Type left, Type right) {
  const Key key{static_cast<uint32_t>(kind), left->id, right->id};
  if (Type known = find(&Context::types, key))
    return confirmed(known, known->left == left && known->right == right);
  Type made = makeType(kind, left, right, "");
  types[key] = made;
  return made;
}

inline TermNode *Context::makeTerm(Kind kind, Type source, Type target) {
  auto *node = new (termArena.Allocate<TermNode>()) TermNode();
  node->kind = kind;
  node->id = newId();
  node->size = node->unfoldedSize = kind == Kind::Compose || kind == Kind::At ? 0 : 1;
  node->source = source;
  node->target = target;
  return node;
}

/// `one` is an id or zero; `two` is any number.
template <class Make> Term Context::unique(Kind kind, uint32_t one, uint32_t two, Make make) {
  const Key key{static_cast<uint32_t>(kind), one, two};
  if (Term known = find(&Context::terms, key))
    return known;
  Term made = make();
  terms[key] = made;
  return made;
}

/// A term with operands. `rest` is a hash of all of it but its kind and its `newest` operand.
template <class Matches, class Make>
Term Context::uniqueUser(Kind kind, Term newest, uint32_t rest, Matches matches, Make make) {
  const uint64_t shortKey = uint64_t{newest->id} << 32 | rest;
  Found &recent = recentSlot(shortKey);
  if (recent.key == shortKey && recent.term->kind == kind && matches(recent.term))
    return recent.term;
  auto found = [&](Term user) { return (recent = {shortKey, user}).term; };

  // A list takes no more once a search has gone through this many of it.
  constexpr unsigned mostListed = 6;
  const uint8_t hashBit = 1U << ((rest + static_cast<uint32_t>(kind)) * 0x9E3779B1 >> 29);
  unsigned listed = 0;
  if (newest->userHashes & hashBit)
    for (Term user = newest->firstUser; user; user = user->nextUser, ++listed)
      if (user->kind == kind && matches(user))
        return found(user);
  const bool isOwn = newest->id >= firstId;
  if (isOwn && listed < mostListed) {
    TermNode *node = make();
    newest->userHashes |= hashBit;
    node->nextUser = newest->firstUser;
    return newest->firstUser = node;
  }
  // Where two terms have one key in a table, the later takes the next.
  const Key home{static_cast<uint32_t>(kind), newest->id, rest};
  for (const Context *context = this;; context = context->parent) {
    // The owner of `newest` puts a user in its table only if the list is full.
    const bool isOwner = newest->id >= context->firstId;
    if (!isOwner || listed >= mostListed)
      for (Key key = home; Term user = context->terms.lookup(key); ++key.two)
        if (matches(user))
          return found(user);
    if (isOwner)
      break;
  }
  Term made = make();
  Key key = home;
  while (!terms.try_emplace(key, made).second)
    ++key.two;
  return made;
}

template <class Make> Term Context::uniqueBinary(Kind kind, Term one, Term two, Make make) {
  const bool oneIsNewer = one->id > two->id;
  return uniqueUser(
      kind, oneIsNewer ? one : two, oneIsNewer ? ~two->id : one->id,
      [&](Term user) { return user->one.term == one && user->two.term == two; },
      [&] {
        TermNode *node = make();
        node->one.term = one;
        node->two.term = two;
        return node;
      });
}

Term Context::plainLeaf(Kind kind, Type source, Type target) {
  const uint64_t shortKey =
      uint64_t{source->id} << 32 | target->id << 5 | static_cast<uint8_t>(kind);
  Found &recent = recentSlot(shortKey);
  Term term = recent.term;
  if (recent.key == shortKey && term->is(kind) && term->source == source && term->target == target)
    return term;
  term = unique(kind, source->id, target->id, [&] { return makeTerm(kind, source, target); });
  recent = {shortKey, term};
  return confirmed(term, term->source == source && term->target == target);
}

Term Context::id(Type type) { return plainLeaf(Kind::Id, type, type); }
Term Context::initial(Type target) { return plainLeaf(Kind::Initial, emptyType(), target); }
Term Context::terminal(Type source) { return plainLeaf(Kind::Terminal, source, unitType()); }
Term Context::succ() { return plainLeaf(Kind::Succ, natType(), natType()); }
Term Context::pred() { return plainLeaf(Kind::Pred, natType(), natType()); }

Term Context::compose(Term outer, Term inner) {
  return uniqueBinary(Kind::Compose, outer, inner, [&] {
    require(inner->target == outer->source, "the types of a composition do not meet");
    TermNode *node = makeTerm(Kind::Compose, inner->source, outer->target);
    absorb(*node, outer);
    absorb(*node, inner);
    return node;
  });
}

Term Context::path(Type source, llvm::ArrayRef<Term> factors) {
  if (factors.empty())
    return id(source);
  Term result = factors.front();
  for (Term factor : factors.drop_front())
    result = compose(factor, result);
  return result;
}

Term Context::some(Type target) {
  require(target->inhabited, "an empty type has no 'some'");
  Term term = unique(Kind::Some, target->id, 0, [&] {
    TermNode *node = makeTerm(Kind::Some, unitType(), target);
    node->features = HasUnknown;
    return node;
  });
  return confirmed(term, term->target == target);
}

Term Context::number(const Natural &value) {
  require(value >= 0, "a number is negative");
  for (const Context *context = this; context; context = context->parent)
    if (auto known = context->numbers.find(value); known != context->numbers.end())
      return known->second;
  TermNode *node = makeTerm(Kind::Number, unitType(), natType());
  node->one.number = &numbers.emplace(value, node).first->first;
  return node;
}

Term Context::arithmetic(Operator op) {
  return unique(Kind::Arithmetic, 0, static_cast<uint32_t>(op), [&] {
    TermNode *node = makeTerm(Kind::Arithmetic, product(natType(), natType()),
                              isComparison(op) ? boolType() : natType());
    node->one.scalar = static_cast<uintptr_t>(op);
    return node;
  });
}

Term Context::equality(Type compared) {
  return compared->is(TypeKind::Nat)
             ? arithmetic(Operator::Equal)
             : plainLeaf(Kind::Same, product(compared, compared), boolType());
}

Term Context::operation(const Operation *operation) {
  Term term = unique(Kind::Operation, operation->id, 0, [&] {
    TermNode *node = makeTerm(Kind::Operation, operation->source, operation->target);
    node->one.operation = operation;
    node->features = operation->isPure() ? HasUnknown : HasUnknown | HasEffectfulOperation;
    if (!operation->throws.empty())
      node->exceptions = ExceptionDecoration::Propagator;
    if (!operation->reads.empty())
      node->state =
          operation->writes.empty() ? StateDecoration::Accessor : StateDecoration::Modifier;
    return node;
  });
  return confirmed(term, term->operation() == operation);
}

Term Context::model(const Operation *operation) {
  require(!operation->isPure(), "a pure operation is its own model");
  Term term = unique(Kind::Model, operation->id, 0, [&] {
    TermNode *node =
        makeTerm(Kind::Model, modelSource(*this, *operation), modelTarget(*this, *operation));
    node->one.operation = operation;
    node->features = HasUnknown;
    return node;
  });
  return confirmed(term, term->operation() == operation);
}

Term Context::reference(const Definition *definition) {
  Term term = unique(Kind::Reference, definition->id, 0, [&] {
    Term body = definition->body;
    TermNode *node = makeTerm(Kind::Reference, body->source, body->target);
    absorb(*node, body);
    node->one.definition = definition;
    node->features |= HasReference;
    node->size = 1;
    return node;
  });
  return confirmed(term, term->definition() == definition);
}

Term Context::throwing(const Exception *name, Type target) {
  require(!name->isWhole(), "'throw' needs one name");
  Term term = unique(Kind::Throw, name->id, target->id, [&] {
    TermNode *node = makeTerm(Kind::Throw, name->type, target);
    node->one.exception = name;
    node->exceptions = ExceptionDecoration::Propagator;
    node->features = HasProgrammers;
    return node;
  });
  return confirmed(term, term->target == target);
}

Term Context::tryCatch(Term body, llvm::ArrayRef<Clause> clauses) {
  Term catcher = catchCore(clauses);
  return uniqueBinary(Kind::Try, body, catcher, [&] {
    require(body->target == catcher->target, "a handler has the wrong type");
    require(!body->isCatcher(), "a catcher may not be the body of 'try'");
    TermNode *node = makeTerm(Kind::Try, body->source, body->target);
    absorb(*node, body);
    for (const Clause &clause : clauses)
      absorb(*node, clause.handler);
    node->exceptions = ExceptionDecoration::Propagator;
    node->features |= HasProgrammers;
    return node;
  });
}

Term Context::tag(const Exception *name) {
  return unique(Kind::Tag, name->id, 0, [&] {
    TermNode *node = makeTerm(Kind::Tag, name->type, emptyType());
    node->one.exception = name;
    node->exceptions = ExceptionDecoration::Propagator;
    node->features = HasCore;
    return node;
  });
}

Term Context::untag(const Exception *name) {
  return unique(Kind::Untag, name->id, 0, [&] {
    TermNode *node = makeTerm(Kind::Untag, emptyType(), name->type);
    node->one.exception = name;
    node->exceptions = ExceptionDecoration::Catcher;
    node->features = HasCore;
    return node;
  });
}

Term Context::catchCore(llvm::ArrayRef<Clause> clauses) {
  require(!clauses.empty(), "there must be a clause");
  Term newest = clauses.front().handler;
  uint32_t hash = 0;
  for (const auto &[name, handler] : clauses) {
    newest = handler->id > newest->id ? handler : newest;
    hash = KeyInfo::getHashValue({0, hash + name->id, handler->id});
  }
  auto matches = [&](Term user) { return user->clauses() == clauses; };
  return uniqueUser(Kind::CatchCore, newest, hash, matches, [&] {
    requireHandlers(clauses);
    Type type = clauses.front().handler->target;
    TermNode *node = makeTerm(Kind::CatchCore, type, type);
    node->one.clauses = clauses.copy(arena).data();
    node->two.scalar = clauses.size();
    for (const Clause &clause : clauses)
      absorb(*node, clause.handler);
    node->exceptions = ExceptionDecoration::Catcher;
    node->features |= HasCore | HasCatchCore;
    return node;
  });
}

Term Context::tryCore(Term body, Term catcher) {
  return uniqueBinary(Kind::TryCore, body, catcher, [&] {
    require(catcher->source == body->target && catcher->target == body->target,
            "the second argument of 'try-core' has the wrong type");
    require(!body->isCatcher(), "a catcher may not be the body of 'try-core'");
    TermNode *node = makeTerm(Kind::TryCore, body->source, body->target);
    absorb(*node, body);
    absorb(*node, catcher);
    node->exceptions = ExceptionDecoration::Propagator;
    node->features |= HasCore;
    return node;
  });
}

Term Context::lookup(const Location *name) {
  return unique(Kind::Lookup, name->id, 0, [&] {
    TermNode *node = makeTerm(Kind::Lookup, unitType(), name->type);
    node->one.location = name;
    node->state = StateDecoration::Accessor;
    return node;
  });
}

Term Context::update(const Location *name) {
  return unique(Kind::Update, name->id, 0, [&] {
    TermNode *node = makeTerm(Kind::Update, name->type, unitType());
    node->one.location = name;
    node->state = StateDecoration::Modifier;
    return node;
  });
}

Term Context::pair(Term left, Term right) {
  return uniqueBinary(Kind::Pair, left, right, [&] {
    require(left->source == right->source, "the parts of a pair take different types");
    TermNode *node = makeTerm(Kind::Pair, left->source, product(left->target, right->target));
    absorb(*node, left);
    absorb(*node, right);
    markStructure(*node);
    return node;
  });
}

Term Context::copair(Term left, Term right) {
  return uniqueBinary(Kind::Copair, left, right, [&] {
    require(left->target == right->target, "the parts of a copair give different types");
    TermNode *node = makeTerm(Kind::Copair, sum(left->source, right->source), left->target);
    absorb(*node, left);
    absorb(*node, right);
    markStructure(*node);
    return node;
  });
}

Term Context::first(Type product) {
  require(product->is(TypeKind::Product), "'fst' needs a product");
  return plainLeaf(Kind::First, product, product->left);
}

Term Context::second(Type product) {
  require(product->is(TypeKind::Product), "'snd' needs a product");
  return plainLeaf(Kind::Second, product, product->right);
}

Term Context::inl(Type sum) {
  require(sum->is(TypeKind::Sum), "'inl' needs a sum");
  return plainLeaf(Kind::Inl, sum->left, sum);
}

Term Context::inr(Type sum) {
  require(sum->is(TypeKind::Sum), "'inr' needs a sum");
  return plainLeaf(Kind::Inr, sum->right, sum);
}

Term Context::dist(Type source) {
  require(source->is(TypeKind::Product) && source->right->is(TypeKind::Sum),
          "'dist' needs a type A * (B + C)");
  Type withLeft = product(source->left, source->right->left);
  return plainLeaf(Kind::Dist, source, sum(withLeft, product(source->left, source->right->right)));
}

Term Context::loop(Term body) {
  Term term = unique(Kind::Loop, body->id, 0, [&] {
    require(body->target->is(TypeKind::Sum) && body->target->right == body->source,
            "the body of 'loop' must have a type X -> Y + X");
    require(!body->isCatcher(), "a catcher may not be the body of 'loop'");
    TermNode *node = makeTerm(Kind::Loop, body->source, body->target->left);
    node->one.term = body;
    absorb(*node, body);
    node->loops = true;
    node->features |= HasStructure | HasNestedEffect;
    return node;
  });
  return confirmed(term, term->body() == body);
}

Term Context::ifThenElse(Term condition, Term whenTrue, Term whenFalse) {
  Term branches = pair(whenTrue, whenFalse);
  return uniqueBinary(Kind::If, condition, branches, [&] {
    require(condition->target->isBool() && condition->source == branches->source &&
                whenTrue->target == whenFalse->target,
            "the parts of a conditional have the wrong types");
    require(condition->isPure() && branches->isPure(), "a conditional must be pure");
    TermNode *node = makeTerm(Kind::If, condition->source, whenTrue->target);
    absorb(*node, condition);
    absorb(*node, branches);
    return node;
  });
}

Term Context::at(uint32_t line, Term body) {
  Term term = unique(Kind::At, body->id, line, [&] {
    TermNode *node = makeTerm(Kind::At, body->source, body->target);
    node->one.term = body;
    node->two.scalar = line;
    absorb(*node, body);
    return node;
  });
  return confirmed(term, term->body() == body);
}

Term Context::withOperands(Term term, llvm::ArrayRef<Term> operands) {
  auto withHandlers = [&](llvm::ArrayRef<Term> handlers) {
    llvm::SmallVector<Clause, 4> clauses;
    for (auto [clause, handler] : llvm::zip(term->clauses(), handlers))
      clauses.push_back({clause.exception, handler});
    return clauses;
  };
  switch (term->kind) {
  case Kind::Compose:
    return compose(operands[0], operands[1]);
  case Kind::TryCore:
    return tryCore(operands[0], operands[1]);
  case Kind::Pair:
    return pair(operands[0], operands[1]);
  case Kind::Copair:
    return copair(operands[0], operands[1]);
  case Kind::If:
    return ifThenElse(operands[0], operands[1], operands[2]);
  case Kind::Loop:
    return loop(operands[0]);
  case Kind::At:
    return at(term->line(), operands[0]);
  case Kind::Try:
    return tryCatch(operands[0], withHandlers(operands.drop_front()));
  case Kind::CatchCore:
    return catchCore(withHandlers(operands));
  default:
    return term;
  }
}

} // namespace excc
