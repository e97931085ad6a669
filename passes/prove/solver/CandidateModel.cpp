#include "passes/prove/solver/CandidateModel.h"

#include "ir/Packing.h"
#include "support/Stack.h"

namespace excc::smt {

CandidateModel::CandidateModel(Encoding &encoding, const Cube &cube, Solution solution,
                               Numbering numbering, bool isAbstract)
    : encoding(encoding), values(encoding.values), solution(std::move(solution)),
      numbering(numbering) {
  for (Literal literal : cube.literals)
    outcomes[encoding.atom(literal).test] = literal > 0;
  for (Term unknown : cube.unknowns)
    if (isAbstract && (unknown->is(Kind::If) || isCalculation(unknown)))
      known[unknown] = inventAnew(unknown);
  input = evaluate(values.input());
  // Oldest first, so that where two calls meet, it is the newer that gives way and can be lifted.
  std::vector<Term> wholes;
  for (Term unknown : cube.unknowns)
    wholes.push_back(wholeOf(unknown));
  llvm::sort(wholes, [](Term one, Term other) { return one->id < other->id; });
  for (Term whole : wholes)
    evaluate(whole);
}

Value CandidateModel::evaluate(Term value) {
  if (const auto found = known.find(value); found != known.end())
    return found->second;
  values.logic.budget.spend();
  Value result = withStack([&] { return compute(value); });
  if (value->is(Kind::Compose) && known.count(value) == 0)
    applications.push_back(value);
  return known[value] = std::move(result);
}

Value CandidateModel::compute(Term value) {
  if (value->is(Kind::Pair)) {
    Value first = evaluate(value->left());
    return Value::pair(std::move(first), evaluate(value->right()));
  }
  if (value->is(Kind::If))
    return evaluate(holds(value->condition()) ? value->whenTrue() : value->whenFalse());
  if (!value->is(Kind::Compose))
    return inventAnew(value);
  const Value argument = evaluate(value->inner());
  switch (Term function = value->outer(); function->kind) {
  case Kind::Number:
    return Value::number(function->number());
  case Kind::Inl:
    return Value::left(argument);
  case Kind::Inr:
    return Value::right(argument);
  case Kind::First:
    return argument.first();
  case Kind::Second:
    return argument.second();
  case Kind::Succ:
  case Kind::Pred:
    return Value::number(calculate(function->is(Kind::Succ) ? Operator::Add : Operator::Subtract,
                                   argument.asNumber(), 1));
  case Kind::Same:
    return Value::truth(argument.first() == argument.second());
  case Kind::Copair:
    if (observerKind(function) == Observer::IsLeft)
      return Value::truth(argument.isLeft());
    if (argument.isLeft() == (observerKind(function) == Observer::Left))
      return argument.payload();
    return evaluate(
        values.logic.context.compose(values.logic.context.some(value->target), values.unit()));
  case Kind::Arithmetic:
    if (value->target->isBool() || isLinearOperation(value)) {
      const Natural result = calculate(function->arithmetic(), argument.first().asNumber(),
                                       argument.second().asNumber());
      return value->target->isBool() ? Value::truth(result != 0) : Value::number(result);
    }
    [[fallthrough]];
  default:
    return call(value, argument);
  }
}

Value CandidateModel::call(Term applied, const Value &argument) {
  // Repeated squaring has no end. Past this, a product is just some function of its operands.
  constexpr size_t mostLimbs = 64;
  auto isHuge = [](const Value &number) {
    return mpz_size(number.asNumber().get_mpz_t()) > mostLimbs;
  };
  auto [entry, isNew] = tables[applied->outer()].try_emplace(argument, Row{{}, applied});
  Row &row = entry->second;
  rows[applied] = &row;
  if (applied->id < row.oldest->id)
    row.oldest = applied;
  if (!isNew)
    return row.result;
  if (isCall(applied) || (isOperation(applied, Operator::Multiply) && isHuge(argument.first()) &&
                          isHuge(argument.second())))
    return row.result = inventAnew(applied);
  return row.result =
             Value::number(calculate(applied->outer()->arithmetic(), argument.first().asNumber(),
                                     argument.second().asNumber()));
}

bool CandidateModel::departsAt(Term number) {
  const auto solved = solution.numbers.find(number);
  return solved == solution.numbers.end() || solved->second != evaluate(number).asNumber();
}

Term CandidateModel::olderTwin(Term applied) {
  evaluate(applied);
  const Row *row = rows.lookup(applied);
  return row && row->oldest != applied ? row->oldest : nullptr;
}

/// A part of an unknown that is being invented.
Value CandidateModel::invent(Term unknown) {
  if (unknown == values.unit())
    return {};
  values.logic.budget.spend();
  Value result = withStack([&] { return inventAnew(unknown); });
  applications.push_back(unknown);
  return known[unknown] = std::move(result);
}

Value CandidateModel::inventAnew(Term unknown) {
  Type type = unknown->target;
  switch (type->kind) {
  case TypeKind::Nat: {
    const auto solved = solution.numbers.find(unknown);
    return Value::number(solved != solution.numbers.end() ? solved->second
                                                          : Natural(numbering.next()));
  }
  case TypeKind::Abstract: {
    Term representative = solution.representatives.lookup(unknown);
    const auto [entry, isNew] = identities.try_emplace(representative ? representative : unknown);
    if (isNew)
      entry->second = elementCounts[type]++;
    return Value::element(type, entry->second);
  }
  case TypeKind::Product: {
    // A state may hold thousands of locations. If none is looked at, one of them can differ for
    // all.
    constexpr uint32_t wide = 16;
    Value first = type->size > wide && !encoding.simplifier.isProjected(unknown)
                      ? defaults.of(type->left)
                      : invent(values.component(unknown, true));
    return Value::pair(std::move(first), invent(values.component(unknown, false)));
  }
  case TypeKind::Sum: {
    const Alternatives sides = values.alternatives(unknown);
    const auto chosen = outcomes.find(type->isBool() ? unknown : sides.test);
    const bool onLeft = chosen != outcomes.end() ? chosen->second
                        : sides.test             ? type->isBool() == numbering.isUnusual()
                                                 : sides.left != nullptr;
    Value payload = invent(sides.payload(onLeft));
    return onLeft ? Value::left(std::move(payload)) : Value::right(std::move(payload));
  }
  default:
    return {};
  }
}

Value CandidateModel::apply(const Operation &operation, const Value &argument) {
  Context &context = values.logic.context;
  const auto &table =
      tables[operation.isPure() ? context.operation(&operation) : context.model(&operation)];
  const auto row = table.find(argument);
  return row != table.end() ? row->second.result : defaults.of(modelTarget(context, operation));
}

Value CandidateModel::some(Type type) {
  const auto &table = tables[values.logic.context.some(type)];
  return table.empty() ? defaults.of(type) : table.begin()->second.result;
}

} // namespace excc::smt
