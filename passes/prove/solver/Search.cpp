#include "passes/prove/solver/Search.h"

#include "passes/prove/solver/Equalities.h"

namespace excc::smt {

/// A brief search may take this many rounds and open numbers, in all. That is enough for a question
/// about one or two statements.
constexpr size_t briefEffort = 100;
/// A question to Z3 takes about as long as this many rounds.
constexpr size_t effortOfZ3 = 16;
/// Z3 takes long to give up, so after a few times it is asked no more.
constexpr unsigned mostFailures = 6;

Search::Search(Simplifier &simplifier, NonLinear &nonLinear, const AxiomRules *axioms,
               llvm::ArrayRef<Term> guards, Term lhs, Term rhs)
    : values(simplifier.values), nonLinear(nonLinear), encoding(simplifier),
      abstraction(encoding, lhs, rhs), relevancy(encoding, abstraction), integers(encoding) {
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
  isBrief = false;
  abstraction.openUnshared();
  Solver::Answer answer = isStuck ? Solver::Unknown : refine();
  // No proof can follow a cube that is skipped, but another may still give a model.
  while (answer == Solver::Unknown && nonLinear.failures < mostFailures) {
    encoding.forbid(cube.literals, nullptr);
    answer = encoding.sat.solve() ? refine() : Solver::Valid;
    if (answer == Solver::Valid)
      return Solver::Unknown;
  }
  return answer;
}

bool Search::mayGoOn(size_t moreEffort) {
  effort += moreEffort;
  return !isBrief || effort + abstraction.openCount() <= briefEffort;
}

// The first assignment is made up on the way, so an easy "Invalid" needs no SAT solver.
Solver::Answer Search::refine() {
  while (mayGoOn(1)) {
    candidate.reset();
    isStuck = false;
    cube = relevancy.justify(roots);
    const Outcome outcome = cube.isStale ? Outcome::Refined : checkCube();
    if (outcome != Outcome::Refined &&
        !(matcher && candidate && matcher->instantiate(*candidate, roots)))
      return outcome == Outcome::Holds ? Solver::Invalid : Solver::Unknown;
    if (!encoding.sat.solve())
      return Solver::Valid;
  }
  return Solver::Unknown;
}

Search::Outcome Search::checkCube() {
  Solution solution;
  Numbering numbering = Numbering::large();
  if (!solveEqualities(encoding, cube, solution))
    return Outcome::Refined;
  Feasibility linear = integers.solve(cube.bounds, Integers::Strategy::Cuts, numbering, solution);
  if (linear == Feasibility::Undecided && isBrief)
    return Outcome::Stuck;
  for (auto strategy : {Integers::Strategy::Unknowns, Integers::Strategy::Lattice})
    if (Numbering small = Numbering::small(); linear == Feasibility::Undecided)
      linear = Integers(encoding).solve(cube.bounds, strategy, small, solution);
  if (linear == Feasibility::Infeasible)
    return Outcome::Refined;
  if (const Outcome outcome = checkModel(solution, numbering); outcome != Outcome::Stuck)
    return outcome;

  if (!mayGoOn(effortOfZ3) || nonLinear.failures >= mostFailures)
    return Outcome::Stuck;
  solution.numbers.clear();
  const Feasibility exact = nonLinear.solve(encoding, cube, solution);
  const Outcome outcome = exact == Feasibility::Feasible     ? checkModel(solution, numbering)
                          : exact == Feasibility::Infeasible ? Outcome::Refined
                                                             : Outcome::Stuck;
  isStuck = outcome == Outcome::Stuck;
  nonLinear.failures += isStuck ? 1 : 0;
  return outcome;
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
  if (relevancy.explain(cube.literals, *candidate))
    return Outcome::Refined;
  // Calls that meet with the numbers as they were chosen may spare opening them.
  CandidateModel abstract(encoding, cube, solution, numbering, /*isAbstract=*/true);
  auto isConfined = [&](Term operand) { return integers.confines(operand); };
  return relevancy.explain(cube.literals, abstract) || relevancy.open(cube.literals, *candidate) ||
                 relevancy.linearise(cube.literals, *candidate, isConfined)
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
    if (Integers(encoding).solve(cube.bounds, Integers::Strategy::Cuts, numbering, solution) !=
        Feasibility::Feasible)
      continue;
    auto plain = std::make_unique<CandidateModel>(encoding, cube, std::move(solution), numbering);
    if (meetsRoots(*plain))
      return *(candidate = std::move(plain));
  }
  return *candidate;
}

} // namespace excc::smt
