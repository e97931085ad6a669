// What is printed reads back, as the same terms with the same types.
#include "frontend/exc/Frontend.h"
#include "ir/Printer.h"
#include "passes/canon/Canon.h"
#include "passes/lower/Lower.h"
#include "test/unit/RandomTerms.h"

#include <gtest/gtest.h>

namespace excc::test {
namespace {

using Pass = Module (*)(Context &, const Module &);

std::string print(const Context &context, const Module &module) {
  std::string text;
  llvm::raw_string_ostream out(text);
  Printer(context, module).file(out, /*withDecorations=*/true);
  return text;
}

/// The type of every factor and form, which the text alone does not show.
void appendTypes(Term term, std::string &text) {
  if (!term->is(Kind::Compose))
    text += printArrow(term) + "\n";
  for (Term operand : term->operands())
    appendTypes(operand, text);
}

std::string innerTypes(const Module &module) {
  std::string text;
  for (const Definition *definition : module.definitions)
    appendTypes(definition->body, text);
  for (const auto *statements : {&module.axioms, &module.checks}) {
    for (const Statement &statement : *statements) {
      appendTypes(statement.equation.lhs, text);
      appendTypes(statement.equation.rhs, text);
    }
  }
  return text;
}

void addRandomItems(RandomTerms &terms, unsigned size) {
  for (unsigned i = 0; i < 3; ++i)
    terms.define(terms.term(size));
  for (auto *statements : {&terms.module.axioms, &terms.module.checks}) {
    Term lhs = terms.term(size / 4);
    Term rhs = terms.term(lhs->source, lhs->target, size / 4);
    const Relation relation = terms.random.oneIn(2) ? Relation::Strong : Relation::Weak;
    statements->push_back(
        {statements == &terms.module.checks ? "label" : "", {lhs, rhs, relation}});
  }
}

/// The pass's output reads back, and the pass then changes nothing.
void expectStable(Pass pass) {
  for (unsigned seed = 0; seed < 400; ++seed) {
    RandomTerms terms(seed, {.exceptions = 1 + seed % 2,
                             .locations = seed % 3,
                             .structure = seed % 7 != 0,
                             .core = seed % 5 != 0});
    addRandomItems(terms, 1 + seed % 30);
    const Module first = pass(terms.context, terms.module);
    const std::string text = print(terms.context, first);
    Context context;
    const ParseResult read = parseModule(context, "printed.exc", text);
    ASSERT_TRUE(read.module) << read.diagnostics.front().message << "\n" << text;
    ASSERT_EQ(innerTypes(*read.module), innerTypes(first)) << text;
    ASSERT_EQ(print(context, pass(context, *read.module)), text);
  }
}

TEST(RoundTrip, Parse) {
  expectStable([](Context &, const Module &module) { return module; });
}

TEST(RoundTrip, Lower) { expectStable(lower); }

TEST(RoundTrip, Canon) {
  expectStable(
      [](Context &context, const Module &module) { return canonicalise(context, module); });
}

TEST(RoundTrip, CanonInCore) {
  expectStable([](Context &context, const Module &module) {
    return canonicalise(context, module, {.core = true});
  });
}

} // namespace
} // namespace excc::test
