#include "ir/Formula.h"
#include "ir/Printer.h"
#include "kernel/CertificateBasis.h"
#include "kernel/CertificateReport.h"
#include "kernel/CertificateTrust.h"
#include "kernel/RuleName.h"
#include "support/Error.h"
#include "test/unit/EveryRule.h"
#include "test/unit/RandomTerms.h"

#include <gtest/gtest.h>
#include <set>

namespace excc::test {
namespace {

std::string written(const Context &context, const Module &module, llvm::ArrayRef<Claim> claims) {
  std::string bytes;
  llvm::raw_string_ostream out(bytes);
  writeCertificate(out, context, module, claims);
  return bytes;
}

std::string everyRule() {
  const EveryRule every;
  return written(every.context, every.module, every.claims);
}

TEST(Certificate, ReplaysEveryRule) {
  const EveryRule every;
  const Certificate replayed(written(every.context, every.module, every.claims));
  std::set<Rule> used;
  for (Theorem step : replayed.steps)
    used.insert(step->rule);
  for (unsigned rule = 0; rule < ruleCount; ++rule)
    EXPECT_TRUE(used.count(Rule(rule))) << nameOf(Rule(rule)).str();
  const Printer before(every.context, every.module);
  const Printer after(replayed.context, replayed.module);
  ASSERT_EQ(replayed.claims.size(), every.claims.size());
  for (const auto &[one, other] : llvm::zip(every.claims, replayed.claims))
    EXPECT_EQ(before.equation(one.theorem->equation()), after.equation(other.theorem->equation()));
}

TEST(Certificate, WritingWhatWasReadChangesNothing) {
  const std::string bytes = everyRule();
  const Certificate replayed(bytes);
  EXPECT_EQ(written(replayed.context, replayed.module, replayed.claims), bytes);
}

TEST(Certificate, CarriesAnyTerm) {
  for (uint64_t seed = 0; seed < 100; ++seed) {
    RandomTerms random(seed, {.proofForms = true});
    Term term = random.term(40);
    Kernel kernel(random.context, {});
    const Certificate replayed(
        written(random.context, random.module, Claim{"t", kernel.reflexive(term)}));
    EXPECT_EQ(Printer(replayed.context, replayed.module).term(replayed.claims[0].theorem->lhs),
              Printer(random.context, random.module).term(term));
  }
}

TEST(Certificate, NoticesTruncationAndAnyChangedByte) {
  EveryRule every;
  const std::string bytes =
      written(every.context, every.module, llvm::ArrayRef(every.claims).take_front(20));
  // The last newline may be missing.
  for (size_t place = 0; place + 1 < bytes.size(); ++place) {
    EXPECT_THROW(Certificate{bytes.substr(0, place)}, Rejection) << place;
    for (const int flip : {0x01, 0x02, 0x10, 0x80}) {
      std::string changed = bytes;
      changed[place] = static_cast<char>(changed[place] ^ flip);
      EXPECT_THROW(Certificate{changed}, Rejection) << place;
    }
  }
  EXPECT_THROW(Certificate{bytes + "begin\n"}, Rejection);
}

TEST(Certificate, KeepsSiblingContextsApart) {
  EveryRule every;
  std::deque<Context> children;
  std::deque<Kernel> kernels;
  std::vector<Claim> claims;
  for (const char *name : {"twice", "twice", "not a name"}) {
    Context &child = children.emplace_back(&every.context);
    Definition definition;
    definition.name = name;
    definition.body = child.number(1000 + claims.size());
    Term reference = child.reference(child.define(definition));
    claims.push_back({"same", kernels.emplace_back(child, every.module.axioms).unfold(reference)});
  }
  const std::string report = describe(Certificate(written(every.context, every.module, claims)));
  for (const char *line : {"check same: twice_2 === 1000;", "check same_2: twice_3 === 1001;",
                           "check same_3: f === 1002;"})
    EXPECT_NE(report.find(line), std::string::npos) << report;
}

TEST(Certificate, RefusesTermsWithSourceLines) {
  EveryRule every;
  Kernel kernel(every.context, {});
  const Claim claim{"located", kernel.reflexive(every.context.at(1, every.context.succ()))};
  EXPECT_THROW(written(every.context, every.module, claim), IllFormed);
}

TEST(Certificate, TakesADeepProof) {
  Context context;
  context.closeSignature();
  Kernel kernel(context, {});
  Theorem theorem = kernel.idAfter(context.succ());
  for (unsigned depth = 0; depth < 200'000; ++depth)
    theorem = kernel.replace(context.pred(), theorem);
  const Certificate replayed(written(context, {}, Claim{"deep", kernel.symmetric(theorem)}));
  EXPECT_EQ(replayed.claims[0].theorem->lhs->size, 200'001U);
}

TEST(Certificate, TakesAWordLongerThanItsBuffer) {
  Context context;
  context.closeSignature();
  Kernel kernel(context, {});
  const Natural huge = Natural(1) << 400'000;
  const Certificate replayed(
      written(context, {}, Claim{"n", kernel.reflexive(context.number(huge))}));
  EXPECT_TRUE(replayed.claims[0].theorem->lhs->number() == huge);
}

TEST(Certificate, ListsTheLeavesOfEachClaim) {
  Context context;
  context.closeSignature();
  Module module;
  for (unsigned index = 0; index < 70; ++index)
    module.axioms.push_back({"", {context.succ(), context.succ()}, index});
  Kernel kernel(context, module.axioms);
  Random random(1);
  std::vector<Claim> claims;
  auto any = [&] {
    return claims.size() < 5 || random.below(4) == 0 ? kernel.axiom(random.below(70))
                                                     : claims[random.below(claims.size())].theorem;
  };
  while (claims.size() < 500)
    claims.push_back({"c", kernel.transitive(any(), any())});
  const Certificate replayed(written(context, module, claims));
  auto indices = [](const Basis &basis) {
    std::multiset<uint32_t> result;
    for (Theorem axiom : basis.axioms)
      result.insert(axiom->index);
    return result;
  };
  const std::vector<Basis> bases = basesOf(replayed);
  for (const auto &[claim, basis] : llvm::zip(claims, bases))
    EXPECT_EQ(indices(basis), indices(basisOf(claim.theorem)));
}

class TrustedFact : public testing::Test {
protected:
  Term applied(Operator op, Term left, Term right) {
    return context.compose(context.arithmetic(op), context.pair(left, right));
  }
  Term guard(Operator op, Term left, Term right, bool value) {
    return context.pair(applied(op, left, right),
                        context.compose(context.truth(value), context.terminal(two)));
  }

  Context context;
  Type two = context.product(context.natType(), context.natType());
  Term a = context.compose(context.first(two), context.id(two));
  Term b = context.compose(context.second(two), context.id(two));
  Term zero = context.compose(context.number(0), context.terminal(two));
};

TEST_F(TrustedFact, DeniesThatAllGuardsHold) {
  EXPECT_EQ(printTrustedFact({guard(Operator::Greater, a, zero, true),
                              guard(Operator::NotEqual, a, zero, false)}),
            "!(a > 0 && a == 0)");
  EXPECT_EQ(printTrustedFact(guard(Operator::Less, a, zero, true)), "a >= 0");
}

TEST_F(TrustedFact, HasTheParenthesesThatItNeeds) {
  Term sum = applied(Operator::Add, a, b);
  Term left = applied(Operator::Subtract, applied(Operator::Multiply, sum, a), sum);
  Term right = applied(Operator::Subtract, sum, context.compose(context.pred(), sum));
  EXPECT_EQ(printTrustedFact(guard(Operator::Equal, left, right, false)),
            "(a + b) * a - (a + b) == a + b - pred(a + b)");
}

TEST_F(TrustedFact, IsFalsifiedByNumbersThatMeetItsGuards) {
  using certificate::falsifyTrustedFact;
  auto numeral = [&](unsigned value) {
    return context.compose(context.number(value), context.terminal(two));
  };
  Term product = applied(Operator::Multiply, b, a);
  EXPECT_EQ(falsifyTrustedFact({guard(Operator::Equal, product, numeral(35), true),
                                guard(Operator::Less, b, a, true),
                                guard(Operator::Greater, b, numeral(1), true)}),
            "a = 5, b = 7");
  EXPECT_EQ(falsifyTrustedFact(guard(Operator::Greater, a, numeral(1'000'000), true)),
            "a = 1000001");
  EXPECT_EQ(falsifyTrustedFact(guard(Operator::Equal, zero, zero, true)), "");
  EXPECT_FALSE(falsifyTrustedFact(
      guard(Operator::Equal, product, applied(Operator::Multiply, a, b), false)));
  Term power = a;
  for (int squarings = 0; squarings < 100; ++squarings)
    power = applied(Operator::Multiply, power, power);
  EXPECT_FALSE(falsifyTrustedFact(guard(Operator::Less, power, a, true)));
}

TEST_F(TrustedFact, NamesLargeSharedParts) {
  Term doubled = a;
  for (unsigned times = 0; times < 60; ++times)
    doubled = applied(Operator::Add, doubled, doubled);
  const std::string fact = printTrustedFact(guard(Operator::Less, doubled, a, true));
  EXPECT_TRUE(std::string_view(fact).ends_with("let t_56 = t_55 + t_55; t_56 + t_56 >= a }"))
      << fact;
}

} // namespace
} // namespace excc::test
