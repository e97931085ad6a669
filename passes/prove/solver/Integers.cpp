#include "passes/prove/solver/Integers.h"

#include "passes/prove/solver/Farkas.h"

namespace excc::smt {

unsigned Integers::variableFor(Term unknown) {
  const auto [entry, isNew] = columns.try_emplace(unknown);
  if (isNew)
    entry->second = simplex.add();
  if (unknowns.insert(*entry).second)
    simplex.variables[entry->second].lower = {0, 0};
  return entry->second;
}

unsigned Integers::variableFor(const LinearSum &form) {
  if (form.summands.size() == 1)
    return variableFor(form.summands[0].variable);
  for (const auto &[unknown, coefficient] : form.summands)
    variableFor(unknown);
  if (const auto known = slacks.find(&form); known != slacks.end())
    return known->second;
  Simplex::Row row;
  for (const auto &[unknown, coefficient] : form.summands)
    row.push_back({columns[unknown], coefficient});
  return slacks[&form] = simplex.add(row);
}

std::optional<Simplex::Bound> &Integers::boundFor(Literal literal) {
  const unsigned index = variableFor(*encoding.atom(literal).comparison->form);
  return literal > 0 ? simplex.variables[index].upper : simplex.variables[index].lower;
}

void Integers::impose(Literal literal) {
  const Integer &most = encoding.atom(literal).comparison->bound;
  std::optional<Simplex::Bound> &bound = boundFor(literal);
  if (!bound || (literal > 0 ? most < bound->value : most >= bound->value))
    bound = {literal > 0 ? most : most + 1, literal};
}

void Integers::restart(llvm::ArrayRef<Literal> bounds, Numbering &numbering) {
  for (Simplex::Variable &variable : simplex.variables)
    variable.lower = variable.upper = std::nullopt;
  unknowns.clear();
  for (Literal bound : bounds)
    impose(bound);
  slacks.remove_if([&](const auto &slack) {
    const Simplex::Variable &variable = simplex.variables[slack.second];
    const bool isIdle = !variable.lower && !variable.upper && !variable.row.empty();
    if (isIdle)
      simplex.remove(slack.second);
    return isIdle;
  });
  for (const auto &[unknown, index] : unknowns) {
    Simplex::Variable &variable = simplex.variables[index];
    if (!variable.row.empty() || variable.value != 0)
      continue;
    Integer offset = numbering.next();
    if (variable.upper && variable.upper->value >= variable.lower->value)
      offset %= variable.upper->value - variable.lower->value + 1;
    variable.value = variable.lower->value + offset;
  }
}

Feasibility Integers::solve(llvm::ArrayRef<Literal> bounds, Strategy strategy, Numbering &numbering,
                            Solution &solution) {
  restart(bounds, numbering);
  std::vector<Literal> blamed;
  const Feasibility result = search(strategy, blamed);
  if (result == Feasibility::Feasible)
    for (const auto &[unknown, index] : unknowns)
      solution.numbers[unknown] =
          simplex.variables[index].value / simplex.variables[index].denominator;
  return result;
}

/// The sums that have bounds: equations, then ever wider ranges, then those that have one bound and
/// lie on it. Branching in a narrow direction soon comes to an end.
std::vector<IntegerVector> Integers::rowsByWidth() {
  std::multimap<std::pair<int, Integer>, IntegerVector> ranked;
  auto add = [&](unsigned index, llvm::ArrayRef<LinearSum::Summand> summands) {
    const auto &[lower, upper, ignored, value, denominator] = simplex.variables[index];
    if (!lower && !upper)
      return;
    IntegerVector row(unknowns.size());
    for (const auto &[unknown, coefficient] : summands)
      row[unknowns.find(unknown) - unknowns.begin()] = coefficient;
    if (lower && upper)
      ranked.emplace(std::pair(0, upper->value - lower->value), std::move(row));
    else
      ranked.emplace(std::pair((lower ? lower : upper)->value * denominator == value ? 1 : 2, 0),
                     std::move(row));
  };
  for (const auto &[form, index] : slacks)
    add(index, form->summands);
  for (const auto &[unknown, index] : unknowns)
    add(index, LinearSum::Summand{unknown, 1});
  std::vector<IntegerVector> rows;
  for (auto &[rank, row] : ranked)
    rows.push_back(std::move(row));
  return rows;
}

/// A bound that leaves out the present point, as its negation does. Zero if that point is whole.
Literal Integers::chooseSplit(const Strategy &strategy) {
  std::vector<Rational> point;
  // The oldest, since the inputs determine the rest.
  std::optional<std::pair<uint32_t, size_t>> fractional;
  for (const auto &[unknown, index] : unknowns) {
    point.emplace_back(simplex.variables[index].value, simplex.variables[index].denominator);
    point.back().canonicalize();
    if (point.back().get_den() != 1 && (!fractional || unknown->id < fractional->first))
      fractional = {unknown->id, point.size() - 1};
  }
  if (!fractional)
    return 0;
  IntegerVector direction(point.size());
  if (strategy.branchesOn == Strategy::Cuts)
    direction = fractionalCombination(rowsByWidth(), point, encoding.values.logic.budget);
  else
    direction[fractional->second] = 1;
  Lineariser total;
  Rational value = 0;
  for (const auto &[coefficient, unknown, coordinate] : llvm::zip(direction, unknowns, point)) {
    total.add(unknown.first, coefficient);
    value += coefficient * coordinate;
  }
  Integer floor;
  mpz_fdiv_q(floor.get_mpz_t(), value.get_num_mpz_t(), value.get_den_mpz_t());
  total.addConstant(-floor);
  return encoding.atMostZero(total.take());
}

/// If infeasible, `blamed` gets bounds that are so.
Feasibility Integers::search(Strategy &strategy, std::vector<Literal> &blamed) {
  if (std::optional<Simplex::Conflict> conflict = simplex.check()) {
    blamed = learnConflict(encoding, std::move(*conflict));
    return Feasibility::Infeasible;
  }
  const Literal split = chooseSplit(strategy);
  if (split == 0)
    return Feasibility::Feasible;
  if (strategy.splits-- == 0)
    return Feasibility::Undecided;
  blamed.clear();
  for (Literal branch : {split, -split}) {
    const std::optional<Simplex::Bound> before = boundFor(branch);
    impose(branch);
    std::vector<Literal> inBranch;
    if (const Feasibility result = search(strategy, inBranch); result != Feasibility::Infeasible)
      return result;
    boundFor(branch) = before;
    if (!llvm::is_contained(inBranch, branch)) {
      blamed = std::move(inBranch);
      break;
    }
    for (Literal literal : inBranch)
      if (literal != branch && !llvm::is_contained(blamed, literal))
        blamed.push_back(literal);
  }
  return Feasibility::Infeasible;
}

} // namespace excc::smt
