#include "passes/prove/solver/Search.h"

#include "passes/prove/solver/Equalities.h"

namespace excc::smt {

Search::Search(Simplifier &simplifier, NonLinear &nonLinear, const AxiomRules *axioms)
    : values(simplifier.values), nonLinear(nonLinear), encoding(simplifier), relevancy(encoding) {
  if (axioms && !axioms->empty())
    matcher.emplace(*axioms, encoding);
}

Solver::Answer Search::run(llvm::ArrayRef<Term> guards, Term lhs, Term rhs) {
  auto suppose = [&](Term one, Term other) {
    roots.push_back(encoding.require(
        one, other, [this, one, other] { return values.logic.kernel.guard(one, other); }));
  };
  goal = equalityTest(values.logic.context, lhs, rhs);
  suppose(goal, values.constant(false));
  for (Term guard : guards)
    suppose(guard->left(), guard->right());

  // The first assignment is made up on the way, so an easy "Invalid" needs no SAT solver.
  do {
    cube = relevancy.justify(roots);
    if (cube.isStale)
      continue;
    const Outcome outcome = checkCube();
    if (outcome == Outcome::Refined ||
        (matcher && candidate && matcher->instantiate(*candidate, roots)))
      continue;
    return outcome == Outcome::Holds ? Solver::Invalid : Solver::Unknown;
  } while (encoding.sat.solve());
  return Solver::Valid;
}

Search::Outcome Search::checkCube() {
  Solution solution;
  Numbering numbering(Numbering::Large);
  const bool equalitiesHold = solveEqualities(encoding, cube, solution);
  const Feasibility linear = solveBounds(encoding, cube, numbering, solution);
  if (!equalitiesHold || linear == Feasibility::Infeasible)
    return Outcome::Refined;
  if (linear == Feasibility::Feasible)
    if (const Outcome outcome = checkModel(solution, numbering); outcome != Outcome::Stuck)
      return outcome;

  obstacle = Obstacle::NonLinear;
  solution.numbers.clear();
  const Feasibility exact = nonLinear.solve(encoding, relevancy, cube, solution);
  if (exact == Feasibility::Feasible)
    return checkModel(std::move(solution), numbering);
  return exact == Feasibility::Infeasible ? Outcome::Refined : Outcome::Stuck;
}

std::vector<Literal> Search::brokenIn(CandidateModel &model, llvm::ArrayRef<Literal> literals) {
  std::vector<Literal> broken;
  for (Literal literal : literals)
    if (model.holds(encoding.atom(literal).test) != (literal > 0))
      broken.push_back(literal);
  return broken;
}

/// A model breaks a literal of the cube because two calls met, because a number in it was taken
/// for a variable, or else because the literal is not linear.
Search::Outcome Search::checkModel(Solution solution, Numbering numbering) {
  candidate = std::make_unique<CandidateModel>(encoding, cube, std::move(solution), numbering);
  std::vector<Literal> broken = brokenIn(*candidate, roots);
  if (broken.empty())
    return Outcome::Holds;
  const std::vector<Literal> causes = brokenIn(*candidate, cube.literals);
  llvm::append_range(broken, causes);
  return relevancy.explain(broken, *candidate) || relevancy.open(causes) ? Outcome::Refined
                                                                         : Outcome::Stuck;
}

Theorem Search::prove() {
  return values.logic.kernel.equalNumbers(byContradiction(values, goal, true, encoding.refute()));
}

Countermodel &Search::model() {
  Solution solution;
  Numbering numbering(Numbering::Small);
  solveEqualities(encoding, cube, solution);
  if (solveBounds(encoding, cube, numbering, solution) == Feasibility::Feasible) {
    auto small = std::make_unique<CandidateModel>(encoding, cube, std::move(solution), numbering);
    if (brokenIn(*small, roots).empty())
      candidate = std::move(small);
  }
  return *candidate;
}

} // namespace excc::smt
