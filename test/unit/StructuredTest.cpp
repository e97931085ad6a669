// Random functions of the structured IR, each built together with a closure that runs it directly.
#include "frontend/structured/Elaborate.h"
#include "runtime/Evaluator.h"
#include "runtime/PackedValues.h"
#include "runtime/Random.h"
#include "support/Error.h"

#include <gtest/gtest.h>

#include <map>

namespace excc::test {
namespace {

using structured::Builder;
using structured::Label;
using structured::Variable;

/// How a part of a function ended. All values are numbers, and Unit is 0.
struct Completion {
  uint64_t value = 0;
  const Exception *thrown = nullptr;
  const Label *target = nullptr;
  bool continues = false;

  bool isNormal() const { return !thrown && !target; }
};

struct Machine {
  std::map<const Variable *, uint64_t> variables;
  std::vector<Completion> caught;
  uint64_t trail = 0;
};

struct Program {
  structured::Expr *expr;
  std::function<Completion(Machine &)> run;
};

struct ProgramShape {
  unsigned variables;
  unsigned statements;
  int depth;
};

class ProgramMaker {
public:
  ProgramMaker(Builder &builder, uint64_t seed, ProgramShape shape)
      : b(builder), context(builder.context), random(seed), shape(shape) {}

  Variable *declare() { return variables.emplace_back(b.variable(nat)); }

  Program body() {
    std::vector<Program> statements;
    for (unsigned count = 0; count < shape.variables; ++count)
      statements.push_back(let(0));
    statements.push_back(block(shape.depth, shape.statements));
    for (Variable *variable : variables)
      if (!random.oneIn(3))
        statements.push_back(mark(read(variable)));
    return sequence(statements, number(1));
  }

private:
  struct Target {
    Label *label;
    bool isLoop;
  };
  static constexpr uint64_t modulus = 1009;

  /// `first`, and if that gives a value, `rest` of it.
  template <class Rest>
  static Program then(structured::Expr *expr, const Program &first, Rest rest) {
    return {expr, [run = first.run, rest](Machine &machine) {
              const Completion result = run(machine);
              return result.isNormal() ? rest(machine, result.value) : result;
            }};
  }

  Program literal(uint64_t value) {
    return {b.constant(context.number(value)), [=](Machine &) { return Completion{value}; }};
  }

  Program read(Variable *variable) {
    return {b.read(variable),
            [=](Machine &machine) { return Completion{machine.variables.at(variable)}; }};
  }

  Program binary(Operator op, const Program &left, const Program &right) {
    return then(b.apply(context.arithmetic(op), b.tuple({left.expr, right.expr})), left,
                [op, run = right.run](Machine &machine, uint64_t first) {
                  Completion result = run(machine);
                  if (result.isNormal())
                    result.value = calculate(op, first, result.value).get_ui();
                  return result;
                });
  }

  /// Adds a value to the trail, so that the order of effects shows.
  Program mark(const Program &value) {
    const Location *trail = context.signature().locations.front();
    auto with = [&](Operator op, Term left, Term right) {
      return context.compose(context.arithmetic(op), context.pair(left, right));
    };
    auto constant = [&](Term term) { return context.compose(term, context.terminal(nat)); };
    Term scaled =
        with(Operator::Multiply, constant(context.lookup(trail)), constant(context.number(31)));
    Term next = with(Operator::Remainder, with(Operator::Add, scaled, context.succ()),
                     constant(context.number(modulus * modulus)));
    return then(b.apply(context.compose(context.update(trail), next), value.expr, {1}), value,
                [](Machine &machine, uint64_t marked) {
                  machine.trail = (machine.trail * 31 + marked + 1) % (modulus * modulus);
                  return Completion();
                });
  }

  static Completion store(Machine &machine, const Variable *variable, uint64_t value) {
    machine.variables[variable] = value;
    return {};
  }

  Program let(int depth) {
    const Program value = number(depth);
    Variable *variable = declare();
    return then(b.let(variable, value.expr), value,
                [=](Machine &machine, uint64_t given) { return store(machine, variable, given); });
  }

  Program assign(Variable *variable, const Program &value) {
    return then(b.assign(variable, value.expr), value,
                [=](Machine &machine, uint64_t given) { return store(machine, variable, given); });
  }

  Program sequence(const std::vector<Program> &statements, const Program &value) {
    llvm::SmallVector<structured::Expr *> parts;
    for (const Program &statement : statements)
      parts.push_back(statement.expr);
    return {b.block(parts, value.expr), [=](Machine &machine) {
              for (const Program &statement : statements)
                if (const Completion result = statement.run(machine); !result.isNormal())
                  return result;
              return value.run(machine);
            }};
  }

  Program branch(const Program &test, const Program &whenTrue, const Program &whenFalse) {
    return then(b.ifElse(test.expr, whenTrue.expr, whenFalse.expr), test,
                [=](Machine &machine, uint64_t holds) {
                  return (holds != 0 ? whenTrue : whenFalse).run(machine);
                });
  }

  static Program nothing() {
    return {nullptr, [](Machine &) { return Completion(); }};
  }

  Program oneIn(uint64_t count, int depth) {
    const Program value = number(depth);
    const Program rest = binary(Operator::Remainder, value, literal(count));
    return binary(Operator::Equal, rest, literal(1));
  }

  Program leave(int depth) {
    if (clauseDepth > 0 && random.oneIn(4))
      return {b.rethrow({1}), [](Machine &machine) { return machine.caught.back(); }};
    if (!targets.empty() && random.oneIn(2)) {
      const Target target = random.pick(targets);
      if (target.isLoop && random.oneIn(2))
        return {b.continueAt(target.label), [=](Machine &) {
                  return Completion{0, nullptr, target.label, true};
                }};
      const Program value = number(depth);
      return then(b.breakFrom(target.label, value.expr), value, [=](Machine &, uint64_t given) {
        return Completion{given, nullptr, target.label};
      });
    }
    const Program value = number(depth);
    if (random.oneIn(8))
      return then(b.returning(value.expr), value, [label = b.label()](Machine &, uint64_t given) {
        return Completion{given, nullptr, label};
      });
    const Exception *name = context.signature().exceptions[random.below(3)];
    return then(b.throwing(name, value.expr, {1}), value, [=](Machine &, uint64_t given) {
      return Completion{given, name};
    });
  }

  Program statement(int depth, unsigned blockLength) {
    switch (random.below(8)) {
    case 0:
      return let(depth);
    case 1:
      return mark(number(depth));
    case 2:
    case 3: {
      const Program test = oneIn(3 + blockLength, 0);
      return branch(test, leave(depth - 1), nothing());
    }
    case 4:
      return number(depth);
    default: {
      const Program value = number(random.oneIn(4) ? depth : 0);
      const Program grown = binary(Operator::Add, value, number(0));
      return assign(random.pick(variables), binary(Operator::Remainder, grown, literal(modulus)));
    }
    }
  }

  Program block(int depth, unsigned most) {
    const size_t outer = variables.size();
    std::vector<Program> statements;
    const unsigned length = random.below(most + 1);
    while (statements.size() < length)
      statements.push_back(statement(random.below(length) < 3 ? depth : 0, length));
    Program result = sequence(statements, random.oneIn(12) ? leave(0) : number(depth));
    variables.resize(outer);
    return result;
  }
  Program block(int depth) { return block(depth, shape.statements); }

  Program within(Target target, int depth) {
    targets.push_back(target);
    Program result = block(depth);
    targets.pop_back();
    return result;
  }

  Program labelled(int depth) {
    Label *label = b.label(nat);
    const Program inner = within({label, false}, depth);
    return {b.labelled(label, inner.expr), [=](Machine &machine) {
              const Completion result = inner.run(machine);
              return result.target == label ? Completion{result.value} : result;
            }};
  }

  /// Two rounds at most.
  Program loop(int depth) {
    Label *label = b.label(nat);
    Variable *count = b.variable(nat);
    const Program step = assign(count, binary(Operator::Add, read(count), literal(1)));
    structured::Expr *stop = b.ifElse(binary(Operator::Greater, read(count), literal(2)).expr,
                                      b.breakFrom(label, literal(7).expr));
    const Program inner = within({label, true}, depth);
    return {b.block({b.let(count, literal(0).expr)},
                    b.loop(label, b.block({step.expr, stop, inner.expr}), {1})),
            [=](Machine &machine) {
              for (int round = 0; round < 2; ++round) {
                const Completion result = inner.run(machine);
                if (result.target == label && !result.continues)
                  return Completion{result.value};
                if (!result.isNormal() && result.target != label)
                  return result;
              }
              return Completion{7};
            }};
  }

  /// A block with one more variable, which it may assign.
  std::pair<Variable *, Program> arm(int depth) {
    Variable *bound = declare();
    Program inner = block(depth);
    variables.pop_back();
    return {bound, inner};
  }

  Program match(int depth) {
    Type sum = context.sum(nat, nat);
    const Program test = oneIn(2, depth);
    auto inject = [&](Term side, uint64_t value) { return b.apply(side, literal(value).expr); };
    structured::Expr *choice =
        b.ifElse(test.expr, inject(context.inl(sum), 3), inject(context.inr(sum), 4));
    const auto left = arm(depth);
    const auto right = arm(depth);
    return then(b.match(choice, left.first, left.second.expr, right.first, right.second.expr), test,
                [=](Machine &machine, uint64_t isLeft) {
                  const auto &taken = isLeft != 0 ? left : right;
                  store(machine, taken.first, isLeft != 0 ? 3 : 4);
                  return taken.second.run(machine);
                });
  }

  Program tryCatch(int depth) {
    struct Handler {
      std::vector<const Exception *> names;
      std::pair<Variable *, Program> arm;
    };
    const Program inner = block(depth);
    std::vector<Handler> handlers(1 + random.below(2));
    std::vector<structured::Expr *> clauses;
    ++clauseDepth;
    for (Handler &handler : handlers) {
      for (const Exception *name : context.signature().declaredExceptions())
        if (random.oneIn(2))
          handler.names.push_back(name);
      handler.arm = handler.names.empty() ? std::pair(nullptr, block(depth - 1)) : arm(depth - 1);
      structured::Expr *code = handler.arm.second.expr;
      clauses.push_back(handler.names.empty()
                            ? b.catchAll(code, {1})
                            : b.clause(handler.names, b.bind(handler.arm.first), code, {1}));
    }
    --clauseDepth;
    return {b.tryCatch(inner.expr, clauses), [=](Machine &machine) {
              Completion result = inner.run(machine);
              const auto taken = llvm::find_if(handlers, [&](const Handler &handler) {
                return handler.names.empty() || llvm::is_contained(handler.names, result.thrown);
              });
              if (!result.thrown || taken == handlers.end())
                return result;
              store(machine, taken->arm.first, result.value);
              machine.caught.push_back(result);
              result = taken->arm.second.run(machine);
              machine.caught.pop_back();
              return result;
            }};
  }

  Program tryFinally(int depth) {
    const Program inner = block(depth);
    const Program cleanup = block(depth - 1, 3);
    return {b.tryFinally(inner.expr, cleanup.expr, {1}), [=](Machine &machine) {
              const Completion pending = inner.run(machine);
              const Completion result = cleanup.run(machine);
              return result.isNormal() ? pending : result;
            }};
  }

  Program number(int depth) {
    if (depth <= 0)
      return random.oneIn(4) ? literal(random.below(9)) : read(random.pick(variables));
    switch (random.below(10)) {
    case 0: {
      const Program left = number(depth - 1);
      return binary(Operator::Add, left, number(depth - 1));
    }
    case 1: {
      const Program test = oneIn(2, depth - 1);
      const Program whenTrue = block(depth - 1);
      return branch(test, whenTrue, block(depth - 1));
    }
    case 2:
      return labelled(depth - 1);
    case 3:
    case 4:
      return loop(depth - 1);
    case 5:
      return match(depth - 1);
    case 6:
    case 7:
      return tryCatch(depth - 1);
    default:
      return tryFinally(depth - 1);
    }
  }

  Builder &b;
  Context &context;
  Type nat = context.natType();
  Random random;
  ProgramShape shape;
  std::vector<Variable *> variables;
  std::vector<Target> targets;
  unsigned clauseDepth = 0;
};

void expectSameAsDirectRun(uint64_t seeds, ProgramShape shape) {
  for (uint64_t seed = 0; seed < seeds; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    Context context;
    for (const char *name : {"A", "B", "C"})
      context.declareException(name, context.natType());
    const Location *trail = context.declareLocation("trail", context.natType());
    context.closeSignature();
    const Signature &signature = context.signature();
    Builder builder(context, context.natType());
    ProgramMaker maker(builder, seed, shape);
    Variable *parameter = maker.declare();
    const Program program = maker.body();
    const structured::Elaboration terms =
        elaborate(builder, builder.function(builder.bind(parameter), program.expr));

    ClosedInterpretation interpretation;
    for (uint64_t argument = 0; argument < 6; ++argument) {
      Machine machine;
      machine.variables[parameter] = argument;
      const Completion expected = program.run(machine);
      const Configuration found =
          Evaluator(signature, interpretation)
              .evaluate(argument == 0 ? terms.located : terms.body,
                        {{Value::number(argument)}, defaultValue(signature.wholeState->type)});
      ASSERT_EQ(found.outcome, (Outcome{Value::number(expected.value), expected.thrown}));
      ASSERT_EQ(readLocation(signature, found.state, trail), Value::number(machine.trail));
    }
  }
}

TEST(Structured, SmallFunctionsMeanWhatTheySay) { expectSameAsDirectRun(1500, {2, 3, 2}); }
TEST(Structured, DeepFunctionsMeanWhatTheySay) { expectSameAsDirectRun(150, {4, 3, 4}); }
TEST(Structured, WideFunctionsMeanWhatTheySay) { expectSameAsDirectRun(25, {70, 120, 2}); }

class StructuredMisuse : public testing::Test {
protected:
  StructuredMisuse() { context.closeSignature(); }
  void expectRefused(structured::Expr *body) {
    EXPECT_THROW(elaborate(b, b.function(b.unit(), body)), IllFormed);
  }

  Context context;
  Builder b{context, context.unitType()};
  Variable *x = b.variable(context.unitType());
};

TEST_F(StructuredMisuse, AVariableOutsideItsBlock) {
  expectRefused(b.block({b.block({b.let(x, b.unit())})}, b.read(x)));
}

TEST_F(StructuredMisuse, AJumpOutsideItsLabel) { expectRefused(b.breakFrom(b.label())); }

TEST_F(StructuredMisuse, RethrowOutsideAClause) { expectRefused(b.rethrow()); }

TEST_F(StructuredMisuse, APartUsedTwice) {
  structured::Expr *part = b.unit();
  expectRefused(b.block({part, part}));
}

TEST_F(StructuredMisuse, AValueOfTheWrongType) {
  EXPECT_THROW(b.assign(x, b.constant(context.number(1))), IllFormed);
}

TEST(Structured, DeadStoresLeaveNoTrace) {
  Context context;
  context.closeSignature();
  Type nat = context.natType();
  Term hash = context.operation(context.declareOperation({"hash", nat, nat, {}, {}, {}}));
  auto withDeadStores = [&](bool dropsPureCalls) {
    Builder b(context, nat);
    Variable *n = b.variable(nat);
    Variable *copy = b.variable(nat);
    structured::Expr *body = b.block({b.let(copy, b.constant(context.number(0))),
                                      b.assign(copy, b.apply(hash, b.read(n))),
                                      b.assign(copy, b.apply(context.succ(), b.read(copy)))},
                                     b.read(n));
    return elaborate(b, b.function(b.bind(n), body), {.dropsPureCalls = dropsPureCalls}).body;
  };
  EXPECT_EQ(withDeadStores(true), context.id(nat));
  EXPECT_TRUE(withDeadStores(false)->has(HasUnknown));
}

} // namespace
} // namespace excc::test
