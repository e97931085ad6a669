#include "passes/verify/Verify.h"

#include "frontend/exc/Frontend.h"
#include "kernel/Basis.h"
#include "passes/canon/Canon.h"
#include "passes/lower/Lower.h"
#include "passes/verify/Rules.h"
#include "test/unit/RandomTerms.h"

#include <gtest/gtest.h>

namespace excc::test {
namespace {

constexpr const char *declarations = R"(
  exception A : Nat;  exception B : Nat;
  op work : Nat -> Nat throws;  op fix : Nat -> Nat throws;  op mend : Nat -> Nat throws;
  op f : Nat -> Nat;  op g : Nat -> Nat;
)";

/// Validates `lowered`, and `canonical` if it is given, as if passes had made them of `source`.
Validation validateClaimed(const std::string &source, const std::string &lowered,
                           const std::string &canonical = "", const std::string &more = "") {
  Context context;
  auto define = [](const char *name, const std::string &body) {
    return std::string("def ") + name + " : Nat -> Nat = " + body + ";";
  };
  const std::string text = declarations + more + define("source", source) +
                           define("lowered", lowered) +
                           define("canonical", canonical.empty() ? lowered : canonical);
  const Module all = parseModule(context, "test.exc", text).module.value();
  auto only = [&](size_t index) {
    return Module{all.operations, {all.definitions[index]}, {}, {}};
  };
  const Module claimed = only(2);
  return validate(context, {only(0), only(1), canonical.empty() ? nullptr : &claimed}, 1).front();
}

constexpr const char *twoClauses = "try (work) catch[A] (fix) catch[B] (mend)";

TEST(Verify, AcceptsClausesInAnyOrder) {
  EXPECT_EQ(validateClaimed(twoClauses, "try-core(work, catch-core[B, A](mend, fix))").verdict,
            Validation::Verdict::Proved);
}

TEST(Verify, RefutesWrongLoweringsOfTry) {
  for (const char *wrong : {
           "try-core(try-core(work, catch-core[A](fix)), catch-core[B](mend))",
           "try-core(work, catch-core[B](mend) . catch-core[A](fix))",
           "try-core(work, catch-core[A](fix))",
           "try-core(work, catch-core[A, B](mend, fix))",
           "try-core(work, catch-core[A, B, Foreign](fix, mend, 0 . <>))",
           "try-core(fix, catch-core[A, B](fix, mend))",
           "catch-core[A, B](fix, mend) . work",
       })
    EXPECT_EQ(validateClaimed(twoClauses, wrong).verdict, Validation::Verdict::Refuted) << wrong;
}

TEST(Verify, FindsAnExtraClauseAmongManyNames) {
  std::string names;
  for (int index = 0; index < 20; ++index)
    names += "exception N" + std::to_string(index) + " : Nat;";
  for (int index = 0; index < 20; ++index) {
    const std::string wrong =
        "try-core(work, catch-core[A, B, N" + std::to_string(index) + "](fix, mend, f))";
    EXPECT_NE(validateClaimed(twoClauses, wrong, "", names).reason.find("(try2)"),
              std::string::npos);
  }
}

TEST(Verify, RefutesOtherWrongLowerings) {
  EXPECT_EQ(validateClaimed("throw[A]", "[] . tag[B]").verdict, Validation::Verdict::Refuted);
  EXPECT_EQ(validateClaimed("throw[A] . f", "([] . tag[A]) . g").verdict,
            Validation::Verdict::Refuted);
  EXPECT_EQ(validateClaimed("catch-core[A](throw[B])", "catch-core[B]([] . tag[B])").verdict,
            Validation::Verdict::Refuted);
}

TEST(Verify, WhatIsNotLoweredIsUnknown) {
  EXPECT_EQ(validateClaimed(twoClauses, twoClauses).verdict, Validation::Verdict::Unknown);
}

TEST(Verify, RefutesAWrongCanonicalForm) {
  const char *source = "try (throw[A] . f) catch[A] (g)";
  const char *lowered = "try-core(([] . tag[A]) . f, catch-core[A](g))";
  EXPECT_TRUE(validateClaimed(source, lowered, "g . f").coversCanonicalForm);
  EXPECT_EQ(validateClaimed(source, lowered, "f . g").verdict, Validation::Verdict::Refuted);
  EXPECT_TRUE(validateClaimed("fst . <work, f>", "fst . <work, f>", "work").coversCanonicalForm);
  EXPECT_EQ(validateClaimed("fst . <work, fix>", "fst . <work, fix>", "work").verdict,
            Validation::Verdict::Refuted);
}

TEST(Verify, AWrongLoweringTaintsItsUsers) {
  Context context;
  const std::string text = std::string(declarations) + "def user = <inner, f>;" +
                           "def inner = work . throw[A] . f;  def apart = work;";
  const Module source = parseModule(context, "test.exc", text).module.value();
  Module lowered = source;
  const std::vector<Validation> results = validate(context, {source, lowered}, 1);
  EXPECT_EQ(results[0].verdict, Validation::Verdict::Unknown);
  EXPECT_NE(results[0].reason.find("'inner'"), std::string::npos);
  EXPECT_EQ(results[2].verdict, Validation::Verdict::Proved);
}

TEST(Verify, NoticesAWrongLoweringOfAStatement) {
  Context context;
  const std::string text = std::string(declarations) + "def inner = fix . throw[A];" +
                           "axiom throw[A] ~ work;  check throw[B] ~ work;  check inner === work;";
  const Module source = parseModule(context, "test.exc", text).module.value();
  const Module right = lower(context, source);
  auto verdicts = [&](const Module &lowered) {
    std::string letters;
    for (const Validation &result : validate(context, {source, lowered}, 1))
      letters += result.verdict == Validation::Verdict::Proved ? 'P' : '-';
    return letters;
  };
  EXPECT_EQ(verdicts(right), "PPPP");
  Module wrong = right;
  wrong.axioms[0].equation.lhs = right.checks[0].equation.lhs;
  EXPECT_EQ(verdicts(wrong), "P-PP");
  wrong = right;
  wrong.checks[0].equation.relation = Relation::Strong;
  EXPECT_EQ(verdicts(wrong), "PP-P");
  wrong = right;
  wrong.definitions = source.definitions;
  wrong.checks[1] = source.checks[1];
  EXPECT_EQ(verdicts(wrong), "-PP-");
}

TEST(Verify, LooksUnderALoop) {
  const std::string source = "loop(inl . throw[A])";
  EXPECT_EQ(validateClaimed(source, "loop(inl . ([] . tag[A]))").verdict,
            Validation::Verdict::Proved);
  EXPECT_EQ(validateClaimed(source, "loop(inl . ([] . tag[B]))").verdict,
            Validation::Verdict::Refuted);
  EXPECT_EQ(validateClaimed(source, "loop(inr)").verdict, Validation::Verdict::Refuted);
}

TEST(Verify, RecordsATheoremForEachRandomDefinition) {
  for (uint64_t seed = 0; seed < 100; ++seed) {
    RandomTerms terms(seed);
    for (int count = 0; count < 4; ++count)
      terms.define(terms.term(20));
    Context &context = terms.context;
    if (Term body = terms.term(10); !body->isCatcher())
      terms.define(context.loop(
          context.compose(context.inl(context.sum(body->target, body->source)), body)));
    const Module lowered = lower(context, terms.module);
    Logic logic(context, {});
    Generics generics(context, &terms.module);
    const auto results = validateWithProofs(logic, generics, {terms.module, lowered});
    for (const auto &[result, one, other] :
         llvm::zip(results, terms.module.definitions, lowered.definitions)) {
      ASSERT_FALSE(result.claims.empty()) << "seed " << seed << ": " << result.reason;
      EXPECT_TRUE(
          proves(result.claims.back().theorem, {context.reference(one), context.reference(other)}));
    }
  }
}

TEST(Verify, NoticesARuleOfTheProgrammersLanguage) {
  Context context;
  declareGenericSignature(context);
  Kernel kernel(context, {});
  const Exception *name = context.signature().exceptions.front();
  EXPECT_TRUE(usesOnlyCoreRules(kernel.symmetric(kernel.untagTag(name))));
  EXPECT_FALSE(usesOnlyCoreRules(kernel.symmetric(kernel.propagate(context.succ(), name))));
  EXPECT_FALSE(usesOnlyCoreRules(kernel.lower(context.throwing(name, name->type))));
}

TEST(Verify, ProvesThePassesOnRandomDefinitions) {
  RandomOptions paths;
  paths.structure = paths.effectfulOperations = false;
  for (const RandomOptions &options :
       {RandomOptions::paperProgrammers(), RandomOptions::paperCore(), RandomOptions::paperStates(),
        paths, RandomOptions()}) {
    for (uint64_t seed = 0; seed < 60; ++seed) {
      RandomTerms terms(seed, options);
      for (int count = 0; count < 5; ++count)
        terms.define(terms.term(14));
      const Module lowered = lower(terms.context, terms.module);
      const Module canonical = canonicalise(terms.context, terms.module);
      for (const Validation &result :
           validate(terms.context, {terms.module, lowered, &canonical}, 2))
        EXPECT_EQ(result.verdict, Validation::Verdict::Proved)
            << "seed " << seed << ": " << result.reason;
    }
  }
}

} // namespace
} // namespace excc::test
