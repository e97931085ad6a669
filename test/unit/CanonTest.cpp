#include "passes/canon/Canon.h"
#include "ir/Printer.h"
#include "test/unit/RandomTerms.h"

#include "llvm/Support/Regex.h"

#include <gtest/gtest.h>

namespace excc::test {
namespace {

constexpr uint64_t canonSeeds = 1500;

/// Mixes of features, so that each rule meets terms in which it has a chance to fire.
RandomOptions optionsFor(uint64_t seed) {
  Random random(seed);
  RandomOptions options;
  options.exceptions = 1 + random.below(3);
  options.locations = random.below(3);
  for (bool *feature : {&options.unknowns, &options.programmers, &options.core, &options.catchCore})
    *feature = !random.oneIn(4);
  for (bool *feature : {&options.effectfulOperations, &options.structure, &options.foreign})
    *feature = random.oneIn(2);
  options.proofForms = random.oneIn(10);
  return options;
}

/// One letter for each factor, in the order in which they are written; `u` for any other pure one.
std::string outline(Term term) {
  llvm::SmallVector<Term, 32> factors;
  appendFactors(term, factors);
  const std::map<Kind, char> letters = {
      {Kind::Initial, '0'}, {Kind::Terminal, '1'}, {Kind::Throw, 'X'},  {Kind::Tag, 'T'},
      {Kind::Untag, 'C'},   {Kind::Lookup, 'L'},   {Kind::Update, 'W'}, {Kind::Reference, '?'}};
  std::string text;
  for (Term factor : llvm::reverse(factors))
    text += letters.contains(factor->kind) ? letters.at(factor->kind)
            : factor->isPure()             ? 'u'
                                           : '?';
  return text;
}

/// Whether running it shows that a term needs its decorations.
bool needsItsDecorations(RandomTerms &terms, Term term) {
  Context &context = terms.context;
  auto differ = [&](Term lhs, Term rhs) {
    return !holdsInRandomModels(context, {lhs, rhs, Relation::Strong}, terms.random.next(), 12);
  };
  if (term->isCatcher())
    return differ(context.compose(term, context.initial(term->source)),
                  context.initial(term->target));
  if (term->isModifier())
    return differ(context.compose(context.terminal(term->target), term),
                  context.terminal(term->source));
  return true;
}

void expectShapes(const RandomOptions &options, llvm::StringRef pattern, bool core = false) {
  const llvm::Regex shape("^(" + pattern.str() + ")$");
  for (uint64_t seed = 0; seed < canonSeeds; ++seed) {
    RandomTerms terms(seed, options);
    Term term = terms.term(2 + seed % 30, options.catchCore ? noCatcher : Ceiling());
    Term canonical = Canonicaliser(terms.context, {.core = core}).canonical(term);
    const Printer printer(terms.context, terms.module);
    ASSERT_TRUE(shape.match(outline(canonical)) &&
                holdsInRandomModels(terms.context, {term, canonical, Relation::Strong}, seed, 1))
        << printer.term(term) << "\nbecame " << printer.term(canonical);
  }
}

TEST(Canon, KeepsMeaningAndIsIdempotent) {
  for (uint64_t seed = 0; seed < 4 * canonSeeds; ++seed) {
    RandomTerms terms(seed, optionsFor(seed));
    Term term = terms.term(2 + seed % 40);
    const CanonOptions options{.core = seed % 3 == 0};
    const Printer printer(terms.context, terms.module);
    SCOPED_TRACE("seed " + std::to_string(seed) + ": " + printer.term(term));
    Term canonical = Canonicaliser(terms.context, options).canonical(term);
    SCOPED_TRACE("became " + printer.term(canonical));
    ASSERT_EQ(printArrow(canonical), printArrow(term));
    ASSERT_TRUE(holdsInRandomModels(terms.context, {term, canonical, Relation::Strong}, seed));
    ASSERT_TRUE((Ceiling{term->exceptions, term->state}.admits(canonical)));
    ASSERT_FALSE(options.core && canonical->has(HasProgrammers));
    ASSERT_FALSE(!options.core && !term->has(HasCore) && canonical->has(HasCore));
    ASSERT_LE(canonical->size, 8 * term->size + 8 + (term->has(HasReference) ? 40 : 0));
    ASSERT_EQ(printer.term(Canonicaliser(terms.context, options).canonical(canonical)),
              printer.term(canonical));
  }
}

TEST(Canon, GivesTheShapesOfTheProgrammersLogic) {
  expectShapes(RandomOptions::paperProgrammers(), "0|[u1]+|X[u1]*");
  expectShapes(RandomOptions::paperProgrammers(), "0|[u1]+|0T[u1]*", /*core=*/true);
}

TEST(Canon, GivesTheShapesOfTheCoreLogic) {
  expectShapes(RandomOptions::paperCore(), "0|[u1]+|0T[u1]*|(0T)?[u1]*CT([u1]*|0)");
}

TEST(Canon, GivesTheShapesOfTheLogicOfStates) {
  expectShapes(RandomOptions::paperStates(), "0|[u1]+|[u1]*L1|[u1]*LW[u1]*(L1)?");
}

TEST(Canon, GivesTheSameShapesToPropagatorsOfSeveralNames) {
  RandomOptions options = RandomOptions::paperCore();
  options.exceptions = 3;
  options.programmers = options.catchCore = options.foreign = true;
  expectShapes(options, "0|[u1]+|(X|0T)[u1]*");
}

TEST(Canon, GivesTheLeastDecoration) {
  for (RandomOptions options : {RandomOptions::paperCore(), RandomOptions::paperStates()}) {
    // `pred . succ` does nothing, but that is a fact about numbers and not about effects.
    options.arithmetic = false;
    for (uint64_t seed = 0; seed < canonSeeds; ++seed) {
      RandomTerms terms(seed, options);
      Term canonical = Canonicaliser(terms.context).canonical(terms.term(2 + seed % 12));
      ASSERT_TRUE(needsItsDecorations(terms, canonical))
          << Printer(terms.context, terms.module).term(canonical);
    }
  }
}

TEST(Canon, NormalisesPurePathsThroughTheHook) {
  Context context;
  const Exception *name = context.declareException("E", context.natType());
  context.closeSignature();
  Term flip = context.operation(
      context.declareOperation({"flip", context.natType(), context.natType(), {}, {}, {}}));
  CanonOptions options;
  options.normalisePure = [](llvm::SmallVectorImpl<Term> &factors) {
    factors.resize(factors.size() % 2);
  };
  Canonicaliser canonicaliser(context, options);
  EXPECT_EQ(canonicaliser.canonical(context.compose(flip, flip, flip)), flip);
  // The effects cancel only once the hook has emptied the path between them.
  EXPECT_EQ(
      canonicaliser.canonical(context.compose(context.tag(name), flip, flip, context.untag(name))),
      context.id(context.emptyType()));
}

} // namespace
} // namespace excc::test
