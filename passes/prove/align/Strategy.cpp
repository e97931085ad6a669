#include "passes/prove/align/Strategy.h"

#include <array>

namespace excc {

/// Enough for a computed state of a machine, or a loop that is unrolled a few times.
constexpr unsigned fewValues = 8;
/// Enough for a loop of constant length that the other side has written out.
constexpr unsigned manyValues = 128;

std::string Strategy::name() const {
  constexpr std::array domains{"equalities", "affine equalities", "difference bounds"};
  return std::string(domains.at(domain)) + (loopsWait ? "" : ", test for test") +
         (flagsBelow == 0 ? "" : ", flags below " + std::to_string(flagsBelow)) +
         (matchesCalls ? "" : ", calls unmatched") +
         (remembered == SIZE_MAX ? ", all tests"
          : remembered == 0      ? ", no tests"
                                 : "") +
         (splitsByTests ? ", split by tests" : "");
}

std::vector<Strategy> strategiesFor(const Equation &goal, bool isThorough) {
  if (!holdsLoop(goal))
    return isThorough ? std::vector<Strategy>{{.isLazy = true},
                                              {.domain = Strategy::Affine, .remembered = SIZE_MAX}}
                      : std::vector<Strategy>{{.isLazy = true}};
  std::vector<Strategy> strategies;
  auto inEachPairing = [&](Strategy::Domain domain, unsigned flagsBelow) {
    for (bool loopsWait : {true, false}) {
      strategies.push_back({domain, flagsBelow, loopsWait});
      if (!coversFinalState(goal.relation))
        strategies.push_back({domain, flagsBelow, loopsWait, /*matchesCalls=*/false});
    }
  };
  inEachPairing(Strategy::Equalities, 0);
  if (isThorough)
    inEachPairing(Strategy::Affine, 0);
  inEachPairing(Strategy::Equalities, fewValues);
  if (!isThorough)
    return strategies;
  // A loop whose tests are all known goes round unpaired. Either forget them, or never do.
  strategies.push_back({.loopsWait = false, .remembered = 0});
  strategies.push_back({.loopsWait = false, .splitsByTests = true});
  inEachPairing(Strategy::Differences, 0);
  inEachPairing(Strategy::Differences, fewValues);
  inEachPairing(Strategy::Affine, manyValues);
  return strategies;
}

} // namespace excc
