#include "passes/prove/counterexample/Habits.h"

#include "support/Error.h"

#include "llvm/ADT/SetVector.h"

namespace excc {
namespace {

/// The operations that do not return fresh values. Each throws the name beside it, or, for null,
/// returns the plainest value.
using Habits = llvm::SmallVector<std::pair<const Operation *, const Exception *>, 4>;

class HabitualInterpretation final : public AnsweringInterpretation {
public:
  HabitualInterpretation(const Context &context, const Habits &habits)
      : AnsweringInterpretation(context), habits(habits) {}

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
    const auto *habit =
        llvm::find_if(habits, [&](const auto &each) { return each.first == &operation; });
    const bool isUsual = habit == habits.end();
    if (isUsual ? !operation.target->inhabited : !habit->second)
      return nullptr;
    answer.outcome = isUsual ? Outcome{fresh(operation.target)}
                             : Outcome{fresh(habit->second->type), habit->second};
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

  const Habits &habits;
  Script::Answer answer{};
  unsigned long leavesMade = 0;
};

/// Breadth first: a run is followed by those that give one more habit, to an operation that it was
/// the first to reach.
class HabitSearch {
public:
  HabitSearch(const Context &context, const Equation &equation)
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
      HabitualInterpretation model(context, trial.habits);
      const Configuration input = model.start(equation.lhs->source);
      Evaluator evaluator(context.signature(), model);
      evaluator.stepLimit = stepLimit;
      try {
        if (!evaluator.holds(equation, input))
          return record(context, equation, model, input);
      } catch (const LimitExceeded &) {
        // Another habit may end the run sooner.
      }
      branchFrom(trial, model.called);
    }
    return std::nullopt;
  }

private:
  struct Trial {
    Habits habits;
    /// What the runs that led here have called.
    std::shared_ptr<const llvm::SetVector<const Operation *>> reached;
  };

  void branchFrom(const Trial &trial, const llvm::SetVector<const Operation *> &called) {
    auto reached = std::make_shared<llvm::SetVector<const Operation *>>(*trial.reached);
    auto add = [&](const Operation *operation, const Exception *name) {
      if (trials.size() < mostRuns)
        trials.emplace_back(Trial{trial.habits, reached}).habits.emplace_back(operation, name);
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

std::optional<Script> testWithHabits(const Context &context, const Equation &equation,
                                     Budget &budget) {
  if (!equation.lhs->source->inhabited)
    return std::nullopt;
  return HabitSearch(context, equation).run(budget);
}

} // namespace excc
