#include "passes/prove/solver/Integers.h"

#include "passes/prove/solver/Farkas.h"
#include "passes/prove/solver/Lattice.h"
#include "support/Stack.h"

namespace excc::smt {

static size_t mostSplits(Integers::Strategy strategy, size_t unknowns) {
  // A cut that serves at all is nearly always among the first few, and a wide one is dear.
  if (strategy == Integers::Strategy::Cuts)
    return std::clamp<size_t>(1024 / unknowns, 4, 16);
  return strategy == Integers::Strategy::Unknowns ? unknowns + unknowns * unknowns / 16 : SIZE_MAX;
}

static size_t bitsOf(const Integer &number) { return mpz_sizeinbase(number.get_mpz_t(), 2); }

static IntegerVector unitVector(size_t size, size_t place) {
  IntegerVector vector(size);
  vector[place] = 1;
  return vector;
}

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
  splits = 0;
  std::vector<Literal> blamed;
  const Feasibility result = search(strategy, 0, {}, blamed);
  if (result == Feasibility::Feasible)
    for (const auto &[unknown, index] : unknowns)
      solution.numbers[unknown] =
          simplex.variables[index].value / simplex.variables[index].denominator;
  return result;
}

bool Integers::confines(Term number) {
  constexpr size_t fewBits = 3;
  return llvm::all_of(sumFor(number).summands, [&](const LinearSum::Summand &summand) {
    const auto known = unknowns.find(summand.variable);
    return known != unknowns.end() && Simplex(simplex).reach(known->second, fewBits) < fewBits;
  });
}

/// Each sum and each unknown that has a bound, with its coefficients.
void Integers::forEachRow(llvm::function_ref<void(unsigned index, IntegerVector row)> visit) {
  auto add = [&](unsigned index, llvm::ArrayRef<LinearSum::Summand> summands) {
    if (!simplex.variables[index].lower && !simplex.variables[index].upper)
      return;
    IntegerVector row(unknowns.size());
    for (const auto &[unknown, coefficient] : summands)
      row[unknowns.find(unknown) - unknowns.begin()] = coefficient;
    visit(index, std::move(row));
  };
  for (const auto &[form, index] : slacks)
    add(index, form->summands);
  for (const auto &[unknown, index] : unknowns)
    add(index, LinearSum::Summand{unknown, 1});
}

/// Equations, then ever wider ranges, then the rows that have one bound and lie on it. Branching in
/// a narrow direction soon comes to an end.
std::vector<IntegerVector> Integers::rowsByWidth() {
  std::multimap<std::pair<int, Integer>, IntegerVector> ranked;
  forEachRow([&](unsigned index, IntegerVector row) {
    const auto &[lower, upper, ignored, value, denominator] = simplex.variables[index];
    if (lower && upper)
      ranked.emplace(std::pair(0, upper->value - lower->value), std::move(row));
    else
      ranked.emplace(std::pair((lower ? lower : upper)->value * denominator == value ? 1 : 2, 0),
                     std::move(row));
  });
  std::vector<IntegerVector> rows;
  for (auto &[rank, row] : ranked)
    rows.push_back(std::move(row));
  return rows;
}

/// Scaled by how far each can move, the rows make an ellipsoid of about the polyhedron's shape.
std::vector<IntegerVector> Integers::reducedBasis() {
  // In bits. A row that can move this far, well past any number here, counts as unbounded.
  size_t farthest = 0;
  forEachRow([&](unsigned index, const IntegerVector &row) {
    const Integer value = simplex.variables[index].value / simplex.variables[index].denominator;
    for (const Integer &coefficient : row)
      farthest = std::max(farthest, 2 * (bitsOf(coefficient) + bitsOf(value)) + 32);
  });
  std::vector<IntegerVector> rows;
  forEachRow([&](unsigned index, IntegerVector row) {
    const size_t width = Simplex(simplex).reach(index, farthest);
    for (Integer &coefficient : row)
      coefficient <<= farthest - width;
    rows.push_back(std::move(row));
  });
  return narrowDirections(rows, encoding.values.logic.budget);
}

/// A bound on `direction` that leaves out `point`, as its negation does. Zero if there is none.
Literal Integers::splitAlong(const IntegerVector &direction, llvm::ArrayRef<Rational> point) {
  Lineariser total;
  Rational value = 0;
  for (const auto &[coefficient, unknown, coordinate] : llvm::zip(direction, unknowns, point)) {
    total.add(unknown.first, coefficient);
    value += coefficient * coordinate;
  }
  if (value.get_den() == 1)
    return 0;
  Integer floor;
  mpz_fdiv_q(floor.get_mpz_t(), value.get_num_mpz_t(), value.get_den_mpz_t());
  total.addConstant(-floor);
  return encoding.atMostZero(total.take());
}

/// If infeasible, `blamed` gets bounds that are so.
Feasibility Integers::search(Strategy strategy, size_t depth, llvm::ArrayRef<IntegerVector> basis,
                             std::vector<Literal> &blamed) {
  if (std::optional<Simplex::Conflict> conflict = simplex.check()) {
    blamed = learnConflict(encoding, std::move(*conflict));
    return Feasibility::Infeasible;
  }
  std::vector<Rational> point;
  llvm::SmallVector<size_t, 8> fractional;
  for (const auto &[unknown, index] : unknowns) {
    point.emplace_back(simplex.variables[index].value, simplex.variables[index].denominator);
    point.back().canonicalize();
    if (point.back().get_den() != 1)
      fractional.push_back(point.size() - 1);
  }
  if (fractional.empty())
    return Feasibility::Feasible;
  const size_t size = point.size();
  if (++splits > mostSplits(strategy, size))
    return Feasibility::Undecided;
  // Far down, what is left may be thin in other directions than the whole was.
  const bool reduces = strategy == Strategy::Lattice &&
                       (depth == 0 || (depth >= 2 * size && llvm::isPowerOf2_64(depth)));
  std::vector<IntegerVector> fresh;
  if (reduces)
    basis = fresh = reducedBasis();
  else if (strategy == Strategy::Cuts)
    basis = fresh = {fractionalCombination(rowsByWidth(), point, encoding.values.logic.budget)};
  else if (strategy == Strategy::Unknowns)
    basis = fresh = {unitVector(size, fractional[mixHash(splits, 1) % fractional.size()])};
  Literal split = 0;
  for (const IntegerVector &direction : basis)
    split = split != 0 ? split : splitAlong(direction, point);
  assert(split != 0 && "a point that is whole in a basis is whole");
  // To take the same side each time may lead along an unbounded face for ever.
  if (strategy != Strategy::Cuts && mixHash(splits, 0) % 2 == 0)
    split = -split;
  blamed.clear();
  for (Literal branch : {split, -split}) {
    const std::optional<Simplex::Bound> before = boundFor(branch);
    impose(branch);
    std::vector<Literal> inBranch;
    const Feasibility result =
        withStack([&] { return search(strategy, depth + 1, basis, inBranch); });
    if (result != Feasibility::Infeasible)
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
