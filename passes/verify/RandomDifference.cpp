#include "passes/verify/RandomDifference.h"

#include "runtime/Evaluator.h"
#include "runtime/Random.h"
#include "runtime/ValueText.h"
#include "support/Error.h"

namespace excc {

std::optional<std::string> describeDifference(const Signature &signature, Term one, Term other) {
  constexpr uint64_t trials = 200;
  constexpr uint64_t stepsInATrial = 100'000;
  if (one->source != other->source || one->target != other->target)
    return std::nullopt;
  for (uint64_t seed = 0; seed < trials; ++seed) {
    Random random(seed);
    const bool raises = !one->source->inhabited || random.oneIn(4);
    const Configuration input{raises ? randomException(random, signature)
                                     : Outcome{randomValue(random, one->source)},
                              randomValue(random, signature.wholeState->type)};
    RandomInterpretation model(seed);
    Evaluator evaluator(signature, model);
    evaluator.stepLimit = stepsInATrial;
    try {
      const Configuration expected = evaluator.evaluate(one, input);
      const Configuration found = evaluator.evaluate(other, input);
      if (agree(Relation::Strong, input, expected, found))
        continue;
      const std::string place = "in a random model, on " + printOutcome(input.outcome, one->source);
      if (expected.outcome == found.outcome)
        return place + " it leaves another state";
      if (expected.outcome.neverEnds || found.outcome.neverEnds)
        return place + (found.outcome.neverEnds ? " only it never ends" : " only it ends");
      return place + " it gives " + printOutcome(found.outcome, one->target) + " and not " +
             printOutcome(expected.outcome, one->target);
    } catch (const LimitExceeded &) {
      // A loop may be short on another input.
      if (!one->loops && !other->loops)
        break;
    }
  }
  return std::nullopt;
}

} // namespace excc
