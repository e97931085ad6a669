// Whatever the kernel concludes from premises that hold in a model must hold in that model.
#include "ir/Printer.h"
#include "kernel/RuleName.h"
#include "support/Error.h"
#include "test/unit/RuleTrials.h"

#include "llvm/ADT/StringExtras.h"

#include <gtest/gtest.h>

namespace excc::test {
namespace {

/// Null if the kernel refuses.
Theorem attempt(RuleTrials &trials, Rule rule, const Trial &trial) {
  try {
    return replay(trials.kernel, rule, trial.premises, trial.arguments, trial.index);
  } catch (const Refusal &) {
    return nullptr;
  } catch (const IllFormed &) {
    return nullptr;
  }
}

testing::AssertionResult isTrue(RuleTrials &trials, Theorem theorem) {
  if (trials.model.holds(theorem->equation(), theorem->guards()))
    return testing::AssertionSuccess();
  const Printer printer(trials.terms.context, trials.terms.module);
  auto failure = testing::AssertionFailure();
  failure << "(" << nameOf(theorem->rule).str() << ") gave "
          << printer.equation(theorem->equation());
  for (Theorem premise : theorem->premises())
    failure << "\n  from " << printer.equation(premise->equation());
  return failure;
}

class KernelRule : public testing::TestWithParam<unsigned> {};

TEST_P(KernelRule, ConcludesOnlyWhatHolds) {
  const auto rule = static_cast<Rule>(GetParam());
  const unsigned trialsPerModel = shapeOf(rule).premises == 0 ? 16 : 48;
  unsigned accepted = 0;
  for (uint64_t seed = 0; seed < 16; ++seed) {
    RuleTrials trials(seed * ruleCount + GetParam());
    for (unsigned count = 0; count < trialsPerModel; ++count) {
      if (Theorem theorem = attempt(trials, rule, trials.aimedAt(rule))) {
        ++accepted;
        ASSERT_EQ(theorem->rule, rule);
        ASSERT_TRUE(isTrue(trials, theorem)) << "\nseed " << seed;
      }
    }
  }
  EXPECT_GE(accepted, 20U);
}

std::string testName(const testing::TestParamInfo<unsigned> &rule) {
  std::string name;
  for (char letter : nameOf(static_cast<Rule>(rule.param)))
    name += letter == '~' ? "_weak" : std::string(1, llvm::isAlnum(letter) ? letter : '_');
  return name;
}

INSTANTIATE_TEST_SUITE_P(Each, KernelRule, testing::Range(0U, ruleCount), testName);

/// Derived theorems, and the parts of their sides.
class Pool {
public:
  explicit Pool(Random &random) : random(random) {}

  void add(Theorem theorem) {
    if (theorem->lhs->size + theorem->rhs->size > 40)
      return;
    theorems.push_back(theorem);
    for (Term side : {theorem->lhs, theorem->rhs}) {
      terms.push_back(side);
      llvm::append_range(terms, side->operands());
    }
  }

  /// Inputs of the right number, drawn with no regard to what the rule asks of them.
  Trial draw(RuleShape shape) {
    auto count = [&](uint8_t wanted) {
      return wanted == RuleShape::many ? random.below(4) : wanted;
    };
    Trial trial{{}, {}, static_cast<uint32_t>(random.below(4))};
    for (size_t left = count(shape.premises); left > 0; --left)
      trial.premises.push_back(recent(theorems));
    for (size_t left = count(shape.arguments); left > 0; --left)
      trial.arguments.push_back(recent(terms));
    return trial;
  }

  std::vector<Theorem> theorems;

private:
  /// Things made close together are the likeliest to fit each other.
  template <class Item> Item recent(const std::vector<Item> &items) {
    return random.pick(llvm::ArrayRef(items).take_back(random.oneIn(4) ? items.size() : 8));
  }

  Random &random;
  std::vector<Term> terms;
};

TEST(KernelSoundness, RulesFedEachOthersConclusionsStayTrue) {
  unsigned derived = 0;
  for (uint64_t seed = 0; seed < 12; ++seed) {
    RuleTrials trials(seed);
    Random &random = trials.terms.random;
    Pool pool(random);
    while (pool.theorems.empty())
      pool.add(trials.kernel.reflexive(trials.terms.term(3)));
    for (unsigned step = 0; step < 1500; ++step) {
      const auto rule = static_cast<Rule>(random.below(ruleCount));
      const bool aimed = random.oneIn(8);
      // These two take the caller's word.
      if (!aimed && (rule == Rule::Assume || rule == Rule::Trust))
        continue;
      const Trial trial = aimed ? trials.aimedAt(rule) : pool.draw(shapeOf(rule));
      if (Theorem theorem = attempt(trials, rule, trial)) {
        ASSERT_TRUE(isTrue(trials, theorem)) << "\nseed " << seed;
        derived += aimed ? 0 : 1;
        // Numerals would lead out of the numbers that the model tries.
        if (!RuleTrials::isAboutNumbers(rule))
          pool.add(theorem);
      }
    }
  }
  EXPECT_GE(derived, 1000U);
}

TEST(KernelSoundness, TheModelTellsTheFourRelationsApart) {
  Context context;
  const Exception *stop = context.declareException("Stop", context.unitType());
  context.closeSignature();
  TinyModel model(context, 1);
  Term id = context.id(context.unitType());
  Term catcher = context.catchCore({{stop, id}});
  const Location *world = context.signature().world();
  Term modifier = context.compose(context.update(world), context.some(world->type));
  for (Relation relation :
       {Relation::Weak, Relation::OnValues, Relation::OnResults, Relation::Strong}) {
    EXPECT_EQ(model.holds({catcher, id, relation}), !coversIncoming(relation));
    EXPECT_EQ(model.holds({modifier, id, relation}), !coversFinalState(relation));
  }
  Term never = context.pair(context.truth(true), context.truth(false));
  EXPECT_TRUE(model.holds({modifier, id}, never));
  EXPECT_FALSE(model.holds({catcher, id}, never));
}

} // namespace
} // namespace excc::test
