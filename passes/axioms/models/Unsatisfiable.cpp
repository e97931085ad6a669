#include "passes/axioms/models/Unsatisfiable.h"

#include "ir/Subterms.h"
#include "passes/axioms/models/Encoder.h"
#include "passes/axioms/models/TableModel.h"
#include "runtime/Evaluator.h"
#include "support/Error.h"
#include "support/Stack.h"

#include "llvm/ADT/DenseSet.h"

namespace excc {
namespace {

constexpr unsigned effort = 150'000;
constexpr uint64_t work = 30'000'000;
constexpr size_t instancesOfEach = 8;

/// The model in which each abstract type has one element, and each function is constant, with one
/// number in all its results.
class ConstantModel final : Interpretation {
public:
  ConstantModel(Context &context, unsigned number)
      : context(context), number(number), evaluator(context.signature(), *this) {
    evaluator.stepLimit = 10'000;
  }

  bool plainlySatisfies(const Equation &axiom) {
    if (!axiom.lhs->source->inhabited || axiom.lhs == axiom.rhs || isPoint(axiom.lhs->target))
      return true;
    const std::optional<Value> left = valueOf(axiom.lhs);
    return left && left == valueOf(axiom.rhs);
  }

private:
  static bool isPoint(Type type) {
    return type->inhabited &&
           llvm::all_of(slotsOf(type), [](Type slot) { return slot->is(TypeKind::Abstract); });
  }

  Value some(Type type) override {
    Row row;
    for (Type slot : slotsOf(type))
      row.emplace_back(slot->is(TypeKind::Nat) ? number : 0);
    return fromRow(row, type);
  }
  Value apply(const Operation &operation, const Value &) override {
    return some(operation.isPure() ? operation.target : context.model(&operation)->target);
  }

  /// What `term` gives, if that plainly does not depend on its argument.
  std::optional<Value> valueOf(Term term) {
    if (auto known = values.find(term); known != values.end())
      return known->second;
    std::optional<Value> value = withStack([&] { return findValue(term); });
    values[term] = value;
    return value;
  }

  std::optional<Value> findValue(Term term) {
    if (!term->source->inhabited)
      return std::nullopt;
    if (term->is(Kind::Operation) || term->is(Kind::Model) || isPoint(term->target))
      return some(term->target);
    if (term->is(Kind::Reference))
      return valueOf(term->definition()->body);
    if (term->is(Kind::Pair)) {
      const std::optional<Value> left = valueOf(term->left());
      const std::optional<Value> right = valueOf(term->right());
      return left && right ? std::optional(Value::pair(*left, *right)) : std::nullopt;
    }
    if (!term->is(Kind::Compose))
      return isPoint(term->source) ? run(term, some(term->source)) : std::nullopt;
    if (std::optional<Value> value = valueOf(term->outer()))
      return value;
    const std::optional<Value> argument = valueOf(term->inner());
    return argument ? run(term->outer(), *argument) : std::nullopt;
  }

  std::optional<Value> run(Term term, const Value &argument) {
    try {
      return evaluator.evaluate(term, {{argument}, {}}).outcome.value;
    } catch (const LimitExceeded &) {
      return std::nullopt;
    }
  }

  Context &context;
  unsigned number;
  Evaluator evaluator;
  llvm::DenseMap<Term, std::optional<Value>> values;
};

/// Whether the axioms are paths of operations that may all be identities.
bool identitiesSatisfy(llvm::ArrayRef<Equation> axioms) {
  bool satisfied = true;
  forEachSubterm(sidesOf(axioms), [&](Term term) {
    satisfied = satisfied && term->source == term->target &&
                (term->is(Kind::Compose) || term->is(Kind::Id) || term->is(Kind::Operation));
    return satisfied;
  });
  return satisfied;
}

/// Every function is free, and every abstract type is any set.
class FreeEncoder final : public Encoder {
public:
  using Encoder::Encoder;

  z3::expr holdsEverywhere(const Equation &axiom) {
    Formulas argument;
    z3::expr inRange = formulary.z3.bool_val(true);
    for (Type slot : slotsOf(axiom.lhs->source)) {
      argument.push_back(formulary.fresh(slot));
      if (slot->is(TypeKind::Nat))
        inRange = inRange && argument.back() >= 0;
    }
    const z3::expr body = z3::implies(inRange, holds(axiom, argument));
    return argument.empty() ? body : z3::forall(formulary.list(argument), body);
  }

private:
  Formulas call(Term symbol, const Formulas &argument) override {
    Formulas result;
    for (Type slot : slotsOf(symbol->target)) {
      const z3::expr value =
          formulary.call(symbol, std::to_string(result.size()), argument, formulary.sortOf(slot));
      result.push_back(slot->is(TypeKind::Nat) ? atLeastZero(value) : value);
    }
    return result;
  }
};

std::optional<std::vector<size_t>> unsatisfiableCore(Context &context,
                                                     llvm::ArrayRef<Equation> axioms) {
  Budget budget(work);
  Formulary formulary(budget);
  FreeEncoder encoder(formulary);
  z3::solver solver(formulary.z3, z3::solver::simple());
  TableModel samples(context, Grid());
  Formulas switches;
  Formulas general;
  for (const Equation &axiom : axioms) {
    Type source = axiom.lhs->source;
    switches.push_back(formulary.fresh(context.boolType()));
    for (const Value &argument : samples.values(source, instancesOfEach))
      solver.add(z3::implies(
          switches.back(),
          encoder.holds(axiom, formulary.literals(slotsOf(source), toRow(argument, source)))));
    if (source->inhabited)
      general.push_back(z3::implies(switches.back(), encoder.holdsEverywhere(axiom)));
  }
  // A few instances often settle it, and quantifiers may lead Z3 astray.
  if (formulary.check(solver, switches, effort) != z3::unsat) {
    solver.add(z3::mk_and(formulary.list(general)));
    if (formulary.check(solver, switches, effort) != z3::unsat)
      return std::nullopt;
  }
  llvm::DenseSet<unsigned> used;
  for (const z3::expr &member : solver.unsat_core())
    used.insert(member.id());
  std::vector<size_t> core;
  for (size_t index = 0; index < axioms.size(); ++index)
    if (used.contains(switches[index].id()))
      core.push_back(index);
  return core;
}

} // namespace

bool haveNoModel(Context &context, llvm::ArrayRef<Equation> axioms, std::vector<size_t> *culprits) {
  for (unsigned number : {0, 1}) {
    ConstantModel model(context, number);
    if (llvm::all_of(axioms, [&](const Equation &axiom) { return model.plainlySatisfies(axiom); }))
      return false;
  }
  if (identitiesSatisfy(axioms))
    return false;
  try {
    const std::optional<std::vector<size_t>> core = unsatisfiableCore(context, axioms);
    if (core && culprits)
      *culprits = *core;
    return core.has_value();
  } catch (const OutOfBudget &) {
    return false;
  } catch (const z3::exception &) {
    return false;
  }
}

} // namespace excc
