#include "passes/prove/solver/Simplex.h"

#include <cassert>

namespace excc::smt {

static Simplex::Row::iterator placeOf(Simplex::Row &row, unsigned variable) {
  return llvm::partition_point(
      row, [&](const Simplex::Entry &entry) { return entry.variable < variable; });
}

static const Simplex::Bound *brokenBound(const Simplex::Variable &variable) {
  auto comparedTo = [&](const Integer &bound) {
    return variable.denominator == 1 ? cmp(variable.value, bound)
                                     : cmp(variable.value, bound * variable.denominator);
  };
  if (variable.lower && comparedTo(variable.lower->value) < 0)
    return &*variable.lower;
  return variable.upper && comparedTo(variable.upper->value) > 0 ? &*variable.upper : nullptr;
}

/// Puts the row of `basic` in its place, if the row of `target` holds it.
void Simplex::substitute(Variable &target, unsigned basic) {
  Row &row = target.row;
  const auto use = placeOf(row, basic);
  if (use == row.end() || use->variable != basic)
    return;
  const Variable &source = variables[basic];
  const Integer factor = std::move(use->coefficient);
  row.erase(use);
  budget.spend(1 + (row.size() + source.row.size()) / 4);
  if (source.denominator != 1) {
    target.denominator *= source.denominator;
    for (Entry &entry : row)
      entry.coefficient *= source.denominator;
  }
  Row total;
  total.reserve(row.size() + source.row.size());
  auto own = row.begin();
  for (const auto &[variable, coefficient] : source.row) {
    for (; own != row.end() && own->variable <= variable; ++own)
      total.push_back(std::move(*own));
    if (total.empty() || total.back().variable != variable)
      total.push_back({variable, {}});
    mpz_addmul(total.back().coefficient.get_mpz_t(), factor.get_mpz_t(), coefficient.get_mpz_t());
    if (total.back().coefficient == 0)
      total.pop_back();
  }
  std::move(own, row.end(), std::back_inserter(total));
  row = std::move(total);
  if (target.denominator != 1) {
    Integer common = target.denominator;
    for (const Entry &entry : row)
      common = gcd(common, entry.coefficient);
    for (Entry &entry : row)
      entry.coefficient /= common;
    target.denominator /= common;
  }
  evaluate(target);
}

void Simplex::evaluate(Variable &basic) {
  basic.value = 0;
  for (const auto &[variable, coefficient] : basic.row)
    mpz_addmul(basic.value.get_mpz_t(), coefficient.get_mpz_t(),
               variables[variable].value.get_mpz_t());
}

unsigned Simplex::add(const Row &sum) {
  if (removed.empty()) {
    removed.push_back(variables.size());
    variables.emplace_back();
  }
  const unsigned added = removed.back();
  removed.pop_back();
  variables[added].row = sum;
  for (const Entry &entry : sum)
    if (!variables[entry.variable].row.empty())
      substitute(variables[added], entry.variable);
  return added;
}

void Simplex::remove(unsigned basic) {
  assert(!variables[basic].row.empty());
  variables[basic] = {};
  removed.push_back(basic);
}

/// Gives the basic variable `leaving` this value, by moving `entering`, which becomes basic
/// instead.
void Simplex::pivot(unsigned leaving, unsigned entering, const Integer &value) {
  Row solved = std::exchange(variables[leaving].row, {});
  solved.insert(placeOf(solved, leaving),
                {leaving, -std::exchange(variables[leaving].denominator, 1)});
  const auto place = placeOf(solved, entering);
  variables[entering].denominator = abs(place->coefficient);
  if (place->coefficient > 0)
    for (Entry &entry : solved)
      entry.coefficient = -entry.coefficient;
  solved.erase(place);
  variables[entering].row = std::move(solved);
  variables[leaving].value = value;
  evaluate(variables[entering]);
  for (Variable &other : variables)
    substitute(other, entering);
}

std::optional<Simplex::Conflict> Simplex::check() {
  for (Variable &variable : variables) {
    if (variable.lower && variable.upper && variable.lower->value > variable.upper->value)
      return Conflict{{variable.lower->reason, 1}, {variable.upper->reason, 1}};
    if (const Bound *bound = variable.row.empty() ? brokenBound(variable) : nullptr)
      variable.value = bound->value;
  }
  for (Variable &variable : variables)
    if (!variable.row.empty())
      evaluate(variable);
  for (size_t pivots = 0;; ++pivots) {
    auto broken = llvm::find_if(variables, brokenBound);
    // The shortest row keeps the tableau sparse, but only the first is sure not to cycle.
    if (pivots < variables.size())
      for (auto other = broken; other != variables.end(); ++other)
        if (other->row.size() < broken->row.size() && brokenBound(*other))
          broken = other;
    budget.spend(1 + variables.size() / 8);
    if (broken == variables.end())
      return std::nullopt;
    const Bound &target = *brokenBound(*broken);
    const bool mustRise = broken->value < target.value * broken->denominator;
    auto limitOf = [&](const Entry &entry) -> const std::optional<Bound> & {
      const Variable &variable = variables[entry.variable];
      return (entry.coefficient > 0) == mustRise ? variable.upper : variable.lower;
    };
    const auto free = llvm::find_if(broken->row, [&](const Entry &entry) {
      return !limitOf(entry) || variables[entry.variable].value != limitOf(entry)->value;
    });
    if (free == broken->row.end()) {
      Conflict conflict{{target.reason, broken->denominator}};
      for (const Entry &entry : broken->row)
        conflict.emplace_back(limitOf(entry)->reason, abs(entry.coefficient));
      return conflict;
    }
    pivot(broken - variables.begin(), free->variable, target.value);
  }
}

} // namespace excc::smt
