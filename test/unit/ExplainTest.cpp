#include "passes/export/explain/Explain.h"

#include "frontend/exc/Frontend.h"
#include "kernel/RuleName.h"
#include "passes/canon/Canon.h"
#include "passes/export/explain/Typesetter.h"
#include "passes/prove/solver/Decide.h"
#include "test/unit/EveryRule.h"
#include "test/unit/RandomTerms.h"

#include <gtest/gtest.h>

namespace excc::test {
namespace {

std::string explained(const Context &context, const Module &module, const Claim &claim) {
  std::string text;
  llvm::raw_string_ostream out(text);
  explain(out, context, module, Printer(context, module), claim);
  return text;
}

/// Of the file's first check, by the general prover.
std::string explainedProof(const std::string &file) {
  Context context;
  const Module module = parseModule(context, "test.exc", file).module.value();
  Logic logic(context, {});
  const MaybeProof proof = tryToProve(logic, module.checks.front().equation);
  if (!proof)
    throw std::logic_error("the check was not proved");
  return explained(context, module, {"claim", *proof});
}

TEST(Explain, TellsEveryRuleWithoutBookkeeping) {
  const EveryRule every;
  for (const Claim &claim : every.claims) {
    const std::string text = explained(every.context, every.module, {"claim", claim.theorem});
    EXPECT_NE(text.find("Theorem claim: "), std::string::npos) << text;
    EXPECT_TRUE(llvm::none_of(text, [](char byte) { return byte > 0 && byte < '\n'; })) << text;
    for (Rule hidden : {Rule::Associate, Rule::IdAfter, Rule::IdBefore, Rule::Unfold, Rule::Weaken,
                        Rule::Reflexive, Rule::Transitive})
      EXPECT_EQ(text.find(nameOf(hidden).str()), std::string::npos) << text;
  }
}

/// `untag . tag . throw ~ throw` is false, so the weak steps must not move out to the whole term.
TEST(Explain, KeepsWeakStepsWhereTheyHold) {
  Context context;
  const Exception *name = context.declareException("E", context.natType());
  context.closeSignature();
  Logic logic(context, {});
  Term k = context.catchCore(Clause{name, context.pred()});
  Theorem weak = logic.chain({logic.kernel.tryCore(context.tryCore(context.succ(), k)),
                              logic.applied(logic.kernel.catchValue(k), context.succ())});
  Theorem used =
      logic.applied(logic.kernel.exceptionEq1(weak), context.throwing(name, context.natType()));
  const std::string text = explained(context, {}, {"claim", used});
  const std::string theorem = text.substr(text.find("Theorem"));
  EXPECT_NE(theorem.find("(Lemma 1)"), std::string::npos) << text;
  EXPECT_EQ(theorem.find('~'), std::string::npos) << text;
}

TEST(Explain, NamesWhatWouldBeExponential) {
  Context context;
  context.closeSignature();
  Logic logic(context, {});
  Theorem step = logic.kernel.compute(context.compose(context.succ(), context.number(1)));
  for (int level = 0; level < 60; ++level)
    step = logic.inside(context.arithmetic(Operator::Add), logic.kernel.pairBoth(step, step));
  EXPECT_LT(explained(context, {}, {"claim", step}).size(), 60'000U);
}

std::string guardedCalls(int count) {
  std::string nested;
  std::string flat;
  for (int index = 0; index < count; ++index) {
    nested += "let x = try { try { work(x) } catch A(e) { fix(e) } } catch B(e) { e };";
    flat += "let x = try { work(x) } catch A(e) { try { fix(e) } catch B(d) { d } }"
            " catch B(e) { e };";
  }
  return "exception A : Nat; exception B : Nat;"
         "op work : Nat -> Nat writes throws; op fix : Nat -> Nat writes throws;"
         "fn nested(x: Nat) -> Nat {" +
         nested + "x } fn flat(x: Nat) -> Nat {" + flat + "x } check nested === flat;";
}

TEST(Explain, GrowsLinearlyWithTheProgram) {
  const std::string shorter = explainedProof(guardedCalls(4));
  EXPECT_NE(shorter.find("At point "), std::string::npos);
  EXPECT_LT(explainedProof(guardedCalls(40)).size(), 14 * shorter.size());
}

TEST(Explain, TellsRandomExecutionsPointfully) {
  for (unsigned seed = 1; seed <= 20; ++seed) {
    RandomTerms random(seed, {.definitions = 0});
    Logic logic(random.context, {});
    Canonicaliser canonicaliser(random.context, {.core = true});
    for (int round = 0; round < 10; ++round) {
      Term term = random.term(10);
      const MaybeProof proof = tryToProve(logic, {term, canonicaliser.canonical(term)});
      ASSERT_TRUE(proof);
      const std::string text = explained(random.context, random.module, {"claim", *proof});
      EXPECT_EQ(text.find("[*]", text.find("Theorem")), std::string::npos) << text;
    }
  }
}

TEST(Typesetter, LeavesNoCommandInText) {
  const std::string set = Typesetter().text(R"(\input{x}$&#^_%)");
  EXPECT_EQ(set, R"(\ascii{92}input\ascii{123}x\ascii{125}\ascii{36}\ascii{38}\ascii{35})"
                 R"(\ascii{94}\ascii{95}\ascii{37})");
}

} // namespace
} // namespace excc::test
