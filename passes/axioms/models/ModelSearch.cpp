// Counterexample-guided inductive synthesis (CEGIS): guess tables that fit some instances of the
// axioms; look for an instance that they break; repeat. When no tables of one shape are left, go on
// to a larger shape.
#include "passes/axioms/models/ModelSearch.h"

#include "ir/Subterms.h"
#include "passes/axioms/models/PathModels.h"
#include "passes/axioms/models/Synthesis.h"

#include <set>

namespace excc {
namespace {

constexpr size_t mostLandmarks = 256;
/// Instances of each axiom to begin with, if they are all that there are, and if not.
constexpr size_t allInstances = 512;
constexpr size_t someInstances = 48;
constexpr uint64_t workOnPaths = 20'000'000;
constexpr unsigned mostRounds = 30;
constexpr unsigned effortOfAudit = 1'000'000;

/// Looks for an argument on which given tables break an axiom.
class Audit final : Encoder {
public:
  Audit(Formulary &formulary, const TableModel &model) : Encoder(formulary), model(model) {}

  /// Sets `breach` if the answer is `sat`.
  z3::check_result findBreach(const Equation &axiom, Value &breach) {
    z3::solver solver(formulary.z3, z3::solver::simple());
    for (const auto &[type, size] : model.carriers)
      solver.add(z3::distinct(formulary.list(elements(type))));
    const std::vector<Type> slots = slotsOf(axiom.lhs->source);
    Formulas argument;
    for (Type slot : slots) {
      argument.push_back(formulary.fresh(slot));
      solver.add(isMember(argument.back(), slot));
    }
    solver.add(!holds(axiom, argument));
    const z3::check_result result = formulary.check(solver, {}, effortOfAudit);
    if (result == z3::sat) {
      const z3::model found = solver.get_model();
      Row row;
      for (const auto &[formula, slot] : llvm::zip(argument, slots))
        row.push_back(formulary.read(found, formula, slot, model.carrierSize(slot)));
      breach = fromRow(row, axiom.lhs->source);
    }
    return result;
  }

private:
  Formulas elements(Type type) {
    Formulas result;
    for (unsigned identity = 0; identity < model.carrierSize(type); ++identity)
      result.push_back(formulary.literal(type, identity));
    return result;
  }

  z3::expr isMember(const z3::expr &formula, Type slot) {
    if (!slot->is(TypeKind::Abstract))
      return slot->is(TypeKind::Nat) ? formula >= 0 : formulary.z3.bool_val(true);
    Formulas choices;
    for (const z3::expr &element : elements(slot))
      choices.push_back(formula == element);
    return z3::mk_or(formulary.list(choices));
  }

  Formulas call(Term symbol, const Formulas &argument) override {
    const std::vector<Type> from = slotsOf(symbol->source);
    const std::vector<Type> to = slotsOf(symbol->target);
    Formulas result = formulary.literals(to, Row(to.size()));
    const auto table = model.tables.find(symbol);
    if (table == model.tables.end())
      return result;
    Formulas cells = argument;
    Formulas turns = argument;
    for (size_t slot = 0; slot < from.size(); ++slot)
      if (from[slot]->is(TypeKind::Nat))
        std::tie(cells[slot], turns[slot]) = locate(formulary, model.grid, argument[slot]);
    for (const auto &[key, entry] : table->second.entries) {
      formulary.budget.spend(500 * (from.size() + to.size()));
      z3::expr applies = formulary.z3.bool_val(true);
      for (const auto &[cell, wanted] : llvm::zip(cells, formulary.literals(from, key)))
        applies = applies && cell == wanted;
      Formulas values = formulary.literals(to, entry.result);
      for (const auto &[slots, slope] : entry.slopes)
        values[slots.first] = values[slots.first] + formulary.number(slope) * turns[slots.second];
      for (size_t slot = 0; slot < to.size(); ++slot)
        result[slot] = choose(applies, values[slot], result[slot]);
    }
    for (z3::expr &slot : result)
      if (slot.is_int())
        slot = atLeastZero(slot);
    return result;
  }

  const TableModel &model;
};

TableShape smallestShape(llvm::ArrayRef<Equation> axioms, const std::optional<Equation> &goal) {
  TableShape shape;
  shape.grid.box = 0;
  shape.slopeParts = {1, 2, 4, -1};
  std::set<Natural> numerals;
  auto note = [&](Term term) {
    if (term->is(Kind::Number) && numerals.size() < mostLandmarks)
      numerals.insert(term->number());
    if (term->is(Kind::Arithmetic) && term->arithmetic() >= Operator::Multiply &&
        !isComparison(term->arithmetic()))
      shape.onlyAdds = false;
    return true;
  };
  forEachSubterm(sidesOf(axioms), [&](Term term) {
    if (term->is(Kind::Operation) || term->is(Kind::Model) || term->is(Kind::Some))
      shape.constrained.insert(term);
    return note(term);
  });
  constexpr size_t mostSlopeParts = 6;
  for (const Natural &numeral : numerals)
    if (numeral >= 8 && shape.slopeParts.size() < mostSlopeParts)
      shape.slopeParts.push_back(numeral);
  if (goal)
    forEachSubterm(sidesOf(*goal), note);
  shape.grid.landmarks.assign(numerals.begin(), numerals.end());
  return shape;
}

class Attempt {
public:
  Attempt(Context &context, Formulary &formulary, const TableShape &shape,
          llvm::ArrayRef<Equation> axioms, const std::optional<Equation> &goal)
      : synthesis(context, formulary, shape), formulary(formulary) {
    if (goal)
      synthesis.requireFailure(*goal);
    TableModel largest(context, shape.grid);
    largest.unlistedCarrier = shape.carrier;
    for (const Equation &axiom : axioms) {
      Type source = axiom.lhs->source;
      std::vector<Value> arguments = largest.values(source, allInstances + 1);
      if (arguments.size() > allInstances ||
          llvm::is_contained(slotsOf(source), context.natType())) {
        arguments = largest.values(source, someInstances);
        open.push_back(axiom);
      }
      for (const Value &argument : arguments)
        synthesis.require(axiom, argument);
    }
  }

  FoundModel run() {
    // Tidying is dear, so it waits until there is a model to fall back on.
    FoundModel found = refine(open.empty());
    if (!found || open.empty())
      return found;
    try {
      if (FoundModel tidied = refine(true))
        return tidied;
    } catch (const OutOfBudget &) {
      return found;
    }
    return found;
  }

  Synthesis synthesis;

private:
  FoundModel refine(bool tidy) {
    for (unsigned round = 0; round < mostRounds; ++round) {
      FoundModel guess = synthesis.solve(tidy);
      if (!guess)
        break;
      bool broken = false;
      for (const Equation &axiom : open) {
        Value breach;
        const z3::check_result result = Audit(formulary, *guess.model).findBreach(axiom, breach);
        if (result == z3::unknown)
          return {};
        if (result == z3::sat) {
          synthesis.require(axiom, breach);
          broken = true;
        }
      }
      if (!broken)
        return guess;
    }
    return {};
  }

  Formulary &formulary;
  /// The axioms that have more instances than were required.
  std::vector<Equation> open;
};

/// Tries shapes of rising size.
class Sweep {
public:
  Sweep(Context &context, llvm::ArrayRef<Equation> axioms, const std::optional<Equation> &goal,
        Budget &budget, unsigned largestCarrier)
      : context(context), axioms(axioms), goal(goal), formulary(budget),
        shape(smallestShape(axioms, goal)), largestCarrier(largestCarrier) {}

  FoundModel run() {
    // Most models need no more than shifts, which are far easier to find.
    const std::vector<Natural> slopeParts = shape.slopeParts;
    constexpr unsigned modestSize = 4;
    for (const auto &[from, to] : {std::pair(1U, modestSize), {modestSize + 1, UINT32_MAX}})
      for (bool general : {false, true}) {
        shape.slopeParts = general ? slopeParts : std::vector<Natural>{1};
        for (unsigned size = from; size <= to && isWorthTrying(size, general); ++size)
          if (FoundModel found = trySize(size, general))
            return found;
      }
    return {};
  }

private:
  bool isWorthTrying(unsigned size, bool general) const {
    constexpr unsigned largestGrid = 7;
    return (gridMatters && size <= largestGrid) ||
           (carriersMatter && !general && size <= largestCarrier);
  }

  FoundModel trySize(unsigned size, bool general) {
    shape.carrier = std::min(size, largestCarrier);
    shape.grid.box = size - 1;
    for (unsigned period : std::set{1U, std::min(size, 2U), size}) {
      if (period > 1 && !general)
        break;
      shape.grid.period = period;
      Attempt attempt(context, formulary, shape, axioms, goal);
      if (FoundModel found = attempt.run())
        return found;
      carriersMatter = attempt.synthesis.metAbstractType();
      gridMatters = attempt.synthesis.metGrid();
    }
    return {};
  }

  Context &context;
  llvm::ArrayRef<Equation> axioms;
  const std::optional<Equation> &goal;
  Formulary formulary;
  TableShape shape;
  unsigned largestCarrier;
  bool carriersMatter = true;
  bool gridMatters = true;
};

} // namespace

FoundModel findModel(Context &context, llvm::ArrayRef<Equation> axioms,
                     const std::optional<Equation> &goal, Budget &budget, unsigned largestCarrier) {
  if (goal && (!goal->lhs->source->inhabited || goal->lhs == goal->rhs))
    return {};
  try {
    if (goal)
      if (FoundModel found =
              findPathModel(context, axioms, *goal, 4 * largestCarrier, workOnPaths, budget))
        return found;
    return Sweep(context, axioms, goal, budget, largestCarrier).run();
  } catch (const OutOfBudget &) {
    return {};
  } catch (const z3::exception &) {
    // Z3 reports some of its own limits in this way.
    return {};
  }
}

} // namespace excc
