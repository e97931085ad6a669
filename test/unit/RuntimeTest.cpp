#include "ir/Packing.h"
#include "ir/Printer.h"
#include "runtime/PackedValues.h"
#include "runtime/ValueText.h"
#include "support/Error.h"
#include "test/unit/RandomTerms.h"

#include <gtest/gtest.h>

namespace excc::test {
namespace {

class Runtime : public testing::Test {
protected:
  Runtime() { context.closeSignature(); }

  bool holds(Term lhs, Term rhs, Relation relation) const {
    return holdsInRandomModels(context, {lhs, rhs, relation}, 1);
  }

  Context context;
  Type nat = context.natType();
  Type file = context.declareType("File");
  const Exception *a = context.declareException("A", nat);
  const Exception *b = context.declareException("B", nat);
  const Location *x = context.declareLocation("x", nat);
  const Location *y = context.declareLocation("y", nat);
  const Signature &signature = context.signature();
};

TEST_F(Runtime, TellsTheFourRelationsApart) {
  Term id = context.id(nat);
  Term recovers = context.compose(context.untag(a), context.tag(a));
  Term stores = context.compose(context.lookup(x), context.update(x));
  EXPECT_TRUE(holds(recovers, id, Relation::OnValues));
  EXPECT_FALSE(holds(recovers, id, Relation::OnResults));
  EXPECT_TRUE(holds(stores, id, Relation::OnResults));
  EXPECT_FALSE(holds(stores, id, Relation::OnValues));
  EXPECT_TRUE(holds(context.compose(stores, recovers), id, Relation::Weak));
  EXPECT_FALSE(holds(context.succ(), id, Relation::Weak));
}

TEST_F(Runtime, PacksEveryExceptionAndTheWholeState) {
  const Exception *any = signature.anyException;
  EXPECT_TRUE(holds(context.compose(context.tag(any), context.untag(any)),
                    context.id(context.emptyType()), Relation::Strong));
  // The names are (A, (B, Foreign)) and (x, (y, world)).
  Term packB = context.compose(context.inr(any->type), context.inl(any->type->right));
  EXPECT_TRUE(holds(context.compose(context.tag(any), packB), context.tag(b), Relation::Strong));
  Type state = signature.wholeState->type;
  Term readY = context.compose(context.first(state->right), context.second(state),
                               context.lookup(signature.wholeState));
  EXPECT_TRUE(holds(readY, context.lookup(y), Relation::Strong));
}

TEST_F(Runtime, AnOperationDoesWhatItsModelSays) {
  const Operation *operation = context.declareOperation({"f", nat, nat, {b}, {}, {y}});
  Type result = modelTarget(context, *operation);
  Term id = context.id(nat);
  Term input = context.pair(id, context.compose(context.lookup(y), context.terminal(nat)));
  Term store = context.pair(context.first(result),
                            context.compose(context.update(y), context.second(result)));
  Term spelledOut =
      context.compose(context.copair(id, context.throwing(b, nat)), context.first(store->target),
                      store, context.model(operation), input);
  EXPECT_TRUE(holds(context.operation(operation), spelledOut, Relation::Strong));
}

TEST_F(Runtime, ReportsACallWithTheStatesAroundIt) {
  struct Doubling final : Interpretation {
    Value apply(const Operation &, const Value &input) override {
      return Value::pair(Value::right(input.first()), Value::number(2 * input.first().asNumber()));
    }
    Value some(Type type) override { return defaultValue(type); }
  } interpretation;
  const Operation *operation = context.declareOperation({"f", nat, nat, {b}, {}, {y}});
  std::vector<Event> events;
  Evaluator evaluator(signature, interpretation);
  evaluator.observer = [&](const Event &event) { events.push_back(event); };
  Configuration input;
  input.outcome.value = Value::number(4);
  input.state = defaultValue(signature.wholeState->type);
  evaluator.evaluate(context.at(7, context.operation(operation)), input);
  ASSERT_EQ(events.size(), 1U);
  const Event &call = events.front();
  EXPECT_EQ(call.line, 7U);
  EXPECT_EQ(printCall(call.operation->name, call.argument, nat), "f(4)");
  EXPECT_EQ(printOutcome(call.outcome, nat), "throw B(4)");
  EXPECT_EQ(printValue(call.stateBefore, signature.wholeState->type), "(0, 0, World#0)");
  EXPECT_EQ(printValue(call.stateAfter, signature.wholeState->type), "(0, 8, World#0)");
}

TEST_F(Runtime, StopsAtTheStepLimit) {
  Term doubled = context.succ();
  for (unsigned i = 0; i < 60; ++i)
    doubled = context.compose(doubled, doubled);
  ClosedInterpretation interpretation;
  Evaluator evaluator(signature, interpretation);
  evaluator.stepLimit = 1000;
  Configuration input;
  input.outcome.value = Value::number(0);
  EXPECT_THROW(evaluator.evaluate(doubled, input), LimitExceeded);
}

TEST_F(Runtime, KnowsThatARunNeverEndsOnlyFromARepeatedState) {
  ClosedInterpretation interpretation;
  Evaluator evaluator(signature, interpretation);
  evaluator.stepLimit = 10'000;
  std::vector<Event> events;
  evaluator.observer = [&](const Event &event) { events.push_back(event); };
  Configuration input{{Value::number(5)}, defaultValue(signature.wholeState->type)};
  auto forEver = [&](Term step) {
    return context.loop(context.compose(context.inr(context.sum(file, step->source)), step));
  };

  const Configuration stuck = evaluator.evaluate(forEver(context.pred()), input);
  EXPECT_EQ(printOutcome(stuck.outcome, file), "never ends");
  ASSERT_EQ(events.back().kind, Event::Kind::Repeat);
  EXPECT_EQ(events.at(events.back().round).argument, Value::number(0));
  EXPECT_TRUE(agree(Relation::Strong, input, stuck, stuck));
  EXPECT_FALSE(agree(Relation::Weak, input, stuck, {{}, stuck.state}));

  EXPECT_THROW(evaluator.evaluate(forEver(context.succ()), input), LimitExceeded);
  input.outcome.value = {};
  Term count = context.compose(context.update(x), context.succ(), context.lookup(x));
  EXPECT_THROW(evaluator.evaluate(forEver(count), input), LimitExceeded);
}

TEST_F(Runtime, ComparesAndFreesVeryDeepValues) {
  auto deep = [&](uint64_t identity) {
    Value value = Value::element(file, identity);
    for (unsigned i = 0; i < 300'000; ++i)
      value = i % 2 == 0 ? Value::pair(value, Value::truth(true)) : Value::pair({}, value);
    return value;
  };
  EXPECT_TRUE(deep(1) == deep(1));
  EXPECT_FALSE(deep(1) == deep(2));
}

TEST_F(Runtime, AConditionalPrintsAsTheTermThatItMeans) {
  Term id = context.id(nat);
  Term test = context.compose(context.arithmetic(Operator::Less), context.pair(id, context.succ()));
  Term conditional = context.ifThenElse(test, context.succ(), context.pred());
  EXPECT_TRUE(holds(conditional, context.succ(), Relation::Strong));
  const Module module;
  EXPECT_EQ(Printer(context, module).term(conditional),
            "[succ . fst | pred . fst] . dist . <id, (<) . <id, succ>>");
}

} // namespace
} // namespace excc::test
