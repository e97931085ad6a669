#pragma once

#include "passes/prove/solver/AxiomMatcher.h"
#include "passes/prove/solver/Obstacle.h"
#include "passes/prove/solver/PathModel.h"
#include "passes/prove/symbolic/PureImage.h"

namespace excc {

/// Decides an equation between symbolic values by walking both programs together, path by path.
///
/// When a test has been explored, the proof is kept with that test. Its guards say only what the
/// rest of the proof needs of the path so far, such as that the two programs' next calls are equal.
/// Any later path that reaches the test and meets the guards is done. So paths that join are
/// explored once, and the cost follows the size of the programs.
///
/// Paths do not join if the proof leans on what earlier tests imply for later ones, as when a
/// program asks the same questions again and again. The search then stops as Tangled. With marked
/// tests it explores both outcomes at each place, even one that an earlier test rules out, and
/// falls back on that conflict only where the programs then part.
class Search {
public:
  /// Takes an input and an interpretation on which the sides seem to differ; true if they do.
  using Witness = llvm::function_ref<bool(Interpretation &, const Value &input)>;

  Search(PureImage &image, const AxiomRules *axioms, Witness witness);

  /// The goal. Null if the witness accepted a counterexample, or if `obstacle` is set.
  Theorem run();

  Obstacle obstacle = Obstacle::None;

private:
  struct Cursor {
    uint32_t position = 0;
    /// Calls that may throw or write, since both programs last waited for one new test.
    uint32_t calls = 0;
    /// Where it was then, or at the last such call.
    uint32_t landmark = 0;
    /// The test that it waits for.
    Term waiting = nullptr;
  };
  struct Cursors : std::array<Cursor, 2> {
    /// Whether the last decision was for the left program.
    bool leftWentLast = false;
  };

  Theorem explore(Cursors cursors);
  Theorem split(Term test, Cursors cursors);
  bool likelyOutcome(Term test);
  Conflict lastConflict();
  Theorem exploreDecision(const Cursors &cursors);
  Theorem atDifference(const Cursors &cursors);
  Theorem advance(const Schedule &schedule, Cursor &cursor);
  bool followsUp(Term subject);
  Term nextTest(Cursors &cursors);
  std::optional<Theorem> byConstraints(llvm::ArrayRef<Term> calls, const Cursors &cursors);
  Theorem learn(Term test, Theorem lemma);
  Theorem recall(Term test);
  Theorem fromContradiction(Theorem contradiction);
  void tryModels(const llvm::DenseMap<Term, Natural> &solution);
  void giveUpOnPath(Obstacle why);

  Values &values;
  Logic &logic;
  Equation goal;
  const std::array<Schedule, 2> &schedules;
  Witness witness;
  bool testsAreMarked;
  Reasoner reasoner;
  Valuation &valuation;
  std::optional<AxiomMatcher> axioms;
  llvm::DenseMap<Term, llvm::SmallVector<Theorem, 1>> lemmas;
  enum class State : uint8_t { Searching, Restarting, Stopped } state = State::Searching;
  unsigned pathsGivenUp = 0;
  size_t lemmaCount = 0;
  /// The conflicts that the current path has passed over, each with the level at which it arose.
  std::vector<std::pair<Theorem, Level>> passedOver;
};

} // namespace excc
