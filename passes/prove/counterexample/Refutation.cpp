#include "passes/prove/counterexample/Refutation.h"

#include "passes/axioms/models/ModelSearch.h"
#include "passes/axioms/models/NormalFormModel.h"
#include "passes/prove/counterexample/Habits.h"
#include "passes/prove/counterexample/Shrink.h"
#include "passes/prove/solver/Images.h"
#include "passes/reduce/Reduction.h"
#include "passes/reduce/normal-forms/Paths.h"
#include "runtime/PackedValues.h"
#include "runtime/Random.h"
#include "support/Error.h"

namespace excc {

bool Refutation::differ(Interpretation &interpretation, const Configuration &input) {
  return !Evaluator(context.signature(), interpretation).holds(check.equation, input);
}

void Refutation::tell(Interpretation &interpretation, const Configuration &input) {
  found = replay(context, printer, check, interpretation, input, module.axioms);
  if (found)
    found->equation = failingEquation(interpretation, input);
}

bool Refutation::tryModel(Model &model, const Configuration &input) {
  if (!differ(model, input) || !llvm::all_of(module.axioms, [&](const Statement &axiom) {
        return model.satisfies(axiom.equation);
      }))
    return false;
  tell(model, input);
  found->model = model.describe();
  found->respell([&](std::string text) { return model.respell(std::move(text)); });
  return true;
}

bool Refutation::tryPath(Interpretation &model, const Configuration &input) {
  if (knowledge) {
    if (knowledge->reduced.unreduced.empty() && NormalFormModel::exists(knowledge->completion)) {
      NormalFormModel words(context, knowledge->completion, model);
      return tryModel(words, input);
    }
    // The axioms did not close this path, so no proof can follow.
    return differ(model, input);
  }
  if (!differ(model, input))
    return false;
  if (!tellShortly(record(context, check.equation, model, input)))
    tell(model, input);
  return true;
}

bool Refutation::tellShortly(Script script) {
  const std::optional<Script> shrunk = shrink(context, check.equation, std::move(script));
  if (!shrunk)
    return false;
  ScriptedInterpretation played(context, *shrunk);
  tell(played, shrunk->start(context));
  return true;
}

void Refutation::tryHabits() {
  if (std::optional<Script> script = testWithHabits(context, check.equation, logic.budget))
    tellShortly(std::move(*script));
}

void Refutation::tryRandomModels() {
  constexpr uint64_t runs = 6;
  const Signature &signature = context.signature();
  Type source = check.equation.lhs->source;
  for (uint64_t seed = 0; seed < runs && source->inhabited && !found; ++seed) {
    logic.budget.check();
    // Small values tell a short story; with large ones, no two calls agree by chance.
    const ValueRanges ranges =
        seed + 1 < runs ? ValueRanges() : ValueRanges{UINT32_MAX, UINT32_MAX};
    Random random(seed);
    RandomInterpretation model(seed, ranges);
    Configuration input;
    input.outcome.value = randomValue(random, source, ranges);
    input.state = randomValue(random, signature.wholeState->type, ranges);
    try {
      tryPath(model, input);
    } catch (const LimitExceeded &) {
      // A proof may not need the numbers that a run does.
      return;
    }
  }
}

void Refutation::trySmallModels(Budget &budget) {
  const OrdinaryParts parts(context, check.equation);
  auto search = [&](const Equation &part, bool incoming) {
    if (found || !part.lhs->source->inhabited)
      return;
    const PureImage image = imageWithinLimit(logic, part);
    if (image.pure.lhs == image.pure.rhs)
      return;
    if (const FoundModel small = findModel(context, knowledge->images, image.pure, budget))
      tryModel(*small.model,
               configurationOf(context.signature(), small.input, image.usesState, incoming));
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
