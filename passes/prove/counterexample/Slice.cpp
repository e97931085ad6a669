#include "passes/prove/counterexample/Slice.h"

#include "passes/prove/counterexample/Script.h"
#include "support/Error.h"

namespace excc {
namespace {

/// So many factors before the parts stay as they are, since they most often lead up to a fault.
constexpr size_t nearFactors = 16;
/// Each takes in all that barred one run, so few are needed.
constexpr unsigned mostSlices = 4;

/// Plays the script of a slice, but lets the calls that the slice has left out just return.
class Splice final : public ScriptedInterpretation {
public:
  Splice(const Context &context, const Equation &equation, const Script &script,
         Interpretation &model)
      : ScriptedInterpretation(context, equation, script), model(model) {}

  /// While a statement that was left out runs, the result that the slice supposes for it.
  std::optional<Value> supposedResult;

  /// What does not see the world must answer alike in the slice and out of it.
  Value apply(const Operation &operation, const Value &input) override {
    return operation.reads.empty() || !operation.reads.front()->isWhole()
               ? model.apply(operation, input)
               : ScriptedInterpretation::apply(operation, input);
  }

private:
  const Script::Answer *nextAnswer(const Operation &operation) override {
    if (!supposedResult || !operation.target->inhabited)
      return ScriptedInterpretation::nextAnswer(operation);
    const bool givesResult =
        operation.target->is(TypeKind::Nat) && supposedResult->kind() == ValueKind::Number;
    supposed = {&operation, {givesResult ? *supposedResult : defaults.of(operation.target)}, {}};
    return &supposed;
  }

  Interpretation &model;
  Script::Answer supposed{};
};

/// The part of `factor` that may be left out, or null. Other results decide too much of what
/// follows.
Term statementOf(Term factor) {
  Term statement = factor->is(Kind::Pair) && factor->left()->isPure() ? factor->right() : factor;
  const bool isPlain =
      statement->target->is(TypeKind::Unit) || statement->target->is(TypeKind::Nat);
  return isPlain && !statement->isPure() ? statement : nullptr;
}

} // namespace

Slice::Slice(Context &context, const UnprovedParts &unproved, Relation relation)
    : context(context), parts{unproved.parts.lhs, unproved.parts.rhs,
                              meet(relation, Relation::OnValues)} {
  Type source = (unproved.way.empty() ? parts.lhs : unproved.way.front())->source;
  Type reached = source;
  for (Term step : unproved.way) {
    // A handler is reached by an exception.
    if (step->source != std::exchange(reached, step->target))
      return;
    appendFactors(step, factors);
  }
  sliced = factors;
  Term results = context.operation(
      context.declareOperation({"result", context.natType(), context.natType(), {}, {}, {}}));
  for (size_t place = 0; place + nearFactors < factors.size(); ++place) {
    Term statement = statementOf(factors[place]);
    if (!statement)
      continue;
    Term result = context.terminal(statement->source);
    if (statement->target->is(TypeKind::Nat))
      result = context.compose(results, context.number(place), result);
    sliced[place] =
        statement == factors[place] ? result : context.pair(factors[place]->left(), result);
  }
  hasChanged = reached == parts.lhs->source && source->inhabited &&
               context.path(source, factors)->unfoldedSize <= limits::termSize;
}

std::optional<Equation> Slice::next() {
  if (!std::exchange(hasChanged, false) || ++tried > mostSlices)
    return std::nullopt;
  Term start = context.path((sliced.empty() ? parts.lhs : sliced.front())->source, sliced);
  return equation = {context.compose(parts.lhs, start), context.compose(parts.rhs, start),
                     parts.relation};
}

bool Slice::extend(Interpretation &model, const Configuration &input, Refuter refute) {
  const Script script = record(context, equation, model, input, stepsOfAShortRun(equation));
  Splice splice(context, equation, script, model);
  Evaluator evaluator(context.signature(), splice);
  Configuration now = script.start(context);
  auto after = [&](Term factor) -> std::optional<Configuration> {
    // With one answer to all its calls, a loop may well be endless.
    evaluator.stepLimit = stepsOfAShortRun({factor, factor});
    try {
      const Configuration end = evaluator.evaluate(factor, now);
      return end.outcome.exception || end.outcome.neverEnds ? std::nullopt : std::optional(end);
    } catch (const LimitExceeded &) {
      return std::nullopt;
    }
  };
  for (auto [factor, standIn] : llvm::zip(factors, sliced)) {
    const std::optional<Configuration> supposed = after(standIn);
    if (!supposed)
      return hasChanged;
    std::optional<Configuration> actual;
    if (const Value &result = supposed->outcome.value; standIn != factor) {
      splice.supposedResult = standIn->is(Kind::Pair) ? result.second() : result;
      actual = after(factor);
      splice.supposedResult.reset();
    }
    const bool isAsSupposed = actual && actual->outcome == supposed->outcome;
    now = isAsSupposed ? *actual : *supposed;
    if (!isAsSupposed)
      hasChanged |= std::exchange(standIn, factor) != factor;
  }
  return hasChanged || refute(splice, script.start(context));
}

} // namespace excc
