#include "passes/axioms/models/Encoder.h"

#include "support/Error.h"
#include "support/Stack.h"

namespace excc {
namespace {

// In the budget's units, which are about 7 ns.
constexpr uint64_t costOfNode = 300;
constexpr uint64_t costOfCall = 1000;
constexpr uint64_t costOfCheck = 20'000;
constexpr uint64_t costOfEffort = 40;

z3::expr both(const z3::expr &one, const z3::expr &other) {
  return one.is_true() || other.is_false() ? other : other.is_true() ? one : one && other;
}

z3::expr negated(const z3::expr &condition) {
  return condition.is_true() || condition.is_false()
             ? condition.ctx().bool_val(condition.is_false())
             : !condition;
}

} // namespace

std::optional<Natural> numeralOf(const z3::expr &formula) {
  std::string digits;
  return formula.is_numeral(digits) ? std::optional(Natural(digits)) : std::nullopt;
}

z3::expr choose(const z3::expr &condition, const z3::expr &whenTrue, const z3::expr &whenFalse) {
  if (condition.is_true() || z3::eq(whenTrue, whenFalse))
    return whenTrue;
  return condition.is_false() ? whenFalse : z3::ite(condition, whenTrue, whenFalse);
}

z3::sort Formulary::sortOf(Type slot) {
  if (slot->is(TypeKind::Abstract))
    return z3.uninterpreted_sort(("type" + std::to_string(slot->id)).c_str());
  return slot->is(TypeKind::Nat) ? z3.int_sort() : z3.bool_sort();
}

z3::expr Formulary::fresh(Type slot) {
  return z3.constant(("x" + std::to_string(++freshCount)).c_str(), sortOf(slot));
}

z3::expr Formulary::literal(Type slot, const Natural &value) {
  if (slot->is(TypeKind::Abstract))
    return z3.constant(("element" + value.get_str()).c_str(), sortOf(slot));
  return slot->is(TypeKind::Nat) ? number(value) : z3.bool_val(value != 0);
}

Formulas Formulary::literals(llvm::ArrayRef<Type> slots, llvm::ArrayRef<Natural> row) {
  Formulas result;
  for (const auto &[slot, value] : llvm::zip(slots, row))
    result.push_back(literal(slot, value));
  return result;
}

z3::expr Formulary::call(Term symbol, const std::string &role, const Formulas &argument,
                         const z3::sort &result) {
  budget.spend(costOfCall * (1 + argument.size() / 8));
  z3::sort_vector domain(z3);
  for (const z3::expr &slot : argument)
    domain.push_back(slot.get_sort());
  const std::string name = "f" + std::to_string(symbol->id) + "." + role;
  return z3.function(name.c_str(), domain, result)(list(argument));
}

z3::expr_vector Formulary::list(const Formulas &formulas) {
  z3::expr_vector result(z3);
  for (const z3::expr &formula : formulas)
    result.push_back(formula);
  return result;
}

Natural Formulary::read(const z3::model &model, const z3::expr &formula, Type slot,
                        unsigned carrier) {
  budget.spend(costOfNode);
  const z3::expr value = model.eval(formula, true);
  if (!slot->is(TypeKind::Abstract))
    return slot->is(TypeKind::Nat) ? numeralOf(value).value_or(0) : value.is_true() ? 1 : 0;
  for (unsigned identity = 1; identity < carrier; ++identity)
    if (z3::eq(value, model.eval(literal(slot, identity), true)))
      return identity;
  return 0;
}

z3::check_result Formulary::check(z3::solver &solver, const Formulas &assumptions,
                                  unsigned effort) {
  budget.check();
  z3::params limits(z3);
  limits.set("rlimit", effort);
  if (const auto left = budget.timeLeft())
    limits.set("timeout", static_cast<unsigned>(std::min<int64_t>(left->count(), INT32_MAX)));
  // Else Z3 takes the signal for itself.
  limits.set("ctrl_c", false);
  solver.set(limits);
  const z3::check_result result = solver.check(list(assumptions));
  const z3::stats statistics = solver.statistics();
  uint64_t total = effortSoFar;
  for (unsigned index = 0; index < statistics.size(); ++index)
    if (statistics.key(index) == "rlimit count")
      total = statistics.is_uint(index) ? statistics.uint_value(index)
                                        : static_cast<uint64_t>(statistics.double_value(index));
  budget.spend(costOfCheck + costOfEffort * (total - std::exchange(effortSoFar, total)));
  return result;
}

Encoder::Symbolic Encoder::node(const z3::expr &slot, Symbolic left, Symbolic right) {
  Symbolic &known = uniqued[{slot.id(), left, right}];
  if (!known)
    known = &nodes.emplace_back(Node{slot, left, right});
  return known;
}

Encoder::Symbolic Encoder::pair(Symbolic left, Symbolic right) {
  return left && right ? node(formulary.z3.bool_val(false), left, right) : nullptr;
}

Encoder::Symbolic Encoder::sum(const z3::expr &isRight, Symbolic left, Symbolic right) {
  left = isRight.is_true() ? nullptr : left;
  right = isRight.is_false() ? nullptr : right;
  if (!left && !right)
    return nullptr;
  return node(left && right ? isRight : formulary.z3.bool_val(!left), left, right);
}

/// The same for every type, since a slot that is not used is `false` in both.
Encoder::Symbolic Encoder::merge(const z3::expr &isRight, Symbolic left, Symbolic right) {
  if (!left || !right || left == right)
    return left ? left : right;
  formulary.budget.spend(costOfNode);
  return withStack([&] {
    const z3::expr slot = choose(isRight, right->slot, left->slot);
    Symbolic first = merge(isRight, left->left, right->left);
    return node(slot, first, merge(isRight, left->right, right->right));
  });
}

Encoder::Symbolic Encoder::assemble(llvm::ArrayRef<z3::expr> &slots, Type type) {
  if (!type->inhabited || type->is(TypeKind::Unit))
    return type->inhabited ? unit() : nullptr;
  z3::expr own = formulary.z3.bool_val(type->left && !type->left->inhabited);
  if (!type->left || offersChoice(type)) {
    own = slots.front();
    slots = slots.drop_front();
  }
  if (!type->left)
    return node(own);
  Symbolic left = withStack([&] { return assemble(slots, type->left); });
  Symbolic right = withStack([&] { return assemble(slots, type->right); });
  return type->is(TypeKind::Sum) ? sum(own, left, right) : pair(left, right);
}

void Encoder::flatten(Symbolic value, Type type, const z3::expr &isTaken, Formulas &slots) {
  if (!type->inhabited || type->is(TypeKind::Unit))
    return;
  formulary.budget.spend(costOfNode);
  if (!type->left || offersChoice(type)) {
    const z3::expr zero = formulary.literal(type, 0);
    slots.push_back(value ? choose(isTaken, value->slot, zero) : zero);
  }
  if (!type->left)
    return;
  const bool chooses = value && type->is(TypeKind::Sum);
  withStack([&] {
    flatten(value ? value->left : nullptr, type->left,
            chooses ? both(isTaken, negated(value->slot)) : isTaken, slots);
    flatten(value ? value->right : nullptr, type->right,
            chooses ? both(isTaken, value->slot) : isTaken, slots);
  });
}

Formulas Encoder::flatten(Symbolic value, Type type) {
  Formulas slots;
  flatten(value, type, formulary.z3.bool_val(true), slots);
  return slots;
}

z3::expr Encoder::holds(const Equation &equation, const Formulas &argument) {
  llvm::ArrayRef<z3::expr> slots = argument;
  Symbolic input = assemble(slots, equation.lhs->source);
  const Formulas left = flatten(run(equation.lhs, input), equation.lhs->target);
  const Formulas right = flatten(run(equation.rhs, input), equation.lhs->target);
  Formulas equal{formulary.z3.bool_val(true)};
  for (const auto &[one, other] : llvm::zip(left, right))
    if (!z3::eq(one, other))
      equal.push_back(one == other);
  return z3::mk_and(formulary.list(equal));
}

Encoder::Symbolic Encoder::run(Term term, Symbolic argument) {
  if (!argument)
    return nullptr;
  if (auto known = results.find({term, argument}); known != results.end())
    return known->second;
  formulary.budget.spend(costOfNode);
  Symbolic result = withStack([&] { return runOnce(term, argument); });
  results[{term, argument}] = result;
  return result;
}

Encoder::Symbolic Encoder::runOnce(Term term, Symbolic argument) {
  const z3::expr &slot = argument->slot;
  switch (term->kind) {
  case Kind::Id:
    return argument;
  case Kind::Compose:
    return run(term->outer(), run(term->inner(), argument));
  case Kind::Reference:
    return run(term->definition()->body, argument);
  case Kind::Terminal:
    return unit();
  case Kind::Number:
    return node(formulary.number(term->number()));
  case Kind::Succ:
  case Kind::Pred:
    return calculateWith(term->is(Kind::Succ) ? Operator::Add : Operator::Subtract, slot,
                         formulary.number(1));
  case Kind::Arithmetic:
    return calculateWith(term->arithmetic(), argument->left->slot, argument->right->slot);
  case Kind::Some:
  case Kind::Operation:
  case Kind::Model: {
    const Formulas result = call(term, flatten(argument, term->source));
    llvm::ArrayRef<z3::expr> slots = result;
    return assemble(slots, term->target);
  }
  case Kind::Pair: {
    Symbolic left = run(term->left(), argument);
    return pair(left, run(term->right(), argument));
  }
  case Kind::First:
    return argument->left;
  case Kind::Second:
    return argument->right;
  case Kind::Copair: {
    Symbolic left = run(term->left(), argument->left);
    return merge(slot, left, run(term->right(), argument->right));
  }
  case Kind::Inl:
    return sum(formulary.z3.bool_val(false), argument, nullptr);
  case Kind::Inr:
    return sum(formulary.z3.bool_val(true), nullptr, argument);
  case Kind::Dist:
    return sum(argument->right->slot, pair(argument->left, argument->right->left),
               pair(argument->left, argument->right->right));
  case Kind::If: {
    Symbolic condition = run(term->condition(), argument);
    Symbolic whenTrue = run(term->whenTrue(), condition->left ? argument : nullptr);
    return merge(condition->slot, whenTrue,
                 run(term->whenFalse(), condition->right ? argument : nullptr));
  }
  default:
    throw IllFormed("the search for models takes pure terms only");
  }
}

Encoder::Symbolic Encoder::calculateWith(Operator op, const z3::expr &left, const z3::expr &right) {
  auto truth = [&](const z3::expr &holds) { return sum(negated(holds), unit(), unit()); };
  const std::optional<Natural> knownLeft = numeralOf(left);
  const std::optional<Natural> knownRight = numeralOf(right);
  if (knownLeft && knownRight) {
    const Natural value = calculate(op, *knownLeft, *knownRight);
    return isComparison(op) ? truth(formulary.z3.bool_val(value != 0))
                            : node(formulary.number(value));
  }
  const z3::expr result = encodeOperator(op, left, right);
  return isComparison(op) ? truth(result) : node(result);
}

} // namespace excc
