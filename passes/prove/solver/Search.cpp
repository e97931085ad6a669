#include "passes/prove/solver/Search.h"

#include "passes/prove/solver/Equalities.h"

namespace excc::smt {

Search::Search(Simplifier &simplifier, NonLinear &nonLinear, const AxiomRules *axioms,
               llvm::ArrayRef<Term> guards, Term lhs, Term rhs)
    : values(simplifier.values), nonLinear(nonLinear), encoding(simplifier), relevancy(encoding) {
  if (axioms && !axioms->empty())
    matcher.emplace(*axioms, encoding);
  auto suppose = [&](Term one, Term other) {
    roots.push_back(encoding.require(
        one, other, [this, one, other] { return values.logic.kernel.guard(one, other); }));
  };
  const bool isTest = rhs->target->isBool() && isInjection(rhs);
  goal = isTest ? lhs : equalityTest(values.logic.context, lhs, rhs);
  wanted = isTest ? std::optional(rhs == values.constant(true)) : std::nullopt;
  suppose(goal, values.constant(wanted == false));
  for (Term guard : guards)
    suppose(guard->left(), guard->right());
}

Solver::Answer Search::run() {
  // No proof can follow a cube that is skipped, but another may still give a model.
  constexpr unsigned mostSkipped = 3;
  Solver::Answer answer = isStuck ? Solver::Unknown : runWith(thorough);
  for (unsigned skipped = 0; answer == Solver::Unknown && skipped < mostSkipped; ++skipped) {
    encoding.forbid(cube.literals, nullptr);
    answer = encoding.sat.solve() ? runWith(thorough) : Solver::Valid;
    if (answer == Solver::Valid)
      return Solver::Unknown;
  }
  return answer;
}

// The first assignment is made up on the way, so an easy "Invalid" needs no SAT solver.
Solver::Answer Search::runWith(const Effort &effort) {
  for (uint64_t round = 0; round < effort.rounds; ++round) {
    candidate.reset();
    cube = relevancy.justify(roots);
    const size_t clauseCount = encoding.sat.log().entries.size();
    const Outcome outcome = cube.isStale ? Outcome::Refined : checkCube(effort);
    if (outcome != Outcome::Refined &&
        !(matcher && candidate && matcher->instantiate(*candidate, roots))) {
      isStuck = outcome == Outcome::Stuck;
      return outcome == Outcome::Holds ? Solver::Invalid : Solver::Unknown;
    }
    // If numbers were only opened, the assignment can be followed further.
    const bool mayStand = candidate && encoding.sat.log().entries.size() == clauseCount;
    if (!mayStand && !encoding.sat.solve())
      return Solver::Valid;
  }
  return Solver::Unknown;
}

Search::Outcome Search::checkCube(const Effort &effort) {
  Solution solution;
  Numbering numbering = Numbering::large();
  const bool equalitiesHold = solveEqualities(encoding, cube, solution);
  const Feasibility linear = solveBounds(encoding, cube, effort.splits, numbering, solution);
  if (!equalitiesHold || linear == Feasibility::Infeasible)
    return Outcome::Refined;
  if (linear == Feasibility::Undecided && effort.splits < thorough.splits)
    return Outcome::Postponed;
  if (linear == Feasibility::Feasible)
    if (const Outcome outcome = checkModel(solution, numbering); outcome != Outcome::Stuck)
      return outcome;

  if (++questionCount > effort.questions)
    return Outcome::Postponed;
  solution.numbers.clear();
  const Feasibility exact = nonLinear.solve(encoding, relevancy, cube, solution);
  if (exact == Feasibility::Feasible)
    return checkModel(solution, numbering);
  return exact == Feasibility::Infeasible ? Outcome::Refined : Outcome::Stuck;
}

bool Search::meetsRoots(CandidateModel &model) {
  return llvm::all_of(roots, [&](Literal root) { return model.holds(root); });
}

/// A model departs from the cube because two calls met, because a number was taken for a variable,
/// or else because an operation is not linear.
Search::Outcome Search::checkModel(const Solution &solution, Numbering numbering) {
  candidate = std::make_unique<CandidateModel>(encoding, cube, solution, numbering);
  if (meetsRoots(*candidate))
    return Outcome::Holds;
  std::vector<Literal> broken;
  for (Literal literal : llvm::concat<Literal>(roots, cube.literals))
    if (!candidate->holds(literal))
      broken.push_back(literal);
  if (relevancy.explain(broken, *candidate))
    return Outcome::Refined;
  // Calls that meet with the numbers as they were chosen may spare opening them.
  if (CandidateModel abstract(encoding, cube, solution, numbering, /*isAbstract=*/true);
      relevancy.explain(cube.literals, abstract))
    return Outcome::Refined;
  // The definition of an operator always holds, but may have the cause in it.
  return relevancy.open(broken, *candidate) || relevancy.explain(cube.literals, *candidate) ||
                 relevancy.open(cube.literals, *candidate)
             ? Outcome::Refined
             : Outcome::Stuck;
}

Theorem Search::prove() {
  Theorem settled = byContradiction(values, goal, wanted != false, encoding.refute());
  return wanted.has_value() ? settled : values.logic.kernel.equalNumbers(settled);
}

Countermodel &Search::model() {
  // Consecutive numbers may meet by chance, as `x + 1` and `y` do.
  constexpr uint64_t readable = 1000;
  for (Numbering numbering : {Numbering::small(), Numbering::random(readable, 1)}) {
    Solution solution;
    solveEqualities(encoding, cube, solution);
    if (solveBounds(encoding, cube, brief.splits, numbering, solution) != Feasibility::Feasible)
      continue;
    auto plain = std::make_unique<CandidateModel>(encoding, cube, std::move(solution), numbering);
    if (meetsRoots(*plain))
      return *(candidate = std::move(plain));
  }
  return *candidate;
}

} // namespace excc::smt
