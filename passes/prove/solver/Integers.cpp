// Linear integer arithmetic, by branch and bound over the simplex method. Branches are on
// variables, and on the disjunctions behind Gomory's mixed-integer cuts. Each has an atom, so only
// the leaves need lemmas, which Farkas' lemma proves.
#include "passes/prove/solver/Integers.h"

#include "passes/prove/solver/Simplex.h"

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
  explicit BranchAndBound(Encoding &encoding)
      : encoding(encoding), simplex(encoding.values.logic.budget) {}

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
      meanings.push_back({unknown, nullptr});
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
    meanings.push_back({nullptr, &form});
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
    Lineariser total;
    for (size_t place : {one, other}) {
      const Atom &atom = encoding.atom(conflict[place].first);
      const int sign = conflict[place].first > 0 ? 1 : -1;
      for (const auto &[unknown, coefficient] : atom.form->sum.summands)
        total.add(unknown, sign * coefficient);
      total.addConstant(sign > 0 ? Integer(-atom.bound) : atom.bound + 1);
    }
    const LinearSum sum = total.take();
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

  /// A bound that the present values miss, as they do its negation. `index` has no whole value.
  Literal splitFor(unsigned index, bool asGomory) {
    Lineariser total;
    Rational value = 0;
    auto add = [&](unsigned variable, const Integer &multiple) {
      value += multiple * simplex.variables[variable].value;
      if (meanings[variable].unknown)
        return total.add(meanings[variable].unknown, multiple);
      for (const auto &[unknown, coefficient] : meanings[variable].form->sum.summands)
        total.add(unknown, multiple * coefficient);
    };
    add(index, 1);
    if (asGomory)
      for (const auto &[variable, coefficient] : simplex.variables[index].row)
        add(variable, -floorOf(coefficient + Rational(1, 2)));
    total.addConstant(-floorOf(value));
    return atMostZero(total.take());
  }

  /// If infeasible, `blamed` gets bounds that are so.
  Feasibility search(unsigned depth, std::vector<Literal> &blamed) {
    // Branch and bound need not end. What it has not decided by now goes to Z3.
    constexpr unsigned deepest = 64;
    constexpr unsigned mostSplits = 2000;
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
    const Literal split = splitFor(fractional[splitCount % fractional.size()], depth % 2 == 1);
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

  struct Meaning {
    Term unknown;
    const LinearForm *form;
  };

  Encoding &encoding;
  Simplex simplex;
  llvm::MapVector<Term, unsigned> unknowns;
  llvm::DenseMap<const LinearForm *, unsigned> slacks;
  /// Of each variable of the simplex.
  std::vector<Meaning> meanings;
  unsigned splitCount = 0;
};

} // namespace

Feasibility solveBounds(Encoding &encoding, const Cube &cube, Numbering &numbering,
                        Solution &solution) {
  return BranchAndBound(encoding).solve(cube, numbering, solution);
}

} // namespace excc::smt
