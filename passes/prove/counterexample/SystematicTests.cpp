#include "passes/prove/counterexample/SystematicTests.h"

#include "support/Error.h"

#include "llvm/ADT/SetVector.h"

namespace excc {
namespace {

/// The operations that do not return fresh values. Each throws the name beside it, or, for null,
/// returns the plainest value.
using TestStrategy = llvm::SmallVector<std::pair<const Operation *, const Exception *>, 4>;

class StrategyInterpretation final : public AnsweringInterpretation {
public:
  StrategyInterpretation(const Context &context, const Equation &equation,
                         const TestStrategy &strategy)
      : AnsweringInterpretation(context, equation), strategy(strategy) {}

  Value some(Type type) override { return defaults.of(type); }

  Configuration start(Type source) {
    Script script{{fresh(source)}, {}, {}, {}};
    for (const Location *name : context.signature().declaredLocations())
      script.contents.emplace_back(name, fresh(name->type));
    return script.start(context);
  }

  llvm::SetVector<const Operation *> called;

private:
  const Script::Answer *nextAnswer(const Operation &operation) override {
    called.insert(&operation);
    const auto *ending =
        llvm::find_if(strategy, [&](const auto &each) { return each.first == &operation; });
    const bool isUsual = ending == strategy.end();
    if (isUsual ? !operation.target->inhabited : !ending->second)
      return nullptr;
    answer.outcome = isUsual ? Outcome{fresh(operation.target)}
                             : Outcome{fresh(ending->second->type), ending->second};
    answer.changes.clear();
    constexpr size_t mostChanges = 8;
    if (!operation.writes.empty())
      for (const Location *name :
           context.signature().spelledOut(operation.writes).take_front(mostChanges))
        if (name != context.signature().world())
          answer.changes.emplace_back(name, fresh(name->type));
    return &answer;
  }

  /// Unlike the plainest value: it has new numbers and elements, and takes the other side of a sum.
  Value fresh(Type type) {
    constexpr uint32_t mostLeaves = 32;
    if (type->is(TypeKind::Unit) || type->size > mostLeaves)
      return defaults.of(type);
    if (type->is(TypeKind::Nat))
      return Value::number(++leavesMade);
    if (type->is(TypeKind::Abstract))
      return Value::element(type, ++leavesMade);
    if (type->is(TypeKind::Product)) {
      Value first = fresh(type->left);
      return Value::pair(std::move(first), fresh(type->right));
    }
    return type->isBool() || !type->right->inhabited ? Value::left(fresh(type->left))
                                                     : Value::right(fresh(type->right));
  }

  const TestStrategy &strategy;
  Script::Answer answer{};
  unsigned long leavesMade = 0;
};

/// Breadth first: a run is followed by those that fix the ending of one more operation, which it
/// was the first to reach.
class StrategySearch {
public:
  StrategySearch(const Context &context, const Equation &equation)
      : context(context), equation(equation) {
    constexpr uint64_t stepsOfAnEarlyExit = 20'000;
    const uint64_t size = uint64_t{equation.lhs->unfoldedSize} + equation.rhs->unfoldedSize;
    // Arithmetic on fresh numbers may grow without bound, where a proof would be short. A term that
    // is too large to run can still be left by an exception.
    stepLimit = size > 2 * uint64_t{limits::termSize} ? stepsOfAnEarlyExit : 4 * size;
    mostRuns = std::min<uint64_t>(64, 1 + limits::evaluationSteps / (2 * stepLimit));
  }

  std::optional<Script> run(Budget &budget) {
    for (size_t next = 0; next < trials.size(); ++next) {
      budget.check();
      const Trial trial = trials[next];
      StrategyInterpretation model(context, equation, trial.strategy);
      const Configuration input = model.start(equation.lhs->source);
      Evaluator evaluator(context.signature(), model);
      evaluator.stepLimit = stepLimit;
      try {
        if (!evaluator.holds(equation, input))
          return record(context, equation, model, input);
      } catch (const LimitExceeded &) {
        // Another strategy may end the run sooner.
      }
      branchFrom(trial, model.called);
    }
    return std::nullopt;
  }

private:
  struct Trial {
    TestStrategy strategy;
    /// What the runs that led here have called.
    std::shared_ptr<const llvm::SetVector<const Operation *>> reached;
  };

  void branchFrom(const Trial &trial, const llvm::SetVector<const Operation *> &called) {
    auto reached = std::make_shared<llvm::SetVector<const Operation *>>(*trial.reached);
    auto add = [&](const Operation *operation, const Exception *name) {
      if (trials.size() < mostRuns)
        trials.emplace_back(Trial{trial.strategy, reached}).strategy.emplace_back(operation, name);
    };
    constexpr size_t mostNames = 8;
    for (const Operation *operation : called) {
      if (!reached->insert(operation))
        continue;
      if (!operation->throws.empty())
        for (const Exception *name :
             context.signature().spelledOut(operation->throws).take_front(mostNames))
          add(operation, name);
      if (!operation->target->is(TypeKind::Unit))
        add(operation, nullptr);
    }
  }

  const Context &context;
  const Equation &equation;
  uint64_t stepLimit;
  uint64_t mostRuns;
  std::vector<Trial> trials{{{}, std::make_shared<llvm::SetVector<const Operation *>>()}};
};

} // namespace

std::optional<Script> testSystematically(const Context &context, const Equation &equation,
                                         Budget &budget) {
  if (!equation.lhs->source->inhabited)
    return std::nullopt;
  return StrategySearch(context, equation).run(budget);
}

} // namespace excc
