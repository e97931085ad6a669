#include "passes/prove/counterexample/Refutation.h"

#include "passes/axioms/models/ModelSearch.h"
#include "passes/axioms/models/NormalFormModel.h"
#include "passes/prove/counterexample/Shrink.h"
#include "passes/prove/solver/Decide.h"
#include "passes/reduce/Reduction.h"
#include "passes/reduce/normal-forms/Paths.h"
#include "runtime/PackedValues.h"
#include "support/Error.h"

#include <cassert>

namespace excc {

Runs Refutation::run(Interpretation &interpretation, const Configuration &input,
                     uint64_t stepLimit) {
  return runBothSides(context.signature(), check.equation, interpretation, input,
                      {stepLimit, callsAreObservable(module.axioms)});
}

void Refutation::keep(Interpretation &interpretation, const Configuration &input,
                      uint64_t stepLimit) {
  found = replay(context, printer, check, interpretation, input, module.axioms, stepLimit);
  if (found)
    found->equation = failingEquation(interpretation, input);
}

void Refutation::keepShrunk(Script script) {
  if (const std::optional<Script> shrunk = shrink(context, check.equation, std::move(script))) {
    ScriptedInterpretation played(context, check.equation, *shrunk);
    keep(played, shrunk->start(context), shrunk->stepLimit);
  }
}

bool Refutation::tryModel(Model &model, const Configuration &input, uint64_t stepLimit) {
  if (!run(model, input, stepLimit).differ ||
      !llvm::all_of(module.axioms,
                    [&](const Statement &axiom) { return model.satisfies(axiom.equation); }))
    return false;
  keep(model, input, stepLimit);
  if (!found)
    return false;
  found->model = model.describe();
  found->respell([&](std::string text) { return model.respell(std::move(text)); });
  return true;
}

bool Refutation::hasModels() const {
  return !knowledge ||
         (knowledge->reduced.unreduced.empty() && NormalFormModel::exists(knowledge->completion));
}

Runs Refutation::refuteIn(Interpretation &model, const Configuration &input, uint64_t stepLimit) {
  assert(hasModels());
  if (knowledge) {
    NormalFormModel words(context, knowledge->completion, model);
    Runs runs = run(words, input, stepLimit);
    runs.differ = runs.differ && tryModel(words, input, stepLimit);
    return runs;
  }
  Runs runs = run(model, input, stepLimit);
  if (runs.differ)
    keepShrunk(record(context, check.equation, model, input, stepLimit));
  if (runs.differ && !found)
    keep(model, input, stepLimit);
  return runs;
}

bool Refutation::tryPath(Interpretation &model, const Configuration &input) {
  const bool loops = holdsLoop(check.equation);
  // The axioms did not close this path, so no proof can follow.
  if (!hasModels())
    return run(model, input, loops ? schedule.shortRun : limits::evaluationSteps).differ;
  if (loops)
    tryPathWithLoops(model, input);
  else
    refuteIn(model, input, limits::evaluationSteps);
  return found.has_value();
}

void Refutation::tryPathWithLoops(Interpretation &model, const Configuration &input) {
  constexpr uint64_t deepening = 16;
  // For all paths together. After that, each gets one short run.
  constexpr uint64_t mostSteps = limits::evaluationSteps / 8;
  for (uint64_t stepLimit = schedule.shortRun;; stepLimit *= deepening) {
    const Runs runs = refuteIn(model, input, stepLimit);
    if (found || !runs.wasCutOff())
      return;
    logic.budget.check();
    stepsOnPaths += runs.steps;
    if (stepLimit == schedule.shortRun) {
      // As a script, the world stops changing where the runs were cut off, so they may now repeat.
      const Script script = record(context, check.equation, model, input, stepLimit);
      ScriptedInterpretation played(context, check.equation, script);
      refuteIn(played, script.start(context), 4 * stepLimit);
    }
    if (found || stepsOnPaths + stepLimit * deepening > mostSteps)
      return;
  }
}

void Refutation::tryTests(bool thoroughly) {
  if (found || !hasModels())
    return;
  const TestPool pool(check.equation);
  auto test = [&](uint64_t seed, uint64_t stepLimit) {
    logic.budget.check();
    SwarmTest model(context, check.equation, pool, seed);
    try {
      return SwarmSchedule::Result{refuteIn(model, model.input, stepLimit), model.magnitude};
    } catch (const LimitExceeded &) {
      // A proof may not need the steps or the numbers that a run does.
      return SwarmSchedule::Result{{.ends = {}, .sharedCalls = {}, .steps = stepLimit}, 0};
    }
  };
  if (thoroughly)
    schedule.runThoroughly(test);
  else
    schedule.runQuickly(test);
}

void Refutation::trySmallModels(Budget &budget) {
  // The search is for a model of pure equations, and there are none that say what a loop does.
  if (holdsLoop(check.equation) ||
      llvm::any_of(module.axioms, [](const Statement &axiom) { return holdsLoop(axiom.equation); }))
    return;
  const OrdinaryParts parts(context, check.equation);
  auto search = [&](const Equation &part, bool incoming) {
    if (found || !part.lhs->source->inhabited)
      return;
    const VerificationCondition condition = conditionWithinLimit(logic, part);
    if (condition.pure.lhs == condition.pure.rhs)
      return;
    if (const FoundModel small = findModel(context, knowledge->conditions, condition.pure, budget))
      tryModel(*small.model,
               configurationOf(context.signature(), small.input, condition.usesState, incoming),
               limits::evaluationSteps);
  };
  search(parts.onValues, false);
  if (parts.onExceptions)
    search(*parts.onExceptions, true);
}

/// Of the pure equations that the check comes down to, one that fails on a value at hand.
std::string Refutation::failingEquation(Interpretation &interpretation,
                                        const Configuration &input) {
  constexpr uint32_t readable = 256;
  const Equation &goal = check.equation;
  if (!suitsPathReducer(logic.context, goal) ||
      std::max(goal.lhs->unfoldedSize, goal.rhs->unfoldedSize) > readable)
    return "";
  const Consequences consequences = pathReducer.consequences(logic, logic.kernel.assume(goal));
  if (consequences.absurd)
    return "true === false";
  const Signature &signature = context.signature();
  const Outcome &given = input.outcome;
  std::vector<std::pair<Type, Value>> atHand{
      {given.exception ? given.exception->type : goal.lhs->source, given.value},
      {context.unitType(), {}}};
  for (const Location *name : signature.locations)
    atHand.emplace_back(name->type, readLocation(signature, input.state, name));
  Evaluator evaluator(signature, interpretation);
  for (Theorem pure : consequences.pure)
    for (const auto &[type, value] : atHand)
      if (type == pure->lhs->source && evaluator.evaluate(pure->lhs, {{value}, input.state}) !=
                                           evaluator.evaluate(pure->rhs, {{value}, input.state}))
        return printer.equation(pure->equation());
  return "";
}

} // namespace excc
