#include "frontend/exc/Frontend.h"
#include "passes/axioms/models/ModelSearch.h"
#include "passes/axioms/models/NormalFormModel.h"
#include "passes/axioms/models/PathModels.h"
#include "passes/axioms/models/Unsatisfiable.h"
#include "passes/axioms/theory/Axioms.h"
#include "passes/prove/symbolic/VerificationCondition.h"
#include "runtime/Evaluator.h"
#include "runtime/Random.h"
#include "runtime/ValueText.h"
#include "test/unit/RandomTerms.h"

#include <gtest/gtest.h>

namespace excc {
namespace {

const std::string modelDeclarations = R"(
  type G; type H;
  op a : G -> G; op b : G -> G; op e : Unit -> G; op mul : G * G -> G;
  op into : G -> H; op back : H -> G; op p : G -> Bool; op size : G -> Nat;
  op f : Nat -> Nat; op g : Nat -> Nat; op even : Nat -> Bool; op add : Nat * Nat -> Nat;
  op flip : Bool -> Bool; op pick : Nat + G -> Nat + Empty;
  def not : Bool -> Bool = [false | true];
)";

/// The declarations above, with pure axioms and at most one check.
struct Problem {
  explicit Problem(const std::string &text)
      : module(parseModule(context, "test.exc", modelDeclarations + text).module.value()) {
    for (const Statement &axiom : module.axioms)
      axioms.push_back(axiom.equation);
    if (!module.checks.empty())
      goal = module.checks.front().equation;
  }

  Value run(Model &model, Term term, const Value &input) const {
    return Evaluator(context.signature(), model).evaluate(term, {{input}, {}}).outcome.value;
  }
  bool refutes(Model &model, const Value &input) const {
    return llvm::all_of(axioms, [&](const Equation &axiom) { return model.satisfies(axiom); }) &&
           run(model, goal->lhs, input) != run(model, goal->rhs, input);
  }
  FoundModel search() {
    Budget budget(defaultCompletionBudget);
    return findModel(context, axioms, goal, budget);
  }

  Context context;
  Module module;
  std::vector<Equation> axioms;
  std::optional<Equation> goal;
};

TEST(ModelSearch, RefutesWhatDoesNotFollow) {
  for (const char *text : {
           "axiom a^2 === id; axiom b^3 === id; axiom (a . b)^3 === id; check a . b === b . a;",
           "axiom a . b . a === b . a . b; check a === b;",
           "axiom a^29 === id; check a . e === e;",
           "axiom a^2 === id; axiom b^3 === id; axiom (a . b)^7 === id; check a . b === b . a;",
           "axiom a^7 === id; check p . a === p;",
           "axiom a^7 === id; check a === id;",
           "axiom back . into === id; check into . back === id;",
           "axiom p . a === not . p; check a . a === id;",
           ("axiom mul . <mul . <fst, fst . snd>, snd . snd> === mul . <fst, mul . snd>;"
            "axiom mul . <e . <>, id> === id; check mul === mul . <snd, fst>;"),
           "axiom succ . pred . size === size; check size === 1 . <>;",
           "axiom f . g === id; check g . f === id;",
           "axiom f . succ === succ . f; check f === id;",
           "axiom f . succ === succ . succ . f; check f . 0 === 0;",
           "axiom f . f === id; check f === id;",
           "axiom f . 1000 === 5; axiom f . 2000 === 7; check f . 3000 === 5;",
           "axiom (>) . <f, id> === true . <>; check f === succ;",
           "axiom even . succ === not . even; check even . 0 === true;",
           "axiom add === add . <snd, fst>; axiom add . <id, 0 . <>> === id; check add === (+);",
           "axiom f . (*) . <id, 2 . <>> === id; check f . 1 === 0;",
           "axiom f === (*) . <id, 10 . <>>; check f . 3 === 31;",
           "axiom f^6 === id; check f^3 === id;",
           "axiom pick . inl === inl; check pick . inr . a === pick . inr;",
           "axiom a . some === some; check a === id;",
       }) {
    Problem problem(text);
    const FoundModel found = problem.search();
    EXPECT_TRUE(found && problem.refutes(*found.model, found.input)) << text;
  }
}

TEST(ModelSearch, FindsNothingForWhatFollows) {
  for (const char *text : {
           "axiom flip^3 === id; check flip === id;",
           "axiom a . a === id; check a^3 === a;",
           "axiom f . succ === succ . f; axiom f . 0 === 0; check f === id;",
       })
    EXPECT_FALSE(Problem(text).search()) << text;
}

TEST(ModelSearch, KeepsEachCarrierSmall) {
  Problem problem("axiom a^3 === id; axiom into . a === into; check a === id;");
  const FoundModel found = problem.search();
  ASSERT_TRUE(found);
  EXPECT_EQ(found.model->carrierSize(problem.context.signature().abstractTypes[0]), 3U);
  EXPECT_EQ(found.model->carrierSize(problem.context.signature().abstractTypes[1]), 1U);
  EXPECT_FALSE(found.model->satisfies(*problem.goal));
}

TEST(ModelSearch, DescribesAFunctionOnAllNumbers) {
  Problem problem("axiom f === succ . succ;");
  const FoundModel found = problem.search();
  ASSERT_TRUE(found);
  EXPECT_EQ(found.model->describe(), std::vector<std::string>{"f(n) = n + 2"});
}

TEST(ModelSearch, ThrowsOnlyWhereItMust) {
  Problem problem("exception E : Nat; op risky : Nat -> Nat throws E;");
  Context &context = problem.context;
  Term risky = context.model(problem.module.operations.back());
  problem.goal = {risky, context.compose(risky, context.succ())};
  const FoundModel found = problem.search();
  ASSERT_TRUE(found);
  EXPECT_TRUE(problem.refutes(*found.model, found.input));
  EXPECT_TRUE(problem.run(*found.model, problem.goal->lhs, found.input).isLeft());
  EXPECT_TRUE(problem.run(*found.model, problem.goal->rhs, found.input).isLeft());
}

TEST(ModelSearch, AgreesWithTheRuntimeOnRandomAxiomsWithEffects) {
  unsigned models = 0;
  unsigned contradictions = 0;
  for (uint64_t seed = 0; seed < 40; ++seed) {
    test::RandomTerms terms(seed);
    auto equation = [&](test::Ceiling ceiling) {
      Term lhs = terms.term(4, ceiling);
      return Equation{lhs, terms.term(lhs->source, lhs->target, 4, ceiling),
                      terms.random.oneIn(3) ? Relation::Weak : Relation::Strong};
    };
    const Equation axiom = equation({});
    const Equation goal = equation(test::pureOnly);
    Logic logic(terms.context, {});
    const std::vector<Equation> conditions = verificationConditions(logic, axiom);
    Budget budget(defaultCompletionBudget / 30);
    const FoundModel found = findModel(terms.context, conditions, goal, budget);
    const bool contradictory = haveNoModel(terms.context, conditions);
    contradictions += contradictory ? 1 : 0;
    if (!found)
      continue;
    ++models;
    EXPECT_FALSE(contradictory) << "seed " << seed;
    EXPECT_TRUE(found.model->satisfies(axiom)) << "seed " << seed;
    Evaluator evaluator(terms.context.signature(), *found.model);
    EXPECT_NE(evaluator.evaluate(goal.lhs, {{found.input}, {}}),
              evaluator.evaluate(goal.rhs, {{found.input}, {}}))
        << "seed " << seed;
  }
  EXPECT_GT(models, 5U);
  EXPECT_GT(contradictions, 5U);
}

TEST(PathModels, AreFoundJustWhereZ3FindsThem) {
  unsigned models = 0;
  for (uint64_t seed = 0; seed < 60; ++seed) {
    Random random(seed);
    auto word = [&] {
      std::string text = "(id : G -> G)";
      for (uint64_t length = random.below(5); length > 0; --length)
        text += random.pick(std::array{" . a", " . b", " . back . into", " . a"});
      return text;
    };
    std::string text;
    for (const char *keyword : {"axiom ", "axiom ", "check "}) {
      const char *start = random.oneIn(4) ? " . e" : "";
      text += keyword + word() + start;
      text += " === " + word() + start + ";";
    }
    Problem problem(text);
    Budget budget;
    const FoundModel found =
        findPathModel(problem.context, problem.axioms, *problem.goal, 3, UINT64_MAX, budget);
    // With a pair in it, the goal is for Z3 alone.
    const Equation paired{problem.context.pair(problem.goal->lhs, problem.goal->rhs),
                          problem.context.pair(problem.goal->rhs, problem.goal->rhs)};
    EXPECT_EQ(bool(found), bool(findModel(problem.context, problem.axioms, paired, budget, 3)))
        << text;
    EXPECT_TRUE(!found || problem.refutes(*found.model, found.input)) << text;
    models += found ? 1 : 0;
  }
  EXPECT_GT(models, 20U);
}

TEST(Model, ReplaysAnAxiomOnExceptionsAndStates) {
  Problem problem(R"(exception E : G; location x : G;
    axiom a . untag === untag;
    axiom update . a . lookup === id;
    axiom update . a . lookup ~ id;)");
  Budget budget;
  Term a = problem.context.operation(problem.module.operations.front());
  const Equation isIdentity{a, problem.context.id(a->source)};
  const FoundModel moving = findModel(problem.context, {}, isIdentity, budget);
  const FoundModel still = findModel(problem.context, isIdentity, std::nullopt, budget);
  ASSERT_TRUE(moving && still);
  EXPECT_FALSE(moving.model->satisfies(problem.axioms[0]));
  EXPECT_FALSE(moving.model->satisfies(problem.axioms[1]));
  EXPECT_TRUE(moving.model->satisfies(problem.axioms[2]));
  for (const Equation &axiom : problem.axioms)
    EXPECT_TRUE(still.model->satisfies(axiom));
}

TEST(NormalFormModel, RefutesWhereNoFiniteModelDoes) {
  for (const auto &[text, left] : {
           std::pair{"axiom a . b === id; check b . a === id;", "b(a(G#0))"},
           {"axiom a^20 === id; axiom b . e === e; check a^31 . e === e;", "a^11(e)"},
           {"axiom f . g === id; axiom f . 0 === 100; check g . f === id;", "101"},
       }) {
    Problem problem(text);
    Logic logic(problem.context, problem.module.axioms);
    Completion completion(reduceAxioms(logic, problem.module).all());
    completion.run(logic.budget);
    ASSERT_TRUE(NormalFormModel::exists(completion));
    RandomInterpretation others(0);
    NormalFormModel model(problem.context, completion, others);
    Term lhs = problem.goal->lhs;
    const Value input = defaultValue(lhs->source);
    EXPECT_EQ(model.respell(printValue(problem.run(model, lhs, input), lhs->target)), left);
    EXPECT_TRUE(problem.refutes(model, input)) << text;
  }
}

TEST(NormalFormModel, DoesNotExistOverBool) {
  Problem problem("axiom flip^3 === id;");
  Logic logic(problem.context, problem.module.axioms);
  Completion completion(reduceAxioms(logic, problem.module).all());
  ASSERT_TRUE(completion.run(logic.budget));
  EXPECT_FALSE(NormalFormModel::exists(completion));
}

TEST(Unsatisfiable, TellsAxiomsWithNoModel) {
  for (const auto &[text, expected] : {
           std::pair{"axiom f . 0 === 1; axiom f . 0 === 2;", true},
           {"axiom succ === id;", true},
           {"axiom p === true . <>; axiom p . e === false;", true},
           {"axiom flip . flip === not;", true},
           {"axiom succ . f === id;", true},
           {"axiom p . a === not . p; axiom a^3 === id;", true},
           {"axiom (id : G -> G) === e . <>; axiom p . a === not . p;", true},
           {"axiom (id : H -> H) === into . e . <>; axiom p . a === not . p;", false},
           {"axiom (true . <> : Empty -> Bool) === false . <>;", false},
           {"axiom f . succ === id;", false},
           {"axiom f . g === id;", false},
           {"axiom succ . pred . size === size;", false},
           {"axiom f . succ === succ . succ . f;", false},
           {"axiom even . succ === not . even;", false},
       }) {
    Problem problem(text);
    EXPECT_EQ(haveNoModel(problem.context, problem.axioms), expected) << text;
  }
}

} // namespace
} // namespace excc
