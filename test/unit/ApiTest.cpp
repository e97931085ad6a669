#include "excc/Prover.h"

#include <gtest/gtest.h>

#include <future>

namespace excc::api {
namespace {

constexpr const char *signature = "exception E : Nat; location x : Nat; op f : Nat -> Nat;"
                                  "check ignored: f === id; // no last newline";

TEST(Api, BuildsEachForm) {
  auto holds = [](const Term &lhs, const Term &rhs) {
    return compare(signature, lhs, rhs).verdict == Verdict::Proved;
  };
  EXPECT_TRUE(holds(compose("fst", pair("f", "<>")), "f"));
  EXPECT_TRUE(holds(compose("snd", pair("<>", pair("f", "f"))), pair("f", "f")));
  EXPECT_TRUE(holds(compose(copair("f", "[]"), "inl"), "f"));
  EXPECT_TRUE(holds(compose("f", loop("inr . f")), "f . loop(inr . f)"));
  EXPECT_TRUE(holds(compose(tryCatch("throw[E]", {{"E", "f"}}), "succ"), "f . succ"));
  EXPECT_FALSE(holds(compose("f", "succ"), compose("succ", "f")));
}

TEST(Api, TakesVariablesLoopsAndHierarchies) {
  const Answer endless = compare(signature, loop("(inr : Nat -> Nat + Nat)"), "f");
  EXPECT_EQ(endless.verdict, Verdict::Refuted);
  EXPECT_NE(endless.detail.find("never ends"), std::string::npos) << endless.detail;
  const char *functions =
      "exception IO; exception Closed extends IO; op read : Unit -> Nat writes throws IO;"
      "fn all() -> Nat { var n = 0; try { loop { n = n + read(); } } catch IO { } n }"
      "fn few() -> Nat { var n = 0; try { loop { n = n + read(); } } catch Closed { } n }";
  const Answer narrowed = compare(functions, "all", "few");
  EXPECT_EQ(narrowed.verdict, Verdict::Refuted);
  EXPECT_NE(narrowed.detail.find("read() throws IO"), std::string::npos) << narrowed.detail;
}

TEST(Api, TellsWeakFromStrong) {
  EXPECT_EQ(compare(signature, "lookup . update", "id", Equality::Weak).verdict, Verdict::Proved);
  const Answer strong = compare(signature, "lookup . update", "id");
  EXPECT_EQ(strong.verdict, Verdict::Refuted);
  EXPECT_NE(strong.detail.find("x = "), std::string::npos) << strong.detail;
}

TEST(Api, KeepsASideFromDeclaring) {
  for (const char *rhs : {"id; axiom f === id", "f // . succ", "f /* . succ */", "f === id"})
    EXPECT_EQ(compare(signature, "f", rhs).verdict, Verdict::Invalid) << rhs;
}

TEST(Api, AnswersSeveralThreads) {
  auto ask = [] { return compare(signature, "(+) . <f, id>", "(+) . <id, f>").verdict; };
  std::future<Verdict> other = std::async(std::launch::async, ask);
  EXPECT_EQ(ask(), Verdict::Proved);
  EXPECT_EQ(other.get(), Verdict::Proved);
}

TEST(Api, GivesUpWithinTheBudget) {
  const char *module = "type T; op a : T -> T; op b : T -> T; axiom a . b . a === b . a . b;"
                       "check hard: (a . b)^3 . a === a . (a . b)^3;";
  EXPECT_EQ(prove(module).at(0).verdict, Verdict::Proved);
  Options options;
  options.budget = 0;
  EXPECT_EQ(prove(module, options).at(0).verdict, Verdict::Unknown);
}

} // namespace
} // namespace excc::api
