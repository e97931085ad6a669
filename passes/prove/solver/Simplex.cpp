#include "passes/prove/solver/Simplex.h"

namespace excc::smt {

static Simplex::Row::iterator findEntry(Simplex::Row &row, unsigned variable) {
  const auto found = llvm::partition_point(
      row, [&](const Simplex::Entry &entry) { return entry.variable < variable; });
  return found != row.end() && found->variable == variable ? found : row.end();
}

static const Simplex::Bound *brokenBound(const Simplex::Variable &variable) {
  if (variable.lower && variable.value < variable.lower->value)
    return &*variable.lower;
  return variable.upper && variable.value > variable.upper->value ? &*variable.upper : nullptr;
}

void Simplex::addMultiple(Row &row, const Rational &factor, const Row &other) {
  budget.spend(row.size() + other.size());
  Row total;
  total.reserve(row.size() + other.size());
  auto own = row.begin();
  for (const Entry &entry : other) {
    for (; own != row.end() && own->variable < entry.variable; ++own)
      total.push_back(std::move(*own));
    total.push_back({entry.variable, factor * entry.coefficient});
    if (own != row.end() && own->variable == entry.variable)
      total.back().coefficient += (own++)->coefficient;
    if (total.back().coefficient == 0)
      total.pop_back();
  }
  std::move(own, row.end(), std::back_inserter(total));
  row = std::move(total);
}

unsigned Simplex::add(const Row &sum) {
  Row row;
  Row basic;
  for (const Entry &entry : sum)
    (variables[entry.variable].row.empty() ? row : basic).push_back(entry);
  for (const auto &[variable, coefficient] : basic)
    addMultiple(row, coefficient, variables[variable].row);
  variables.emplace_back().row = std::move(row);
  return variables.size() - 1;
}

/// Sets the basic variable `leaving` to `target`, by moving `entering`, which becomes basic
/// instead.
void Simplex::pivot(unsigned leaving, unsigned entering, const Integer &target) {
  Row solved = std::exchange(variables[leaving].row, {});
  const auto place = findEntry(solved, entering);
  const Rational inverse = 1 / place->coefficient;
  solved.erase(place);
  for (Entry &entry : solved)
    entry.coefficient *= -inverse;
  addMultiple(solved, inverse, {{leaving, 1}});
  const Rational shift = (target - variables[leaving].value) * inverse;
  for (Variable &other : variables) {
    const auto use = findEntry(other.row, entering);
    if (use == other.row.end())
      continue;
    const Rational factor = use->coefficient;
    other.row.erase(use);
    other.value += factor * shift;
    addMultiple(other.row, factor, solved);
  }
  variables[leaving].value = target;
  variables[entering].value += shift;
  variables[entering].row = std::move(solved);
}

std::optional<Simplex::Conflict> Simplex::check() {
  for (Variable &variable : variables) {
    if (variable.lower && variable.upper && variable.lower->value > variable.upper->value)
      return Conflict{{variable.lower->reason, 1}, {variable.upper->reason, 1}};
    if (const Bound *bound = variable.row.empty() ? brokenBound(variable) : nullptr)
      variable.value = bound->value;
  }
  for (Variable &basic : variables) {
    if (!basic.row.empty())
      basic.value = 0;
    for (const auto &[variable, coefficient] : basic.row)
      basic.value += coefficient * variables[variable].value;
  }
  while (true) {
    const auto broken = llvm::find_if(variables, brokenBound);
    budget.spend(1 + (broken - variables.begin()) / 4);
    if (broken == variables.end())
      return std::nullopt;
    const Bound &target = *brokenBound(*broken);
    const bool mustRise = broken->value < target.value;
    auto limitOf = [&](const Entry &entry) -> const std::optional<Bound> & {
      const Variable &variable = variables[entry.variable];
      return (entry.coefficient > 0) == mustRise ? variable.upper : variable.lower;
    };
    const auto free = llvm::find_if(broken->row, [&](const Entry &entry) {
      return !limitOf(entry) || variables[entry.variable].value != limitOf(entry)->value;
    });
    if (free == broken->row.end()) {
      Conflict conflict{{target.reason, 1}};
      for (const Entry &entry : broken->row)
        conflict.emplace_back(limitOf(entry)->reason, abs(entry.coefficient));
      return conflict;
    }
    pivot(broken - variables.begin(), free->variable, target.value);
  }
}

} // namespace excc::smt
