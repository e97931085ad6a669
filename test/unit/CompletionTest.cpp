#include "passes/axioms/completion/Laws.h"
#include "passes/axioms/completion/RuleProver.h"
#include "runtime/Random.h"

#include "llvm/ADT/Twine.h"

#include <gtest/gtest.h>

namespace excc {
namespace {

/// Equations over one type, with each word written as a string of one-letter operations.
class Presentation {
public:
  explicit Presentation(const std::vector<std::pair<std::string, std::string>> &equations)
      : type(context.declareType("G")) {
    context.closeSignature();
    for (char name = 'a'; name <= 'f'; ++name)
      letters.push_back(declare(std::string(1, name), type));
    for (const auto &[lhs, rhs] : equations)
      axioms.push_back({"", {word(lhs), word(rhs)}});
    logic.emplace(context, axioms);
    for (uint32_t index = 0; index < axioms.size(); ++index)
      theorems.push_back(logic->kernel.axiom(index));
  }

  Term declare(const std::string &name, Type source) {
    Operation operation;
    operation.name = name;
    operation.source = source;
    operation.target = type;
    return context.operation(context.declareOperation(operation));
  }
  Term word(const std::string &text) {
    std::vector<Term> factors;
    for (char name : llvm::reverse(text))
      factors.push_back(letters[name - 'a']);
    return context.path(type, factors);
  }
  Completion completed(uint64_t work = defaultCompletionBudget) const {
    Completion completion(theorems);
    Budget budget(work);
    completion.run(budget);
    return completion;
  }
  /// The number of normal forms, of which there must be finitely many.
  size_t order(const Completion &completion) const {
    std::vector<RuleIndex::State> forms{RuleIndex::start};
    for (size_t next = 0; next < forms.size(); ++next)
      for (Letter letter = 0; letter < completion.alphabet().size(); ++letter)
        if (auto state = completion.index().step(forms[next], letter);
            completion.index().match(state) == noRule)
          forms.push_back(state);
    return forms.size();
  }
  void expectRulesProved(const Completion &completion) {
    RuleProver prover(*logic, completion);
    auto path = [&](const Word &side) {
      return context.path(type, completion.alphabet().factors(side));
    };
    for (RuleId id : completion.liveRules())
      EXPECT_EQ(prover.rule(id)->equation(),
                (Equation{path(completion.rule(id).lhs), path(completion.rule(id).rhs)}));
  }

  Context context;
  Type type;
  std::vector<Term> letters;
  std::vector<Statement> axioms;
  std::optional<Logic> logic;
  std::vector<Theorem> theorems;
};

std::string power(const std::string &text, unsigned count) {
  std::string result;
  while (count-- > 0)
    result += text;
  return result;
}

std::string randomWord(Random &random, unsigned longest) {
  std::string text;
  for (uint64_t length = random.below(longest + 1); length > 0; --length)
    text += random.pick(std::string("abc"));
  return text;
}

Term nestedAtRandom(Presentation &over, Random &random, const std::string &text) {
  if (text.size() <= 1 && !random.oneIn(4))
    return over.word(text);
  const size_t cut = random.below(text.size() + 1);
  Term outer = nestedAtRandom(over, random, text.substr(0, cut));
  return over.context.compose(outer, nestedAtRandom(over, random, text.substr(cut)));
}

TEST(Completion, FindsTheOrderOfALargeGroupAndProvesItsRules) {
  Presentation group(
      {{"aa", ""}, {"bc", ""}, {"bbb", ""}, {power("ab", 7), ""}, {power("abac", 8), ""}});
  const Completion completion = group.completed(defaultCompletionBudget / 2);
  ASSERT_TRUE(completion.finished());
  EXPECT_EQ(group.order(completion), 10752U);
  group.expectRulesProved(completion);
}

TEST(Completion, DoesNotDependOnHowTheWorkIsSplit) {
  Presentation group({{"aa", ""}, {"bbb", ""}, {power("ab", 5), ""}});
  const Completion atOnce = group.completed();
  Completion inPieces(group.theorems);
  unsigned pieces = 0;
  for (; !inPieces.finished(); ++pieces) {
    Budget budget(100 + pieces);
    inPieces.run(budget);
  }
  EXPECT_GT(pieces, 10U);
  EXPECT_EQ(inPieces.liveRules(), atOnce.liveRules());
  EXPECT_EQ(group.order(inPieces), 60U);
}

TEST(Completion, RandomSystemsAreProvedAndConfluent) {
  unsigned finished = 0;
  for (uint64_t seed = 0; seed < 400; ++seed) {
    Random random(seed);
    std::vector<std::pair<std::string, std::string>> equations;
    for (uint64_t count = 1 + random.below(4); count > 0; --count)
      equations.push_back({randomWord(random, 6), randomWord(random, 4)});
    Presentation monoid(equations);
    const Completion completion = monoid.completed(100'000);
    monoid.expectRulesProved(completion);
    if (!completion.finished())
      continue;
    ++finished;
    RuleProver prover(*monoid.logic, completion);
    for (unsigned round = 0; round < 30; ++round) {
      const auto [lhs, rhs] = random.pick(equations);
      const std::string before = randomWord(random, 8);
      const std::string after = randomWord(random, 8) + (random.oneIn(4) ? "f" : "");
      const Equation goal{
          nestedAtRandom(monoid, random, (llvm::Twine(after) + lhs + before).str()),
          nestedAtRandom(monoid, random, (llvm::Twine(after) + rhs + before).str())};
      const MaybeProof proof = prover.prove(goal);
      ASSERT_TRUE(proof) << "seed " << seed;
      EXPECT_EQ(proof->equation(), goal);
    }
  }
  EXPECT_GT(finished, 200U);
}

TEST(Completion, SearchProvesWhatUnfinishedRulesDoNot) {
  Presentation braids({{"aba", "bab"}, {"cc", ""}});
  const Completion completion = braids.completed(3000);
  ASSERT_FALSE(completion.finished());
  RuleProver prover(*braids.logic, completion);
  const Equation hard{braids.word("b" + power("a", 40) + "ba"),
                      braids.word("abaa" + power("b", 39))};
  EXPECT_FALSE(prover.prove(hard));
  Budget budget(defaultCompletionBudget);
  const MaybeProof proof = prover.search(hard, budget);
  ASSERT_TRUE(proof);
  EXPECT_EQ(proof->equation(), hard);
  Budget little(quickCompletionBudget);
  EXPECT_FALSE(prover.search({braids.word("ab"), braids.word("ba")}, little));
}

TEST(Completion, TakesLongAndDoubledWords) {
  Presentation cycle({{power("a", 100'000), ""}, {"bbb", ""}});
  const Completion completion = cycle.completed();
  ASSERT_TRUE(completion.finished());
  RuleProver prover(*cycle.logic, completion);
  EXPECT_TRUE(prover.prove({cycle.word(power("a", 300'001)), cycle.word("a")}));
  Term doubled = cycle.word("b");
  for (unsigned count = 0; count < 60; ++count)
    doubled = cycle.context.compose(doubled, doubled);
  EXPECT_TRUE(prover.prove({doubled, cycle.word("b")}));
  EXPECT_FALSE(prover.prove({doubled, cycle.word("bb")}));
}

TEST(Completion, AChildProverBorrowsItsParentsRules) {
  Presentation group({{"aa", ""}, {"bbb", ""}, {power("ab", 3), ""}});
  const Completion completion = group.completed();
  RuleProver parent(*group.logic, completion);
  const Equation goal{group.word(power("ba", 3)), group.word("")};
  ASSERT_TRUE(parent.prove(goal));
  auto stepsWith = [&](const RuleProver *lender) {
    Context context(&group.context);
    Logic logic(context, group.axioms);
    EXPECT_TRUE(RuleProver(logic, completion, lender).prove(goal));
    return logic.kernel.steps();
  };
  EXPECT_LT(stepsWith(&parent), stepsWith(nullptr));
}

TEST(Completion, KnowsTheLawsOfDiscarding) {
  Presentation over({});
  Context &context = over.context;
  Term point = over.declare("point", context.unitType());
  Term constant = context.compose(point, context.terminal(over.type));
  Theorem given = over.logic->kernel.assume({over.word("ab"), constant});
  Completion completion(withBuiltInLaws(*over.logic, given));
  Budget budget(quickCompletionBudget);
  ASSERT_TRUE(completion.run(budget));
  RuleProver prover(*over.logic, completion);
  EXPECT_TRUE(prover.prove({over.word("abba"), over.word("abf")}));
  EXPECT_TRUE(prover.prove({context.compose(over.word("abf"), point), point}));
  EXPECT_FALSE(prover.prove({over.word("fab"), over.word("ab")}));
}

TEST(Completion, KnowsTheSuccessorsOfNumerals) {
  Presentation over({});
  Context &context = over.context;
  Theorem given = over.logic->kernel.assume({context.succ(), context.id(context.natType())});
  Completion completion(withBuiltInLaws(*over.logic, given));
  Budget budget(quickCompletionBudget);
  EXPECT_FALSE(completion.run(budget));
  ASSERT_NE(completion.contradiction(), noRule);
  EXPECT_EQ(RuleProver(*over.logic, completion).rule(completion.contradiction())->equation(),
            (Equation{context.number(1), context.number(0)}));
}

} // namespace
} // namespace excc
