#include "passes/axioms/theory/HilbertPost.h"
#include "frontend/exc/Frontend.h"
#include "passes/axioms/theory/Axioms.h"
#include "passes/axioms/theory/PathCategory.h"
#include "runtime/Random.h"

#include <gtest/gtest.h>

namespace excc {
namespace {

/// Equations between loops at A and at B, which `to` and `from` join.
std::string randomPresentation(Random &random) {
  const bool twoSorts = random.oneIn(2);
  std::string text = "type A; type B; op a : A -> A; op b : A -> A;";
  std::vector<std::string> loops{"a", "b"};
  if (twoSorts) {
    text += "op to : A -> B; op from : B -> A;";
    text += random.oneIn(2) ? "axiom to . from === id;" : "";
    loops.emplace_back("from . to");
  }
  auto word = [&](uint64_t longest) {
    std::string result = "(id : A -> A)";
    for (uint64_t length = random.below(longest + 1); length > 0; --length)
      result += " . " + random.pick(loops);
    return result;
  };
  for (size_t count = loops.size() + random.below(2); count > 0; --count)
    text += "axiom " + word(4) + " === " + word(2) + ";";
  return text;
}

// Congruence closure against completing each extension.
TEST(HilbertPost, AgreesWithTryingEveryEquation) {
  std::array<unsigned, 2> seen{};
  for (uint64_t seed = 0; seed < 1500; ++seed) {
    Random random(seed);
    const std::string text = randomPresentation(random);
    Context context;
    const Module module = parseModule(context, "test.exc", text).module.value();
    Logic logic(context, module.axioms);
    const std::vector<Theorem> axioms = reduceAxioms(logic, module, PurePaths::AsWritten).pure;
    std::vector<Term> letters;
    for (const Operation *operation : module.operations)
      letters.push_back(context.operation(operation));
    Completion completion(axioms);
    Budget little(50'000);
    if (!completion.run(little))
      continue;
    PathCategory category(completion, letters);
    if (!category.growAll(30, logic.budget) || !category.hasParallelArrows(logic.budget))
      continue;

    auto staysConsistent = [&](const Equation &added) {
      std::vector<Theorem> equations = axioms;
      equations.push_back(logic.kernel.assume(added));
      Completion extended(equations);
      extended.run(logic.budget);
      return PathCategory(extended, letters).hasParallelArrows(logic.budget);
    };
    bool complete = true;
    for (PathCategory::Arrow one = 0; one < category.size(); ++one)
      for (PathCategory::Arrow other : category.parallelTo(one))
        complete = complete && (other <= one || !staysConsistent({category.path(context, one),
                                                                  category.path(context, other)}));
    const PathVerdict verdict = judgePaths(logic, completion, letters, logic.budget);
    EXPECT_EQ(verdict.complete, complete ? Answer::Yes : Answer::No) << text;
    if (verdict.witness) {
      EXPECT_TRUE(staysConsistent(*verdict.witness)) << text;
      EXPECT_FALSE(RuleProver(logic, completion).prove(*verdict.witness)) << text;
    }
    ++seen[complete ? 1 : 0];
  }
  EXPECT_GT(seen[0], 30U);
  EXPECT_GT(seen[1], 30U);
}

} // namespace
} // namespace excc
