#include "frontend/js/Flow.h"

#include "llvm/ADT/Twine.h"

namespace excc::js {

using structured::Expr;

namespace {

size_t hashOfConstants(llvm::ArrayRef<Symbolic> operands) {
  size_t hash = operands.size();
  for (const Symbolic operand : operands)
    hash = llvm::hash_combine(hash, operand->number, hashOfConstants(operand->operands));
  return hash;
}

} // namespace

void Flow::Fact::join(const Fact &other) {
  types |= other.types;
  if (!areSame(value, other.value))
    value = nullptr;
}

void Flow::Facts::join(const Facts &other) {
  if (!other.isReachable)
    return;
  if (!isReachable) {
    *this = other;
    return;
  }
  slots.resize(std::min(slots.size(), other.slots.size()));
  for (size_t slot = 0; slot < slots.size(); ++slot)
    slots[slot].join(other.slots[slot]);
  for (auto &[copy, isSure] : copies)
    isSure &= other.copies.contains(copy) && other.copies.at(copy);
  for (const auto &[copy, isSure] : other.copies)
    copies.try_emplace(copy, false);
  allocations.resize(std::max(allocations.size(), other.allocations.size()));
  for (size_t shape = 0; shape < other.allocations.size(); ++shape)
    allocations[shape] = std::max(allocations[shape], other.allocations[shape]);
}

Flow::Flow(Model &model, structured::Builder &builder)
    : values(model, builder), model(model), builder(builder) {
  facts.isReachable = true;
}

void Flow::emit(Expr *statement) {
  if (isReachable())
    statements.push_back(statement);
}

Flow::Fact &Flow::factOf(Slot slot) {
  if (slot >= facts.slots.size())
    facts.slots.resize(slot + 1);
  return facts.slots[slot];
}

Flow::Slot Flow::newSlot() {
  slots.push_back(builder.variable(model.context.natType()));
  return slots.size() - 1;
}

Symbolic Flow::known(Slot slot) const {
  return slot < facts.slots.size() ? facts.slots[slot].value : nullptr;
}

Symbolic Flow::read(Slot slot) {
  Fact &fact = factOf(slot);
  if (!fact.value) {
    variables.insert(slots[slot]);
    fact.value = bindJoined(builder.read(slots[slot]), fact.types);
  }
  return fact.value;
}

void Flow::write(Slot slot, Symbolic value) {
  emit(builder.assign(slots[slot], values.lower(value)));
  factOf(slot) = {value, value->types};
  writes.push_back(slot);
}

void Flow::setFlag(Slot copy, bool value) {
  structured::Variable *&flag = flags[copy];
  if (!flag)
    flag = builder.variable(model.context.boolType());
  emit(builder.assign(flag, values.lower(values.truth(value))));
}

void Flow::remember(Slot copy, Symbolic value) {
  write(copy, value);
  setFlag(copy, true);
  facts.copies[copy] = true;
}

void Flow::forgetCopies() {
  for (const auto &[copy, isSure] : std::exchange(facts.copies, {}))
    setFlag(copy, false);
}

Symbolic Flow::remembered(Slot copy) const {
  const auto found = facts.copies.find(copy);
  return found != facts.copies.end() && found->second ? known(copy) : nullptr;
}

Symbolic Flow::load(Slot copy, Symbolic cell, Types types) {
  const auto found = facts.copies.find(copy);
  if (found == facts.copies.end())
    return apply(Op::load, cell, types);
  if (found->second)
    return read(copy);
  variables.insert(flags.at(copy));
  const Slot result = newSlot();
  branch(
      bind(builder.read(flags.at(copy)), 0), [&] { write(result, read(copy)); },
      [&] { write(result, apply(Op::load, cell, types)); });
  return read(result);
}

Symbolic Flow::bind(Expr *value, Types types, Symbolic definition) {
  const Type type = types ? model.context.natType() : model.context.boolType();
  structured::Variable *temporary = builder.variable(type);
  variables.insert(temporary);
  emit(builder.assign(temporary, value));
  return values.temporary(temporary, types, definition);
}

/// A boolean is rebuilt from its truth, so the prover need not find that it has only two values.
Symbolic Flow::bindJoined(Expr *value, Types types) {
  const Symbolic joined = bind(value, types);
  return types == types::boolean ? values.boolean(values.isTruthy(joined)) : joined;
}

Symbolic Flow::hold(Symbolic value) {
  // Enough for a literal with one property, which then needs no temporary.
  constexpr uint32_t largest = 12;
  return value->size > largest ? bind(values.lower(value), value->types, value) : value;
}

Symbolic Flow::apply(Op op, llvm::ArrayRef<Symbolic> operands, Types types) {
  const OpInfo &info = infoOf(op);
  if (info.effect == OpInfo::Pure)
    return hold(values.apply(op, operands, types));
  flushStores();
  if (isReachable())
    effects.emplace_back(llvm::hash_combine(op, hashOfConstants(operands)), place);
  if (info.effect == OpInfo::Runs || op == Op::abandon)
    forgetCopies();
  if (info.effect == OpInfo::Runs)
    mayThrow(facts);
  Expr *call = builder.apply(model.operation(op, operands.size()), values.lower(operands), span());
  if (info.result != OpInfo::None)
    return bind(call, info.result == OpInfo::Test ? 0 : types);
  emit(call);
  return nullptr;
}

void Flow::initialize(uint32_t order, Symbolic cell, Symbolic value) {
  if (!isReachable())
    return;
  const auto [first, last] = pendingStores.equal_range(order);
  for (auto pending = first; pending != last; ++pending) {
    if (areSame(pending->second.first, cell)) {
      pending->second.second = value;
      return;
    }
  }
  pendingStores.emplace(order, std::pair(cell, value));
}

void Flow::flushStores() {
  for (const auto &[order, store] : std::exchange(pendingStores, {}))
    apply(Op::store, {store.first, store.second});
}

Symbolic Flow::newIdentity(const std::string &shape) {
  if (isInLoop())
    return apply(Op::allocate, {});
  const uint32_t index = shapes.try_emplace(shape, shapes.size()).first->second;
  facts.allocations.resize(shapes.size());
  return values.label(shape + " #" + llvm::Twine(facts.allocations[index]++));
}

Expr *Flow::nested(Code body, bool hasValue) {
  assert(pendingStores.empty());
  std::vector<Expr *> outer = std::exchange(statements, {});
  if (body)
    body();
  flushStores();
  Expr *block = builder.block(statements, hasValue ? values.lower(values.undefined()) : nullptr);
  statements = std::move(outer);
  return block;
}

void Flow::branch(Symbolic condition, Code whenTrue, Code whenFalse) {
  if (!isReachable())
    return;
  if (condition->form == ValueNode::Not) {
    condition = condition->operands[0];
    std::swap(whenTrue, whenFalse);
  }
  if (condition->form == ValueNode::Truth) {
    if (const Code taken = condition->number ? whenTrue : whenFalse)
      taken();
    return;
  }
  flushStores();
  Facts other = facts;
  Expr *first = nested(whenTrue);
  std::swap(facts, other);
  Expr *second = nested(whenFalse);
  facts.join(other);
  statements.push_back(builder.ifElse(values.lower(condition), first, second));
}

void Flow::block(llvm::function_ref<void(Exit &)> body) {
  if (!isReachable())
    return;
  flushStores();
  Exit exit{builder.label(), regions.size(), {}, {}};
  Expr *inner = nested([&] { body(exit); });
  facts.join(exit.facts);
  statements.push_back(exit.isTarget ? builder.labelled(exit.label, inner) : inner);
}

Symbolic Flow::blockWithValue(llvm::function_ref<void(Exit &)> body) {
  if (!isReachable())
    return values.undefined();
  flushStores();
  Exit exit{builder.label(model.context.natType()), regions.size(), {}, {}};
  Expr *inner = nested([&] { body(exit); }, true);
  assert(!isReachable());
  facts.isReachable = true;
  const Fact result = exit.result.value_or(Fact());
  const Symbolic value = bindJoined(builder.labelled(exit.label, inner), result.types);
  facts = std::move(exit.facts);
  return result.value ? result.value : value;
}

void Flow::arrive(Exit &exit, const Facts &arriving) {
  for (size_t depth = regions.size(); depth > exit.depth; --depth) {
    if (Region &region = regions[depth - 1]; region.hasFinally) {
      auto found = llvm::find_if(region.jumps, [&](auto &jump) { return jump.first == &exit; });
      (found == region.jumps.end() ? region.jumps.emplace_back(&exit, Facts()) : *found)
          .second.join(arriving);
      return;
    }
  }
  exit.facts.join(arriving);
}

void Flow::jump(Exit &exit, Symbolic value) {
  if (!isReachable())
    return;
  flushStores();
  Expr *lowered = value ? values.lower(value) : nullptr;
  emit(exit.label ? builder.breakFrom(exit.label, lowered) : builder.returning(lowered));
  if (value && exit.result)
    exit.result->join({value, value->types});
  else if (value)
    exit.result = {value, value->types};
  exit.isTarget = true;
  arrive(exit, facts);
  facts.isReachable = false;
}

/// Notes the slots for which `head` promises more than the end of the body keeps.
bool Flow::widen(LoopSummary &summary, const Facts &head) {
  bool changed = false;
  for (Slot slot = 0; slot < head.slots.size(); ++slot) {
    const Fact &assumed = head.slots[slot];
    Fact joined = assumed;
    joined.join(factOf(slot));
    if (joined.value != assumed.value || joined.types != assumed.types) {
      summary.changed[slot] |= joined.types;
      changed = true;
    }
  }
  Facts joined = head;
  joined.join(facts);
  for (const auto &[copy, isSure] : joined.copies)
    if (!isSure && (!head.copies.contains(copy) || head.copies.at(copy)))
      changed |= summary.copiesInDoubt.insert(copy);
  return changed;
}

void Flow::loop(const void *key, Code body) {
  if (!isReachable())
    return;
  flushStores();
  const structured::Span where = span();
  LoopSummary &summary = loops[key];
  const Facts entry = facts;
  bool &repeats = summary.repeats;
  for (bool mayStop = true;;) {
    facts = entry;
    if (repeats) {
      for (const auto &[slot, types] : summary.changed)
        factOf(slot).join({nullptr, types});
      for (const Slot copy : summary.copiesInDoubt)
        facts.copies[copy] = false;
    }
    const Facts head = facts;
    loopDepth += repeats;
    Expr *round = nested(body);
    loopDepth -= repeats;
    // A loop that never comes round is a block, as minifiers know.
    if (!isReachable() && (!repeats || !mayStop)) {
      statements.push_back(round);
      return;
    }
    if (!isReachable() || !repeats) {
      repeats = isReachable();
      mayStop = false;
    } else if (!widen(summary, head)) {
      statements.push_back(builder.loop(builder.label(), round, where));
      facts.isReachable = false;
      return;
    }
  }
}

void Flow::asInLoop(Code body) {
  ++loopDepth;
  body();
  --loopDepth;
}

void Flow::mayThrow(const Facts &throwing) {
  if (!regions.empty())
    regions.back().thrown.join(throwing);
}

void Flow::raise(Symbolic value) {
  flushStores();
  emit(builder.throwing(model.thrown, values.lower(value), span()));
  mayThrow(facts);
  facts.isReachable = false;
}

void Flow::tryCatch(Code body, llvm::function_ref<void(Symbolic)> handler) {
  if (!isReachable())
    return;
  flushStores();
  regions.emplace_back();
  Expr *guarded = nested(body);
  Facts other = std::move(regions.back().thrown);
  regions.pop_back();
  if (!other.isReachable) {
    statements.push_back(guarded);
    return;
  }
  std::swap(facts, other);
  structured::Variable *caught = builder.variable(model.context.natType());
  // Facts about the value may outlive the clause, so it goes into a temporary.
  Expr *handling = nested([&] { handler(bind(builder.read(caught), types::any)); });
  facts.join(other);
  statements.push_back(
      builder.tryCatch(guarded, builder.clause(model.thrown, builder.bind(caught), handling)));
}

void Flow::tryFinally(Code body, Code cleanup) {
  if (!isReachable())
    return;
  flushStores();
  regions.emplace_back().hasFinally = true;
  Expr *guarded = nested(body);
  Region region = std::move(regions.back());
  regions.pop_back();
  Facts normal = facts;
  facts.join(region.thrown);
  for (const auto &[exit, jumping] : region.jumps)
    facts.join(jumping);
  const size_t firstWrite = writes.size();
  statements.push_back(builder.tryFinally(guarded, nested(cleanup)));

  // Each way out goes on with its own facts, but for those that the cleanup may have changed.
  auto resumed = [&](Facts &way) -> Facts & {
    way.isReachable &= isReachable();
    way.slots.resize(slots.size());
    for (const Slot slot : llvm::ArrayRef<Slot>(writes).drop_front(firstWrite))
      way.slots[slot] = factOf(slot);
    way.copies = facts.copies;
    way.allocations = facts.allocations;
    return way;
  };
  mayThrow(resumed(region.thrown));
  for (auto &[exit, jumping] : region.jumps)
    arrive(*exit, resumed(jumping));
  facts = std::move(resumed(normal));
}

structured::Function Flow::finish() {
  assert(!isReachable());
  variables.insert(slots.begin(), slots.end());
  for (const auto &[copy, flag] : flags)
    variables.insert(flag);
  std::vector<Expr *> all;
  for (structured::Variable *variable : variables) {
    const bool isCondition = structured::Builder::typeOf(variable)->isBool();
    all.push_back(builder.let(
        variable, values.lower(isCondition ? values.truth(false) : values.undefined())));
  }
  llvm::append_range(all, statements);
  return builder.function(builder.unit(), builder.block(all, values.lower(values.undefined())));
}

} // namespace excc::js
