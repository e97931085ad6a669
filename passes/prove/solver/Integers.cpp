// Linear integer arithmetic, by branch and bound over the simplex method. Branches are on unknowns,
// on narrow ranges, and on the sums that Hermite.h finds. Each has an atom, so only the leaves need
// lemmas, which Farkas' lemma proves.
#include "passes/prove/solver/Integers.h"

#include "passes/prove/solver/Hermite.h"

#include "llvm/ADT/MapVector.h"

namespace excc::smt {
namespace {

Integer floorOf(const Rational &number) {
  Integer result;
  mpz_fdiv_q(result.get_mpz_t(), number.get_num_mpz_t(), number.get_den_mpz_t());
  return result;
}

class BranchAndBound {
public:
  BranchAndBound(Encoding &encoding, unsigned mostSplits)
      : encoding(encoding), simplex(encoding.values.logic.budget), mostSplits(mostSplits) {}

  Feasibility solve(const Cube &cube, Numbering &numbering, Solution &solution) {
    // Moving a variable would copy its numbers.
    simplex.variables.reserve(cube.unknowns.size() + cube.bounds.size());
    for (Literal bound : cube.bounds)
      impose(bound);
    for (const auto &[unknown, index] : unknowns) {
      Simplex::Variable &variable = simplex.variables[index];
      Integer offset = numbering.next();
      if (variable.upper && variable.upper->value >= variable.lower->value)
        offset %= variable.upper->value - variable.lower->value + 1;
      variable.value = variable.lower->value + offset;
    }
    std::vector<Literal> blamed;
    const Feasibility result = search(0, blamed);
    // A round costs more than a conflict, so this one goes on without a bound that was to blame.
    constexpr int moreConflicts = 8;
    for (int found = 0; result == Feasibility::Infeasible && found < moreConflicts; ++found) {
      const Literal dropped = blamed.back();
      boundFor(dropped).reset();
      if (dropped < 0 && encoding.atom(dropped).form->sum.summands.size() == 1)
        boundFor(dropped) = {0, 0};
      std::optional<Simplex::Conflict> conflict = simplex.check();
      if (!conflict)
        break;
      blamed = learn(std::move(*conflict));
    }
    if (result == Feasibility::Feasible)
      for (const auto &[unknown, index] : unknowns)
        solution.numbers[unknown] = simplex.variables[index].value.get_num();
    return result;
  }

private:
  unsigned variableFor(Term unknown) {
    const auto [entry, isNew] = unknowns.insert({unknown, simplex.variables.size()});
    if (isNew) {
      simplex.variables[simplex.add()].lower = {0, 0};
      meanings.push_back({{{unknown, 1}}, 0});
    }
    return entry->second;
  }

  unsigned variableFor(const LinearForm &form) {
    if (form.sum.summands.size() == 1)
      return variableFor(form.sum.summands[0].variable);
    if (const auto known = slacks.find(&form); known != slacks.end())
      return known->second;
    Simplex::Row row;
    for (const auto &[unknown, coefficient] : form.sum.summands)
      row.push_back({variableFor(unknown), coefficient});
    llvm::sort(row,
               [](const auto &one, const auto &other) { return one.variable < other.variable; });
    meanings.push_back(form.sum);
    return slacks[&form] = simplex.add(row);
  }

  std::optional<Simplex::Bound> &boundFor(Literal literal) {
    const unsigned index = variableFor(*encoding.atom(literal).form);
    return literal > 0 ? simplex.variables[index].upper : simplex.variables[index].lower;
  }

  void impose(Literal literal) {
    const Integer &most = encoding.atom(literal).bound;
    std::optional<Simplex::Bound> &bound = boundFor(literal);
    if (!bound || (literal > 0 ? most < bound->value : most >= bound->value))
      bound = {literal > 0 ? most : most + 1, literal};
  }

  /// That `sum` is at most zero.
  Literal atMostZero(const LinearSum &sum) {
    Term left = encoding.simplifier.termOf(sum);
    return encoding.literal(operate(encoding.values.logic.context, Operator::LessOrEqual, left,
                                    encoding.simplifier.termOf(sum, -1)));
  }

  void forbid(Simplex::Conflict conflict) {
    llvm::SmallVector<Literal, 8> literals(llvm::make_first_range(conflict));
    encoding.forbid(literals, [&encoding = encoding, conflict = std::move(conflict)] {
      Integer scale = 1;
      for (const auto &[literal, coefficient] : conflict)
        scale = lcm(scale, coefficient.get_den());
      Combination facts;
      for (const auto &[literal, coefficient] : conflict)
        facts.push_back({encoding.assume(literal), Rational(coefficient * scale).get_num()});
      return byFarkas(encoding.values, std::move(facts));
    });
  }

  /// One step of Fourier-Motzkin elimination, on the newest unknown that links two bounds like
  /// `x <= y` and `y <= z`. There are exponentially many chains of such bounds, but few triangles.
  bool shorten(Simplex::Conflict &conflict) {
    llvm::SmallDenseMap<Term, size_t, 16> firstUses;
    std::tuple<uint32_t, size_t, size_t> link{};
    for (size_t place = 0; place < conflict.size(); ++place) {
      const auto &summands = encoding.atom(conflict[place].first).form->sum.summands;
      if (summands.size() > 2 || conflict[place].second != 1)
        continue;
      for (const auto &[unknown, coefficient] : summands)
        if (const auto [use, isNew] = firstUses.try_emplace(unknown, place); !isNew)
          link = std::max(link, {unknown->id, use->second, place});
    }
    const auto [id, one, other] = link;
    if (id == 0)
      return false;
    // With each bound as `sum + constant <= 0`, the constants add up to more than zero.
    Lineariser total;
    Rational excess = 0;
    for (size_t place = 0; place < conflict.size(); ++place) {
      const Atom &atom = encoding.atom(conflict[place].first);
      const int sign = conflict[place].first > 0 ? 1 : -1;
      const Integer constant = sign > 0 ? Integer(-atom.bound) : atom.bound + 1;
      excess += conflict[place].second * constant;
      if (place != one && place != other)
        continue;
      for (const auto &[unknown, coefficient] : atom.form->sum.summands)
        total.add(unknown, sign * coefficient);
      total.addConstant(constant);
    }
    LinearSum sum = total.take();
    // `x < z` serves more conflicts than `x + 2 <= z`, if it is enough for this one.
    if (sum.constant > 1 && sum.constant - 1 < excess)
      sum.constant = 1;
    if (sum.summands.size() > 2 ||
        llvm::any_of(sum.summands, [](const auto &part) { return abs(part.coefficient) != 1; }))
      return false;
    const Literal implied = atMostZero(sum);
    if (std::abs(implied) == Encoding::truth)
      return false;
    forbid({conflict[one], conflict[other], {-implied, 1}});
    conflict[one].first = implied;
    conflict.erase(conflict.begin() + static_cast<ptrdiff_t>(other));
    return true;
  }

  std::vector<Literal> learn(Simplex::Conflict conflict) {
    // The kernel knows that an unknown is at least zero.
    llvm::erase_if(conflict, [](const auto &bound) { return bound.first == 0; });
    std::vector<Literal> blamed;
    llvm::append_range(blamed, llvm::make_first_range(conflict));
    for (bool isLong = true; isLong;)
      isLong = conflict.size() > 3 && shorten(conflict);
    forbid(std::move(conflict));
    return blamed;
  }

  /// That `sum` is at most `value`, rounded down.
  Literal splitAt(LinearSum sum, const Rational &value) {
    sum.constant = -floorOf(value);
    return atMostZero(sum);
  }

  /// A split that leaves out all the points at which the same bounds are tight, if none of them is
  /// whole. Else zero.
  Literal splitTightBounds() {
    std::vector<IntegerVector> rows;
    std::vector<Rational> point;
    for (const auto &[unknown, index] : unknowns)
      point.push_back(simplex.variables[index].value);
    // Equations go first, since a split from them alone closes both branches.
    for (int tightness : {2, 1})
      for (const auto &[variable, meaning] : llvm::zip(simplex.variables, meanings)) {
        if ((variable.lower && variable.lower->value == variable.value) +
                (variable.upper && variable.upper->value == variable.value) !=
            tightness)
          continue;
        IntegerVector &row = rows.emplace_back(point.size());
        for (const auto &[unknown, coefficient] : meaning.summands)
          row[unknowns.find(unknown) - unknowns.begin()] = coefficient;
      }
    Budget &budget = encoding.values.logic.budget;
    budget.spend(point.size() * point.size());
    const IntegerVector found = fractionalCombination(std::move(rows), point, budget);
    Lineariser total;
    Rational value = 0;
    for (const auto &[coefficient, unknown, coordinate] : llvm::zip(found, unknowns, point)) {
      total.add(unknown.first, coefficient);
      value += coefficient * coordinate;
    }
    return found.empty() ? 0 : splitAt(total.take(), value);
  }

  /// Halves the narrowest range that holds several numbers. Zero if there is none. That turns thin
  /// slabs into equations.
  Literal splitNarrowest() {
    auto widthOf = [&](unsigned index) {
      const Simplex::Variable &variable = simplex.variables[index];
      return variable.lower && variable.upper
                 ? Integer(variable.upper->value - variable.lower->value)
                 : 0;
    };
    std::optional<unsigned> best;
    for (unsigned index = 0; index < meanings.size(); ++index)
      if (widthOf(index) > 0 && (!best || widthOf(index) < widthOf(*best)))
        best = index;
    if (!best)
      return 0;
    return splitAt(meanings[*best], simplex.variables[*best].lower->value + widthOf(*best) / 2);
  }

  /// If infeasible, `blamed` gets bounds that are so.
  Feasibility search(unsigned depth, std::vector<Literal> &blamed) {
    // A search that goes deeper is most likely walking off to infinity.
    constexpr unsigned deepest = 64;
    if (std::optional<Simplex::Conflict> conflict = simplex.check()) {
      blamed = learn(std::move(*conflict));
      return Feasibility::Infeasible;
    }
    std::vector<unsigned> fractional;
    for (const auto &[unknown, index] : unknowns)
      if (simplex.variables[index].value.get_den() != 1)
        fractional.push_back(index);
    if (fractional.empty())
      return Feasibility::Feasible;
    if (depth == 0) {
      // Cuts work from a vertex.
      for (const auto &[unknown, index] : unknowns)
        simplex.variables[index].value = 0;
      return search(1, blamed);
    }
    if (depth == deepest || ++splitCount > mostSplits)
      return Feasibility::Undecided;
    Literal split = depth % 2 == 0        ? splitTightBounds()
                    : depth > deepest / 8 ? splitNarrowest()
                                          : 0;
    if (const unsigned index = fractional[splitCount % fractional.size()]; split == 0)
      split = splitAt(meanings[index], simplex.variables[index].value);
    blamed.clear();
    for (Literal branch : {split, -split}) {
      const std::optional<Simplex::Bound> before = boundFor(branch);
      impose(branch);
      std::vector<Literal> inBranch;
      if (const Feasibility result = search(depth + 1, inBranch); result != Feasibility::Infeasible)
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

  Encoding &encoding;
  Simplex simplex;
  llvm::MapVector<Term, unsigned> unknowns;
  llvm::DenseMap<const LinearForm *, unsigned> slacks;
  /// Of each variable of the simplex.
  std::vector<LinearSum> meanings;
  unsigned mostSplits;
  unsigned splitCount = 0;
};

} // namespace

Feasibility solveBounds(Encoding &encoding, const Cube &cube, unsigned mostSplits,
                        Numbering &numbering, Solution &solution) {
  return BranchAndBound(encoding, mostSplits).solve(cube, numbering, solution);
}

} // namespace excc::smt
