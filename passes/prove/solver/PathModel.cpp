#include "passes/prove/solver/PathModel.h"

#include "ir/Packing.h"
#include "support/Stack.h"

namespace excc {

PathModel::PathModel(Reasoner &reasoner, const llvm::DenseMap<Term, Natural> &solution,
                     uint64_t firstFreeNumber)
    : reasoner(reasoner), values(reasoner.valuation.values), solution(solution),
      nextNumber(firstFreeNumber), spacing(firstFreeNumber + 1) {
  input = concrete(values.input());
  for (Term call : reasoner.congruence.calls()) {
    Term ground = reasoner.valuation.ground(call).term;
    if (!ground)
      continue;
    const Value argument = concrete(ground->inner());
    const Value result = concrete(ground);
    if (endsIn(call, Kind::Some)) {
      chosen[call->target] = result;
      continue;
    }
    auto [entry, isNew] =
        tables[call->outer()->operation()].emplace(argument, Answer{call, result});
    if (!isNew)
      clashes.emplace_back(entry->second.call, call);
  }
}

Value PathModel::apply(const Operation &operation, const Value &argument) {
  const auto &table = tables[&operation];
  if (auto known = table.find(argument); known != table.end())
    return known->second.result;
  return defaultValue(modelTarget(values.logic.context, operation));
}

Value PathModel::some(Type type) {
  auto known = chosen.find(type);
  return known == chosen.end() ? defaultValue(type) : known->second;
}

Value PathModel::concrete(Term ground) {
  if (auto known = built.find(ground); known != built.end())
    return known->second;
  values.logic.budget.spend();
  Value value = withStack([&] { return build(ground); });
  return built[ground] = std::move(value);
}

Value PathModel::build(Term ground) {
  if (ground->is(Kind::Pair)) {
    Value first = concrete(ground->left());
    return Value::pair(std::move(first), concrete(ground->right()));
  }
  if (isInjection(ground)) {
    Value payload = concrete(ground->inner());
    return endsIn(ground, Kind::Inl) ? Value::left(std::move(payload))
                                     : Value::right(std::move(payload));
  }
  if (isNumeral(ground))
    return Value::number(ground->outer()->number());
  if (!isCalculation(ground))
    return invent(ground);
  const Value operands = concrete(ground->inner());
  const Operator op = operatorOf(ground);
  const Natural result =
      endsIn(ground, Kind::Arithmetic)
          ? calculate(op, operands.first().asNumber(), operands.second().asNumber())
          : calculate(op, operands.asNumber(), 1);
  return isComparison(op) ? Value::truth(result != 0) : Value::number(result);
}

/// A part of an unknown value, which an axiom may yet determine.
Value PathModel::part(Term value) {
  Term ground = reasoner.congruence.rewrite ? reasoner.valuation.ground(value).term : nullptr;
  return concrete(ground ? ground : value);
}

Value PathModel::invent(Term ground) {
  Type type = ground->target;
  switch (type->kind) {
  case TypeKind::Nat: {
    auto solved = solution.find(ground);
    if (solved != solution.end())
      return Value::number(solved->second);
    return Value::number(Natural(std::exchange(nextNumber, nextNumber + spacing)));
  }
  case TypeKind::Abstract:
    return Value::element(type, elementCounts[type]++);
  case TypeKind::Product: {
    // Nothing depends on what is in there, and it may be thousands of locations.
    constexpr uint32_t wide = 16;
    if (type->size > wide && !reasoner.valuation.lookedInto.contains(ground))
      return defaults.of(type);
    Value first = part(values.component(ground, true));
    return Value::pair(std::move(first), part(values.component(ground, false)));
  }
  case TypeKind::Sum: {
    const Trail &trail = reasoner.valuation.trail;
    const Level level = trail.levelOf(ground);
    const bool onLeft =
        level != 0 ? trail.at(level).outcome : type->left->inhabited && !type->isBool();
    Value payload = part(values.observe(onLeft ? Observer::Left : Observer::Right, ground));
    return onLeft ? Value::left(std::move(payload)) : Value::right(std::move(payload));
  }
  default:
    return {};
  }
}

} // namespace excc
