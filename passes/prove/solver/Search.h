// Lazy SMT with lemmas on demand (de Moura, Rueß and Sorea, 2002).
#pragma once

#include "passes/prove/solver/AxiomMatcher.h"
#include "passes/prove/solver/NonLinear.h"

namespace excc::smt {

/// The search for the answer to one question.
///
/// The SAT solver proposes outcomes for the tests. Those that matter go to the theories, and then
/// a model is built from the theories' answers and evaluated. Whichever of these fails adds lemmas
/// that rule the proposal out. It ends with a model that holds, or with no proposal left.
class Search {
public:
  Search(Simplifier &simplifier, NonLinear &nonLinear, const AxiomRules *axioms,
         llvm::ArrayRef<Term> guards, Term lhs, Term rhs);

  /// Gives Unknown as soon as the question turns out to be hard. It can then be run on.
  Solver::Answer runBriefly() { return refine(); }
  Solver::Answer run();
  Theorem prove();
  Countermodel &model();

private:
  enum class Outcome : uint8_t { Holds, Refined, Stuck };

  Solver::Answer refine();
  Outcome checkCube();
  bool mayGoOn(size_t moreEffort);
  Outcome checkModel(const Solution &solution, Numbering numbering);
  bool meetsRoots(CandidateModel &model);

  Values &values;
  NonLinear &nonLinear;
  Encoding encoding;
  Abstraction abstraction;
  Relevancy relevancy;
  Integers integers;
  std::optional<AxiomMatcher> matcher;
  /// The test that the two sides are equal; or the left side, if the right is the Bool `wanted`.
  Term goal = nullptr;
  std::optional<bool> wanted;
  /// The guards, that the goal fails, and the instances of axioms.
  std::vector<Literal> roots;
  Cube cube;
  bool isBrief = true;
  size_t effort = 0;
  /// Z3 could not settle the present cube.
  bool isStuck = false;
  std::unique_ptr<CandidateModel> candidate;
};

} // namespace excc::smt
