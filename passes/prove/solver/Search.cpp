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

Solver::Answer Search::runBriefly() {
  // A question about one or two statements takes fewer rounds.
  constexpr uint64_t fewRounds = 64;
  return runFor(fewRounds);
}

Solver::Answer Search::run() {
  // No proof can follow a cube that is skipped, but another may still give a model.
  constexpr unsigned mostSkipped = 3;
  Solver::Answer answer = isStuck ? Solver::Unknown : runFor(UINT64_MAX);
  for (unsigned skipped = 0; answer == Solver::Unknown && skipped < mostSkipped; ++skipped) {
    encoding.forbid(cube.literals, nullptr);
    answer = encoding.sat.solve() ? runFor(UINT64_MAX) : Solver::Valid;
    if (answer == Solver::Valid)
      return Solver::Unknown;
  }
  return answer;
}

// The first assignment is made up on the way, so an easy "Invalid" needs no SAT solver.
Solver::Answer Search::runFor(uint64_t rounds) {
  for (; rounds > 0; --rounds) {
    candidate.reset();
    cube = relevancy.justify(roots);
    const size_t clauseCount = encoding.sat.log().entries.size();
    const Outcome outcome = cube.isStale ? Outcome::Refined : checkCube();
    if (outcome != Outcome::Refined &&
        !(matcher && candidate && matcher->instantiate(*candidate, roots))) {
      isStuck = outcome == Outcome::Stuck;
      return isStuck ? Solver::Unknown : Solver::Invalid;
    }
    // If numbers were only opened, the assignment can be followed further.
    const bool mayStand = candidate && encoding.sat.log().entries.size() == clauseCount;
    if (!mayStand && !encoding.sat.solve())
      return Solver::Valid;
  }
  return Solver::Unknown;
}

Search::Outcome Search::checkCube() {
  Solution solution;
  Numbering numbering = Numbering::large();
  const bool equalitiesHold = solveEqualities(encoding, cube, solution);
  const Feasibility linear = solveBounds(encoding, cube, numbering, solution);
  if (!equalitiesHold || linear == Feasibility::Infeasible)
    return Outcome::Refined;
  if (linear == Feasibility::Feasible)
    if (const Outcome outcome = checkModel(solution, numbering); outcome != Outcome::Stuck)
      return outcome;

  solution.numbers.clear();
  const Feasibility exact = nonLinear.solve(encoding, relevancy, cube, solution);
  if (exact == Feasibility::Feasible)
    return checkModel(std::move(solution), numbering);
  return exact == Feasibility::Infeasible ? Outcome::Refined : Outcome::Stuck;
}

bool Search::meetsRoots(CandidateModel &model) {
  return llvm::all_of(roots, [&](Literal root) { return model.holds(root); });
}

/// A model departs from the cube because two calls met, because a number was taken for a variable,
/// or else because an operation is not linear.
Search::Outcome Search::checkModel(Solution solution, Numbering numbering) {
  candidate = std::make_unique<CandidateModel>(encoding, cube, std::move(solution), numbering);
  if (meetsRoots(*candidate))
    return Outcome::Holds;
  std::vector<Literal> broken;
  for (Literal literal : llvm::concat<Literal>(roots, cube.literals))
    if (!candidate->holds(literal))
      broken.push_back(literal);
  // The definition of an operator always holds, but may have the cause in it.
  for (const std::vector<Literal> *suspects : {&broken, &cube.literals})
    if (relevancy.explain(*suspects, *candidate) || relevancy.open(*suspects, *candidate))
      return Outcome::Refined;
  return Outcome::Stuck;
}

Theorem Search::prove() {
  Theorem settled = byContradiction(values, goal, wanted != false, encoding.refute());
  return wanted.has_value() ? settled : values.logic.kernel.equalNumbers(settled);
}

Countermodel &Search::model() {
  Solution solution;
  Numbering numbering = Numbering::small();
  solveEqualities(encoding, cube, solution);
  if (solveBounds(encoding, cube, numbering, solution) == Feasibility::Feasible) {
    auto small = std::make_unique<CandidateModel>(encoding, cube, std::move(solution), numbering);
    if (meetsRoots(*small))
      candidate = std::move(small);
  }
  return *candidate;
}

} // namespace excc::smt
