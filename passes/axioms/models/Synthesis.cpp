#include "passes/axioms/models/Synthesis.h"

namespace excc {
namespace {

constexpr unsigned effortOfSearch = 1'500'000;
constexpr unsigned effortOfRelaxing = 300'000;

z3::expr isWithin(const z3::expr &number, const z3::expr &bound) {
  return number < bound && number > -bound;
}

} // namespace

std::pair<z3::expr, z3::expr> locate(Formulary &formulary, const Grid &grid,
                                     const z3::expr &number) {
  if (const std::optional<Natural> known = numeralOf(number)) {
    const auto [cell, turns] = grid.locate(*known);
    return {formulary.number(cell), formulary.number(turns)};
  }
  z3::expr isAlone = number < formulary.number(grid.box);
  for (const Natural &landmark : grid.landmarks)
    if (landmark >= grid.box)
      isAlone = isAlone || number == formulary.number(landmark);
  const z3::expr beyond = number - formulary.number(grid.box);
  const z3::expr period = formulary.number(grid.period);
  const bool periodic = grid.period > 1;
  return {z3::ite(isAlone, number, periodic ? -1 - z3::mod(beyond, period) : formulary.number(-1)),
          z3::ite(isAlone, formulary.number(0), periodic ? beyond / period : beyond)};
}

Synthesis::Synthesis(Context &context, Formulary &formulary, const TableShape &shape)
    : Encoder(formulary), context(context), shape(shape),
      solver(formulary.z3, z3::solver::simple()) {
  // Z3's older simplex is faster here, and its count of steps follows its time more closely.
  if (shape.onlyAdds)
    solver.set("arith.solver", 2U);
  numberBounds.emplace_back(shape.grid.reach(), softConstraint(Preference::Bounded));
  numberBounds.emplace_back(12, softConstraint(Preference::SmallNumbers));
  numberBounds.emplace_back(3, softConstraint(Preference::TinyNumbers));
}

z3::expr Synthesis::softConstraint(Preference kind) {
  return softConstraints.emplace_back(kind, formulary.fresh(context.boolType())).second;
}

const Formulas &Synthesis::membership(Type type) {
  Formulas &members = carriers[type];
  if (!members.empty())
    return members;
  members.push_back(formulary.z3.bool_val(true));
  Formulas elements{formulary.literal(type, 0)};
  for (unsigned identity = 1; identity < shape.carrier; ++identity) {
    members.push_back(!softConstraint(Preference::SmallCarrier));
    solver.add(z3::implies(members[identity], members[identity - 1]));
    elements.push_back(formulary.literal(type, identity));
  }
  solver.add(z3::distinct(formulary.list(elements)));
  return members;
}

void Synthesis::confine(const z3::expr &formula, Type slot) {
  if (slot->is(TypeKind::Nat)) {
    for (const auto &[bound, isWanted] : numberBounds)
      solver.add(z3::implies(isWanted, isWithin(formula, formulary.number(bound))));
  } else if (slot->is(TypeKind::Abstract)) {
    Formulas choices;
    for (const auto &member : llvm::enumerate(membership(slot))) {
      choices.push_back(formula == formulary.literal(slot, member.index()));
      solver.add(z3::implies(choices.back(), member.value()));
    }
    solver.add(z3::mk_or(formulary.list(choices)));
  }
}

z3::expr Synthesis::withSlopes(Call &call, size_t resultSlot, const Formulas &turns) {
  z3::expr total = call.result[resultSlot];
  const z3::expr zero = formulary.number(0);
  for (size_t slot = 0; slot < turns.size(); ++slot) {
    if (z3::eq(turns[slot], zero))
      continue;
    Slope slope{resultSlot, slot, {}};
    for (const Natural &part : shape.slopeParts) {
      const std::string role =
          std::to_string(resultSlot) + "." + std::to_string(slot) + "." + part.get_str();
      slope.parts.push_back(
          formulary.call(call.symbol, role, call.cells, formulary.z3.bool_sort()));
      total = total + z3::ite(slope.parts.back(), formulary.number(part) * turns[slot], zero);
    }
    call.slopes.push_back(std::move(slope));
  }
  return atLeastZero(total);
}

Formulas Synthesis::call(Term symbol, const Formulas &argument) {
  Call made{symbol, argument, {}, {}};
  Formulas turns(argument.size(), formulary.number(0));
  for (size_t slot = 0; slot < argument.size(); ++slot)
    if (argument[slot].is_int() && shape.constrained.contains(symbol)) {
      std::tie(made.cells[slot], turns[slot]) = locate(formulary, shape.grid, argument[slot]);
      usesGrid = true;
    }
  Formulas result;
  for (Type slot : slotsOf(symbol->target)) {
    const size_t index = result.size();
    made.result.push_back(
        formulary.call(symbol, std::to_string(index), made.cells, formulary.sortOf(slot)));
    confine(made.result.back(), slot);
    // Else a guess could outgrow each instance in turn, for ever.
    if (slot->is(TypeKind::Nat) && shape.constrained.contains(symbol))
      solver.add(isWithin(made.result.back(), formulary.number(shape.grid.reach())));
    result.push_back(slot->is(TypeKind::Nat) ? withSlopes(made, index, turns) : made.result.back());
  }
  // The first slot of such a model tells whether it throws.
  if (symbol->is(Kind::Model) && !symbol->operation()->throws.empty() &&
      symbol->operation()->target->inhabited && inGoal)
    solver.add(z3::implies(softConstraint(Preference::NoThrow), !result.front()));
  calls.push_back(std::move(made));
  return result;
}

void Synthesis::require(const Equation &axiom, const Value &argument) {
  const std::vector<Type> slots = slotsOf(axiom.lhs->source);
  const Row row = toRow(argument, axiom.lhs->source);
  Formulas exists{formulary.z3.bool_val(true)};
  for (const auto &[slot, value] : llvm::zip(slots, row))
    if (slot->is(TypeKind::Abstract))
      exists.push_back(membership(slot)[value.get_ui()]);
  solver.add(z3::implies(z3::mk_and(formulary.list(exists)),
                         holds(axiom, formulary.literals(slots, row))));
}

void Synthesis::requireFailure(const Equation &goal) {
  inputType = goal.lhs->source;
  for (Type slot : slotsOf(inputType)) {
    input.push_back(formulary.fresh(slot));
    confine(input.back(), slot);
    if (slot->is(TypeKind::Nat))
      solver.add(input.back() >= 0);
  }
  inGoal = true;
  solver.add(!holds(goal, input));
  inGoal = false;
}

/// Core-guided relaxation. Drops the soft constraints that are in the way: one at a time at first,
/// then a kind at a time.
std::optional<z3::model> Synthesis::satisfySoftConstraints(Preference last) {
  std::vector<std::pair<Preference, z3::expr>> open = softConstraints;
  llvm::erase_if(open, [&](const auto &soft) { return soft.first > last; });
  llvm::stable_sort(open, llvm::less_first());
  constexpr unsigned carefulRounds = 24;
  for (unsigned round = 0; !open.empty(); ++round) {
    Formulas assumptions;
    for (const auto &soft : open)
      assumptions.push_back(soft.second);
    const z3::check_result result = formulary.check(solver, assumptions, effortOfRelaxing);
    if (result == z3::sat)
      return solver.get_model();
    if (result == z3::unknown)
      break;
    llvm::DenseSet<unsigned> core;
    for (const z3::expr &member : solver.unsat_core())
      core.insert(member.id());
    const auto least = llvm::find_if(
        llvm::reverse(open), [&](const auto &soft) { return core.contains(soft.second.id()); });
    if (least == open.rend())
      break;
    if (round < carefulRounds)
      open.erase(std::next(least).base());
    else
      llvm::erase_if(open, [kind = least->first](const auto &soft) { return soft.first == kind; });
  }
  return std::nullopt;
}

FoundModel Synthesis::solve(bool tidy) {
  if (formulary.check(solver, {}, effortOfSearch) != z3::sat)
    return {};
  const z3::model any = solver.get_model();
  return extract(
      satisfySoftConstraints(tidy ? Preference::TinyNumbers : Preference::Bounded).value_or(any));
}

FoundModel Synthesis::extract(const z3::model &model) {
  auto found = std::make_unique<TableModel>(context, shape.grid);
  auto isTrue = [&](const z3::expr &formula) { return model.eval(formula, true).is_true(); };
  for (const auto &[type, members] : carriers)
    found->carriers[type] = llvm::count_if(members, isTrue);
  auto readRow = [&](const Formulas &formulas, Type type) {
    Row row;
    for (const auto &[formula, slot] : llvm::zip(formulas, slotsOf(type)))
      row.push_back(formulary.read(model, formula, slot, carriers.count(slot) ? shape.carrier : 1));
    return row;
  };
  for (const Call &call : calls) {
    const Row cells = readRow(call.cells, call.symbol->source);
    if (llvm::any_of(llvm::zip(slotsOf(call.symbol->source), cells), [&](const auto &cell) {
          const auto &[slot, value] = cell;
          return slot->is(TypeKind::Abstract) && value >= found->carrierSize(slot);
        }))
      continue;
    Table &table = found->tables[call.symbol];
    table.symbol = call.symbol;
    table.constrained = shape.constrained.contains(call.symbol);
    const auto [entry, isNew] = table.entries.try_emplace(cells);
    if (isNew)
      entry->second.result = readRow(call.result, call.symbol->target);
    for (const Slope &slope : call.slopes) {
      Natural total = 0;
      for (const auto &[isUsed, part] : llvm::zip(slope.parts, shape.slopeParts))
        total += isTrue(isUsed) ? part : 0;
      if (total != 0)
        entry->second.slopes[{slope.resultSlot, slope.argumentSlot}] = total;
    }
  }
  Value argument = inputType ? fromRow(readRow(input, inputType), inputType) : Value();
  return {std::move(found), std::move(argument)};
}

} // namespace excc
