#include "passes/reduce/Equivalence.h"

#include "frontend/exc/Frontend.h"
#include "passes/export/explain/Explain.h"
#include "passes/reduce/EquationText.h"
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

TEST(Equivalence, IsPrintedAsTermsThatMeanTheSame) {
  RandomOptions options;
  options.effectfulOperations = false;
  for (uint64_t seed = 0; seed < 100; ++seed) {
    RandomTerms terms(seed, options);
    Term lhs = terms.term(4 + seed % 9);
    const Equation equation{lhs, terms.term(lhs->source, lhs->target, 1 + seed % 5)};
    const Printer printer(terms.context, terms.module);
    Logic logic(terms.context, {});
    const Consequences found = findEquivalence(logic, equation).consequences;
    if (found.absurd)
      continue;
    std::string file;
    llvm::raw_string_ostream out(file);
    printer.file(out, /*withDecorations=*/false);
    for (const auto &[fact, text] :
         llvm::zip(found.pure, printConsequences(logic, printer, equation, found))) {
      EXPECT_NE(text.whole.find("==="), std::string::npos);
      // The outside world has no spelling.
      if (text.type.find('#') == std::string::npos)
        out << "check (" << text.lhs << " : " << text.type << ") === " << printer.term(fact->lhs)
            << ";\n";
    }
    SCOPED_TRACE(file);
    Context context;
    const ParseResult read = parseModule(context, "test.exc", file);
    ASSERT_TRUE(read.module);
    for (const Statement &check : read.module->checks)
      EXPECT_TRUE(holdsInRandomModels(context, check.equation, seed));
  }
}

} // namespace
} // namespace excc::test
