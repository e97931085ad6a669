#include "passes/prove/solver/Simplex.h"

#include "llvm/Support/SaveAndRestore.h"

#include <cassert>

namespace excc::smt {

static void addProduct(Integer &total, const Integer &one, const Integer &other) {
  mpz_addmul(total.get_mpz_t(), one.get_mpz_t(), other.get_mpz_t());
}

/// Takes `variable` out of `row`, and gives its coefficient.
static std::optional<Integer> extract(Simplex::Row &row, unsigned variable) {
  const auto entry =
      llvm::find_if(row, [&](const auto &each) { return each.variable == variable; });
  if (entry == row.end())
    return std::nullopt;
  Integer coefficient = std::move(entry->coefficient);
  *entry = std::move(row.back());
  row.pop_back();
  return coefficient;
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

/// Puts the row of `basic` in its place, if the row of `target` holds it. The value of `basic` has
/// just moved by `shift`, over its denominator.
void Simplex::substitute(Variable &target, unsigned basic, const Integer &shift) {
  Row &row = target.row;
  const std::optional<Integer> factor = extract(row, basic);
  if (!factor)
    return;
  const Variable &source = variables[basic];
  budget.spend(1 + source.row.size() / 2);
  auto forEachNumber = [&](const auto &change) {
    change(target.denominator);
    change(target.value);
    for (auto &[variable, coefficient] : row)
      change(coefficient);
  };
  if (source.denominator != 1)
    forEachNumber([&](Integer &number) { number *= source.denominator; });
  addProduct(target.value, *factor, shift);
  places.resize(variables.size());
  for (unsigned place = 0; place < row.size(); ++place)
    places[row[place].variable] = place;
  for (const auto &[variable, coefficient] : source.row) {
    unsigned place = places[variable];
    if (place >= row.size() || row[place].variable != variable) {
      place = row.size();
      row.push_back({variable, {}});
    }
    addProduct(row[place].coefficient, *factor, coefficient);
  }
  row.erase(llvm::partition(row, [](const Entry &entry) { return entry.coefficient != 0; }),
            row.end());
  if (target.denominator != 1) {
    Integer common = 0;
    forEachNumber([&](const Integer &number) { common = gcd(common, number); });
    forEachNumber([&](Integer &number) { number /= common; });
  }
}

unsigned Simplex::add(const Row &sum) {
  if (removed.empty()) {
    removed.push_back(variables.size());
    variables.emplace_back();
  }
  const unsigned added = removed.back();
  removed.pop_back();
  variables[added].row = sum;
  for (const auto &[variable, coefficient] : sum)
    if (!variables[variable].row.empty())
      substitute(variables[added], variable, 0);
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
  Variable &old = variables[leaving];
  Variable &solved = variables[entering];
  solved.row = std::exchange(old.row, {});
  const Integer factor = *extract(solved.row, entering);
  const Integer shift = sgn(factor) * (value * old.denominator - old.value);
  solved.row.push_back({leaving, -std::exchange(old.denominator, 1)});
  if (factor > 0)
    for (auto &[variable, coefficient] : solved.row)
      coefficient = -coefficient;
  solved.denominator = abs(factor);
  solved.value = solved.value * solved.denominator + shift;
  old.value = value;
  for (Variable &other : variables)
    substitute(other, entering, shift);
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
      addProduct(basic.value, coefficient, variables[variable].value);
  }
  for (size_t pivots = 0;; ++pivots) {
    auto broken = llvm::find_if(variables, brokenBound);
    // The shortest row keeps the tableau sparse, but only Bland's rule is sure to end.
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
    std::optional<unsigned> free;
    for (const Entry &entry : broken->row)
      if (!limitOf(entry) || variables[entry.variable].value != limitOf(entry)->value)
        free = std::min(free.value_or(entry.variable), entry.variable);
    if (!free) {
      Conflict conflict{{target.reason, broken->denominator}};
      for (const Entry &entry : broken->row)
        conflict.emplace_back(limitOf(entry)->reason, abs(entry.coefficient));
      return conflict;
    }
    pivot(broken - variables.begin(), *free, target.value);
  }
}

size_t Simplex::reach(unsigned index, size_t most) {
  const Integer start = variables[index].value / variables[index].denominator;
  auto canBe = [&](std::optional<Bound> &bound, Integer value) {
    const llvm::SaveAndRestore<std::optional<Bound>> tightened(bound, Bound{std::move(value), 0});
    return !check();
  };
  auto canMove = [&](size_t bits) {
    const Integer distance = Integer(1) << bits;
    return canBe(variables[index].lower, start + distance) ||
           canBe(variables[index].upper, start - distance);
  };
  size_t least = 0;
  // The first guess is that it is unbounded.
  for (size_t guess = most - 1; least < most; guess = (least + most) / 2) {
    if (canMove(guess))
      least = guess + 1;
    else
      most = guess;
  }
  return least;
}

} // namespace excc::smt
