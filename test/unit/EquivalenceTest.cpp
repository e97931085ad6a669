#include "passes/reduce/Equivalence.h"

#include "passes/export/explain/Explain.h"
#include "test/unit/RandomTerms.h"

#include <gtest/gtest.h>

namespace excc::test {
namespace {

TEST(Equivalence, IsFoundAndExplainedForAnyEquationOverPureOperations) {
  RandomOptions options;
  options.effectfulOperations = false;
  for (uint64_t seed = 0; seed < 200; ++seed) {
    RandomTerms terms(seed, options);
    Term lhs = terms.term(1 + seed % 9);
    const Equation equation{lhs, terms.term(lhs->source, lhs->target, 1 + seed % 5),
                            seed % 3 ? Relation::Strong : Relation::Weak};
    SCOPED_TRACE(Printer(terms.context, terms.module).equation(equation));
    Logic logic(terms.context, {});
    const Equivalence found = findEquivalence(logic, equation);
    ASSERT_EQ(found.reason, "");
    if (found.consequences.pure.empty()) {
      EXPECT_TRUE(holdsInRandomModels(terms.context, equation, seed));
    }
    std::string text;
    llvm::raw_string_ostream out(text);
    for (Theorem fact : found.consequences.pure)
      explain(out, terms.context, terms.module, Printer(terms.context, terms.module),
              {"consequence", fact});
    explain(out, terms.context, terms.module, Printer(terms.context, terms.module),
            {"converse", found.converse});
    EXPECT_NE(text.find("Theorem converse"), std::string::npos);
    EXPECT_EQ(text.find("Lemma 0"), std::string::npos);
  }
}

} // namespace
} // namespace excc::test
