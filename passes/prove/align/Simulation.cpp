#include "passes/prove/align/Simulation.h"

#include "passes/prove/counterexample/SwarmTests.h"
#include "support/Error.h"

namespace excc {

/// They only spare attempts at a proof, so a few do.
constexpr uint64_t sampleCount = 12;
/// For one factor: a few rounds of a small loop.
constexpr uint64_t mostSteps = 2000;

Simulation::Simulation(Context &context, Type source,
                       const std::array<llvm::ArrayRef<Term>, 2> &factors) {
  Term lhs = context.path(source, factors[0]);
  const Equation sides{lhs, context.path(source, factors[1])};
  const TestPool pool(sides);
  for (size_t side : {0, 1})
    signatures[side].resize(factors[side].size() + 1);
  for (uint64_t seed = 0; seed < sampleCount; ++seed) {
    SwarmTest sample(context, sides, pool, seed);
    Evaluator evaluator(context.signature(), sample);
    evaluator.stepLimit = mostSteps;
    auto extended = signatures;
    try {
      for (size_t side : {0, 1}) {
        Configuration now = sample.input;
        for (size_t done = 0; done <= factors[side].size(); ++done) {
          if (done != 0 && !now.outcome.neverEnds)
            now = evaluator.evaluate(factors[side][done - 1], now);
          const uint64_t hash = mixHash(now.outcome.value.hash(), now.state.hash());
          extended[side][done] = mixHash(extended[side][done], now.outcome.neverEnds ? 0 : hash);
        }
      }
    } catch (const LimitExceeded &) {
      continue;
    }
    signatures = std::move(extended);
  }
}

} // namespace excc
