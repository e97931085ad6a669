// The solver on random questions: the kernel accepts each proof, and the runtime each model.
#include "passes/prove/solver/Solver.h"
#include "passes/prove/solver/Inferences.h"
#include "runtime/Evaluator.h"
#include "runtime/Random.h"
#include "test/unit/RandomTerms.h"

#include <gtest/gtest.h>

namespace excc::test {
namespace {

/// Symbolic values over three numbers, two elements and a sum.
class Questions {
public:
  explicit Questions(uint64_t seed) : random(seed) {}

  Context context;
  Type nat = context.natType();
  Type element = declareSignature();
  Type either = context.sum(nat, element);
  Type both = context.product(nat, element);
  Logic logic{context, {}};
  Values values{logic, context.product(context.product(both, both), context.product(nat, either))};
  Solver solver{values};
  Random random;

  Term input(std::initializer_list<bool> path) {
    Term part = values.input();
    for (bool onLeft : path)
      part = values.component(part, onLeft);
    return part;
  }
  Term x = input({true, true, true});
  Term y = input({true, false, true});
  Term z = input({false, true});

  Term numeral(uint64_t number) { return context.compose(context.number(number), values.unit()); }
  Term operate(Operator op, Term left, Term right) {
    return smt::operate(context, op, left, right);
  }
  Term holds(Term test) { return context.pair(test, values.constant(true)); }
  Term call(Type target, Term argument) {
    Term &function = functions[{argument->target, target}];
    if (!function)
      function = context.operation(context.declareOperation(
          {"f" + std::to_string(functions.size()), argument->target, target, {}, {}, {}}));
    return context.compose(function, argument);
  }
  Type anyType() { return random.pick(std::array{nat, nat, element, either, both}); }

  Term value(Type type, unsigned depth) {
    if (depth > 0 && random.oneIn(3)) {
      if (random.oneIn(2))
        return call(type, value(anyType(), depth - 1));
      Term condition = value(context.boolType(), depth - 1);
      Term whenTrue = value(type, depth - 1);
      return context.ifThenElse(condition, whenTrue, value(type, depth - 1));
    }
    const unsigned below = std::max(depth, 1U) - 1;
    if (type == both) {
      Term left = value(nat, below);
      return random.oneIn(2) ? input({true, random.oneIn(2)})
                             : context.pair(left, value(element, below));
    }
    if (type == either) {
      const bool onLeft = random.oneIn(2);
      return random.oneIn(2) ? input({false, false})
                             : values.inject(either, onLeft, value(onLeft ? nat : element, below));
    }
    if (type->isBool())
      return random.oneIn(4) ? values.observe(Observer::IsLeft, value(either, below))
                             : binary(Operator::Equal, 6, below);
    if (depth > 0 && random.oneIn(4))
      return random.oneIn(2) ? values.component(value(both, below), type == nat)
                             : values.observe(type == nat ? Observer::Left : Observer::Right,
                                              value(either, below));
    if (type == element)
      return input({true, random.oneIn(2), false});
    return depth > 0 ? binary(Operator::Add, 5, below)
                     : random.pick(std::array{x, y, z, numeral(random.below(4))});
  }

  /// Checks the proof or the model.
  Solver::Answer ask(llvm::ArrayRef<Term> guards, Term lhs, Term rhs) {
    const uint64_t before = logic.kernel.steps();
    const Solver::Answer answer = solver.check(guards, lhs, rhs);
    stepsOfChecks += logic.kernel.steps() - before;
    if (answer == Solver::Valid) {
      Theorem proof = solver.prove();
      EXPECT_EQ(proof->equation(), (Equation{lhs, rhs}));
      EXPECT_FALSE(proof->trusting);
      for (Term guard : proof->guards())
        EXPECT_TRUE(llvm::is_contained(guards, guard));
    } else if (answer == Solver::Invalid) {
      Countermodel &model = solver.model();
      Evaluator evaluator(context.signature(), model);
      const Configuration start{{model.input}, defaultValue(context.signature().wholeState->type)};
      EXPECT_FALSE(evaluator.holds({lhs, rhs}, start));
      for (Term guard : guards)
        EXPECT_TRUE(evaluator.holds({guard->left(), guard->right()}, start));
    }
    return answer;
  }
  Solver::Answer askIfAbsurd(llvm::ArrayRef<Term> guards) {
    return ask(guards, values.constant(true), values.constant(false));
  }

  uint64_t stepsOfChecks = 0;

private:
  Type declareSignature() {
    Type declared = context.declareType("T");
    context.closeSignature();
    return declared;
  }

  /// One of `count` operators, from `first` on. It is linear.
  Term binary(Operator first, unsigned count, unsigned depth) {
    const auto op = static_cast<Operator>(static_cast<unsigned>(first) + random.below(count));
    Term left = value(nat, depth);
    const bool needsNumeral = op >= Operator::Multiply && !isComparison(op);
    return operate(op, left, needsNumeral ? numeral(random.below(5)) : value(nat, depth));
  }

  std::map<std::pair<Type, Type>, Term> functions;
};

TEST(Solver, DecidesRandomQuestions) {
  std::array<unsigned, 3> answers{};
  for (uint64_t seed = 0; seed < seeds(40); ++seed) {
    SCOPED_TRACE(seed);
    Questions ask(seed);
    std::vector<Term> guards;
    // Each question has one guard more, until they contradict each other.
    do {
      Type type = ask.random.oneIn(2) ? ask.context.boolType() : ask.anyType();
      Term lhs = ask.value(type, 3);
      Term rhs = type->isBool() ? ask.values.constant(ask.random.oneIn(2)) : ask.value(type, 2);
      ++answers.at(ask.ask(guards, lhs, rhs));
      guards.push_back(ask.context.pair(lhs, rhs));
      ++answers.at(ask.ask(guards, ask.call(ask.element, lhs), ask.call(ask.element, rhs)));
    } while (guards.size() < 12 && ask.askIfAbsurd(guards) == Solver::Invalid);
  }
  EXPECT_EQ(answers[Solver::Unknown], 0U);
  EXPECT_GT(answers[Solver::Valid], 150U);
  EXPECT_GT(answers[Solver::Invalid], 150U);
}

TEST(Solver, DecidesRandomSystemsOverTheIntegers) {
  std::array<unsigned, 3> answers{};
  for (uint64_t seed = 0; seed < seeds(200); ++seed) {
    SCOPED_TRACE(seed);
    Questions ask(seed);
    auto sum = [&] {
      Term total = ask.numeral(ask.random.below(30));
      for (Term unknown : {ask.x, ask.y, ask.z})
        total = ask.operate(
            Operator::Add, total,
            ask.operate(Operator::Multiply, unknown, ask.numeral(ask.random.below(12))));
      return total;
    };
    std::vector<Term> guards;
    for (int count = 0; count < 2; ++count) {
      // A thin slab: it has rational points, but perhaps no whole one.
      Term low = sum();
      Term middle =
          ask.random.oneIn(3) ? ask.operate(Operator::Remainder, sum(), ask.numeral(12)) : sum();
      Term high = ask.operate(Operator::Add, low, ask.numeral(ask.random.below(3)));
      guards.push_back(ask.holds(ask.operate(Operator::LessOrEqual, low, middle)));
      guards.push_back(ask.holds(ask.operate(Operator::LessOrEqual, middle, high)));
    }
    ++answers.at(ask.askIfAbsurd(guards));
  }
  EXPECT_EQ(answers[Solver::Unknown], 0U);
  EXPECT_GT(answers[Solver::Valid], 20U);
  EXPECT_GT(answers[Solver::Invalid], 20U);
}

TEST(Solver, AgreesWithEnumerationOnLargeModuli) {
  constexpr uint64_t range = 300;
  std::array<unsigned, 3> answers{};
  for (uint64_t seed = 0; seed < seeds(60); ++seed) {
    SCOPED_TRACE(seed);
    Questions ask(seed);
    const uint64_t modulus = 100'000 + ask.random.below(100'000);
    const uint64_t first = ask.random.below(modulus);
    const uint64_t second = ask.random.below(modulus);
    const uint64_t wanted = ask.random.below(modulus);
    bool exists = false;
    for (uint64_t both = 0; both < range * range; ++both)
      exists |= (both / range * first + both % range * second) % modulus == wanted;
    Term sum =
        ask.operate(Operator::Add, ask.operate(Operator::Multiply, ask.x, ask.numeral(first)),
                    ask.operate(Operator::Multiply, ask.y, ask.numeral(second)));
    Term remainder = ask.operate(Operator::Remainder, sum, ask.numeral(modulus));
    const Solver::Answer answer =
        ask.askIfAbsurd({ask.holds(ask.operate(Operator::Less, ask.x, ask.numeral(range))),
                         ask.holds(ask.operate(Operator::Less, ask.y, ask.numeral(range))),
                         ask.holds(ask.operate(Operator::Equal, remainder, ask.numeral(wanted)))});
    EXPECT_EQ(answer, exists ? Solver::Invalid : Solver::Valid);
    ++answers.at(answer);
  }
  EXPECT_GT(answers[Solver::Valid], 10U);
  EXPECT_GT(answers[Solver::Invalid], 10U);
}

/// That each of `holes + 1` pigeons has a hole of its own.
std::vector<Term> pigeonholes(Questions &ask, unsigned holes) {
  std::vector<Term> guards;
  auto holeOf = [&](unsigned pigeon) { return ask.call(ask.nat, ask.numeral(pigeon)); };
  for (unsigned pigeon = 0; pigeon <= holes; ++pigeon) {
    guards.push_back(ask.holds(ask.operate(Operator::Less, holeOf(pigeon), ask.numeral(holes))));
    for (unsigned other = 0; other < pigeon; ++other)
      guards.push_back(ask.holds(ask.operate(Operator::NotEqual, holeOf(pigeon), holeOf(other))));
  }
  return guards;
}

TEST(Solver, ReplaysLearnedClausesButOnlyWhenAsked) {
  Questions ask(0);
  std::vector<Term> guards = pigeonholes(ask, 4);
  EXPECT_EQ(ask.askIfAbsurd(guards), Solver::Valid);
  EXPECT_LT(10 * ask.stepsOfChecks, ask.logic.kernel.steps());
  guards.pop_back();
  EXPECT_EQ(ask.askIfAbsurd(guards), Solver::Invalid);
}

TEST(Solver, StopsWhenTheBudgetIsSpent) {
  Questions ask(0);
  ask.logic.budget = Budget(200'000);
  EXPECT_THROW(ask.askIfAbsurd(pigeonholes(ask, 14)), OutOfBudget);
  ask.logic.budget = Budget();
  EXPECT_EQ(ask.askIfAbsurd(pigeonholes(ask, 2)), Solver::Valid);
}

TEST(Solver, KeepsOnlyTheGuardsThatItNeeds) {
  Questions ask(0);
  auto below = [&](Term number, uint64_t bound) {
    return ask.operate(Operator::Less, number, ask.numeral(bound));
  };
  Term needed = ask.holds(below(ask.x, 3));
  ASSERT_EQ(ask.solver.check({ask.holds(below(ask.y, 3)), needed}, below(ask.x, 5),
                             ask.values.constant(true)),
            Solver::Valid);
  EXPECT_EQ(ask.solver.prove()->guards(), llvm::ArrayRef<Term>(needed));
}

TEST(Solver, FollowsALongChainOfCallsInLinearWork) {
  constexpr uint64_t length = 2000;
  Questions ask(0);
  Term one = ask.x;
  Term other = ask.y;
  for (uint64_t step = 0; step < length; ++step) {
    one = ask.call(ask.nat, ask.operate(Operator::Add, one, ask.z));
    other = ask.call(ask.nat, ask.operate(Operator::Add, ask.z, other));
  }
  ask.logic.budget = Budget(400 * length);
  EXPECT_EQ(ask.ask(ask.context.pair(ask.x, ask.y), one, other), Solver::Valid);
}

} // namespace
} // namespace excc::test
