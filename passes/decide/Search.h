#pragma once

#include "passes/decide/AxiomMatcher.h"
#include "passes/decide/Obstacle.h"
#include "passes/decide/PathModel.h"

namespace excc {

/// Decides an equation between symbolic values by walking both programs together, path by path.
///
/// When a test has been explored, the proof is kept with that test. Its guards say only what the
/// rest of the proof needs of the path so far, such as that the two programs' next calls are equal.
/// Any later path that reaches the test and meets the guards is done. So paths that join are
/// explored once, and the cost follows the size of the programs.
class Search {
public:
  /// Takes an input and an interpretation on which the sides seem to differ; true if they do.
  using Witness = llvm::function_ref<bool(Interpretation &, const Value &input)>;

  Search(Values &values, const Equation &goal, const std::array<Schedule, 2> &schedules,
         const AxiomRules *axioms, Witness witness);

  /// The goal. Null if the witness accepted a counterexample, or if `obstacle` is set.
  Theorem run();

  Obstacle obstacle = Obstacle::None;

private:
  struct Cursor {
    uint32_t position = 0;
    uint32_t worldCalls = 0;
    /// The test that it waits for.
    Term waiting = nullptr;
  };
  using Cursors = std::array<Cursor, 2>;

  Theorem explore(Cursors cursors);
  Theorem split(Term test, const Cursors &cursors);
  Theorem atDifference(const Cursors &cursors);
  Theorem advance(const Schedule &schedule, Cursor &cursor);
  bool followsUp(Term test);
  Term nextTest(const Cursors &cursors);
  std::optional<Theorem> byConstraints(llvm::ArrayRef<Term> calls, const Cursors &cursors);
  void learn(Term test, Theorem lemma);
  Theorem recall(Term test);
  Theorem fromContradiction(Theorem contradiction);
  void tryModels(const llvm::DenseMap<Term, Natural> &solution);
  void giveUpOnPath(Obstacle why);

  Values &values;
  Logic &logic;
  Equation goal;
  const std::array<Schedule, 2> &schedules;
  Witness witness;
  Reasoner reasoner;
  Valuation &valuation;
  std::optional<AxiomMatcher> axioms;
  llvm::DenseMap<Term, llvm::SmallVector<Theorem, 1>> lemmas;
  enum class State : uint8_t { Searching, Restarting, Stopped } state = State::Searching;
  unsigned pathsGivenUp = 0;
};

} // namespace excc
