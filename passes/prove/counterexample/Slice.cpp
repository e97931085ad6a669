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

  bool isLeftOut = false;

  /// What does not see the world must answer alike in the slice and out of it.
  Value apply(const Operation &operation, const Value &input) override {
    return operation.reads.empty() || !operation.reads.front()->isWhole()
               ? model.apply(operation, input)
               : ScriptedInterpretation::apply(operation, input);
  }

private:
  const Script::Answer *nextAnswer(const Operation &operation) override {
    if (!isLeftOut || !operation.target->inhabited)
      return ScriptedInterpretation::nextAnswer(operation);
    supposed = {&operation, {some(operation.target)}, {}};
    return &supposed;
  }

  Interpretation &model;
  Script::Answer supposed{};
};

/// `factor` without its statement, if that gives no result; else `factor` itself.
Term withoutStatement(Context &context, Term factor) {
  if (factor->target->is(TypeKind::Unit))
    return context.terminal(factor->source);
  if (factor->is(Kind::Pair) && factor->left()->isPure() && factor->right()->target->is(TypeKind::Unit))
    return context.pair(factor->left(), context.terminal(factor->source));
  return factor;
}

} // namespace

Slice::Slice(Context &context, const UnprovedParts &unproved, Relation relation)
    : context(context),
      parts{unproved.parts.lhs, unproved.parts.rhs, meet(relation, Relation::OnValues)} {
  Type source = (unproved.way.empty() ? parts.lhs : unproved.way.front())->source;
  Type reached = source;
  for (Term step : unproved.way) {
    // A handler is reached by an exception.
    if (step->source != std::exchange(reached, step->target))
      return;
    appendFactors(step, factors);
  }
  for (Term factor : factors)
    sliced.push_back(sliced.size() + nearFactors < factors.size()
                         ? withoutStatement(context, factor)
                         : factor);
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
  auto passes = [&](Term factor) {
    // With one answer to all its calls, a loop may well be endless.
    evaluator.stepLimit = stepsOfAShortRun({factor, factor});
    try {
      Configuration after = evaluator.evaluate(factor, now);
      if (after.outcome.exception || after.outcome.neverEnds)
        return false;
      now = std::move(after);
      return true;
    } catch (const LimitExceeded &) {
      return false;
    }
  };
  for (auto [factor, standIn] : llvm::zip(factors, sliced)) {
    splice.isLeftOut = standIn != factor;
    if (passes(factor))
      continue;
    if (!splice.isLeftOut || !passes(std::exchange(standIn, factor)))
      return hasChanged;
    hasChanged = true;
  }
  splice.isLeftOut = false;
  return hasChanged || refute(splice, script.start(context));
}

} // namespace excc
