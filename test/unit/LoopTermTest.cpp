// The printer, `lower` and `canon` on random terms whose loops often never end.
#include "frontend/exc/Frontend.h"
#include "ir/Printer.h"
#include "passes/canon/Canon.h"
#include "passes/lower/Lower.h"
#include "support/Error.h"
#include "test/unit/RandomTerms.h"

#include <gtest/gtest.h>

namespace excc::test {
namespace {

/// A loop among other factors. In half of all, nothing needs its value.
Term termAroundLoop(RandomTerms &terms) {
  Context &context = terms.context;
  Type carried = terms.inhabitedType();
  Type result = terms.inhabitedType();
  const Ceiling ceiling = terms.random.oneIn(2) ? pureOnly : noCatcher;
  Term loop = context.loop(terms.term(carried, context.sum(result, carried), 6, ceiling));
  if (terms.random.oneIn(3))
    loop = context.reference(terms.define(loop));
  Term beside = terms.term(carried, result, 3, noCatcher);
  const Location *place = context.signature().locations.front();
  auto store = [&](Type source) {
    return context.compose(context.update(place), terms.term(source, place->type, 1, pureOnly));
  };
  switch (terms.random.below(4)) {
  case 0:
    return context.compose(context.first(context.product(result, result)),
                           context.pair(beside, loop));
  case 1:
    return context.compose(store(context.unitType()), store(result), loop);
  default:
    return context.compose(terms.term(result, terms.inhabitedType(), 4), loop,
                           terms.term(terms.inhabitedType(), carried, 4));
  }
}

TEST(LoopTerm, LowerAndCanonKeepWhetherItEnds) {
  unsigned endless = 0;
  for (uint64_t seed = 0; seed < 1500; ++seed) {
    RandomTerms terms(seed, {.arithmetic = false});
    Context &context = terms.context;
    Term term = termAroundLoop(terms);
    const Printer printer(context, terms.module);
    SCOPED_TRACE("seed " + std::to_string(seed) + ": " + printer.term(term));
    const CanonOptions options{.core = seed % 3 == 0};
    Term canonical = Canonicaliser(context, options).canonical(term);
    ASSERT_EQ(printer.term(Canonicaliser(context, options).canonical(canonical)),
              printer.term(canonical));
    Term lowered = Lowering(context).lower(term);
    ASSERT_FALSE(lowered->has(HasProgrammers) || (options.core && canonical->has(HasProgrammers)));

    RandomInterpretation model(seed);
    Evaluator evaluator(context.signature(), model);
    evaluator.stepLimit = 2000;
    const Configuration input{{randomValue(terms.random, term->source)},
                              randomValue(terms.random, context.signature().wholeState->type)};
    Configuration expected;
    try {
      expected = evaluator.evaluate(term, input);
    } catch (const LimitExceeded &) {
      continue;
    }
    endless += expected.outcome.neverEnds ? 1 : 0;
    evaluator.stepLimit = 100'000;
    for (Term other : {canonical, lowered})
      ASSERT_TRUE(agree(Relation::Strong, input, expected, evaluator.evaluate(other, input)))
          << printer.term(other);
  }
  EXPECT_GT(endless, 100U);
}

TEST(LoopTerm, ReadsBackWithItsTypes) {
  for (uint64_t seed = 0; seed < 400; ++seed) {
    RandomTerms terms(seed);
    terms.define(termAroundLoop(terms));
    std::string text;
    llvm::raw_string_ostream out(text);
    Printer(terms.context, terms.module).file(out, /*withDecorations=*/false);
    Context context;
    const ParseResult read = parseModule(context, "printed.exc", text);
    ASSERT_TRUE(read.module) << read.diagnostics.back().message << "\n" << text;
    auto types = [](const Module &module) {
      std::string all;
      llvm::SmallVector<Term> pending{module.definitions.back()->body};
      while (!pending.empty()) {
        Term next = pending.pop_back_val();
        all += next->is(Kind::Compose) ? "" : printArrow(next) + "\n";
        pending.append(next->operands());
      }
      return all;
    };
    ASSERT_EQ(types(*read.module), types(terms.module)) << text;
  }
}

} // namespace
} // namespace excc::test
