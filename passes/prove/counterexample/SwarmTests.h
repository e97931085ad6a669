// Swarm testing (Groce et al., ISSTA 2012), with iterative deepening: seeded random tests of an
// equation.
//
// Under fair coins a loop seldom lasts ten rounds. So each test gives each operation odds of its
// own, which hold for some number of calls. That number, like any other, may be drawn from near the
// program's constants, since those are what its counters are compared with.
#pragma once

#include "passes/prove/counterexample/Script.h"
#include "runtime/Random.h"

namespace excc {

/// What tests are drawn from.
struct TestPool {
  explicit TestPool(const Equation &equation);

  std::vector<Natural> constants;
  /// How many of the operations that the equation names can throw.
  uint64_t throwers = 0;
};

/// One test: an input and an interpretation, both fixed by the seed.
class SwarmTest final : public AnsweringInterpretation {
public:
  SwarmTest(const Context &context, const Equation &equation, const TestPool &pool, uint64_t seed);

  Value some(Type type) override;

  Configuration input;
  /// The bits of the largest number drawn so far: a guess at how long the test will run.
  size_t magnitude = 0;

private:
  /// Odds are out of this.
  static constexpr uint64_t certain = 256;
  struct Strategy {
    uint64_t throwOdds = 0;
    uint64_t leftOdds = certain / 2;
    /// Then another is drawn.
    uint64_t callsLeft = 0;
  };

  const Script::Answer *nextAnswer(const Operation &operation) override;
  Strategy drawStrategy();
  Natural drawNumber();
  uint64_t drawCount();
  Value draw(Type type, uint64_t leftOdds = certain / 2);
  bool chance(uint64_t odds) { return random.below(certain) < odds; }

  const TestPool &pool;
  Random random;
  /// One strategy in this many throws; none if it is zero.
  uint64_t throwingStrategies;
  uint64_t constantOdds;
  uint64_t changeOdds;
  /// After this many answers the outside world stays as it is, so that a state can repeat.
  uint64_t horizon;
  llvm::DenseMap<const Operation *, Strategy> strategies;
  llvm::DenseMap<Type, Value> chosen;
  Script::Answer answer{};
};

/// Hands out tests, first many short ones, and then those that were cut off again, with more steps.
class SwarmSchedule {
public:
  struct Result {
    Runs runs;
    size_t magnitude;
  };
  /// Runs the test of this seed, up to that many steps on each side.
  using Test = llvm::function_ref<Result(uint64_t seed, uint64_t stepLimit)>;

  explicit SwarmSchedule(const Equation &equation) : shortRun(stepsOfAShortRun(equation)) {}

  /// Each stops at the first test on which the sides differ.
  void runQuickly(Test test);
  void runThoroughly(Test test);

  const uint64_t shortRun;

private:
  struct Unfinished {
    size_t magnitude;
    uint64_t seed;
  };

  /// Each spends about `work` steps, and tells whether a test showed a difference.
  bool runNew(Test test, uint64_t work);
  bool runUnfinished(Test test, uint64_t stepLimit, uint64_t work);
  bool runOne(Test test, uint64_t seed, uint64_t stepLimit, uint64_t &spent);

  uint64_t nextSeed = 0;
  std::vector<Unfinished> unfinished;
};

} // namespace excc
