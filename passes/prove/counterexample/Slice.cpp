#include "passes/prove/counterexample/Slice.h"

#include "passes/prove/counterexample/Script.h"
#include "support/Error.h"
#include "support/Stack.h"

namespace excc {
namespace {

/// So many factors before the parts stay as they are, since they most often lead up to a fault.
constexpr size_t nearFactors = 16;

/// Answers as the slice supposes, and then plays its script.
class Splice final : public ScriptedInterpretation {
public:
  Splice(const Context &context, const Equation &equation, const Script &script,
         Interpretation &model)
      : ScriptedInterpretation(context, equation, script), model(model) {}

  bool isFar = true;

  /// What does not see the world must answer alike far and near.
  Value apply(const Operation &operation, const Value &input) override {
    return operation.reads.empty() || !operation.reads.front()->isWhole()
               ? model.apply(operation, input)
               : ScriptedInterpretation::apply(operation, input);
  }

private:
  const Script::Answer *nextAnswer(const Operation &operation) override {
    if (!isFar || !operation.target->inhabited)
      return ScriptedInterpretation::nextAnswer(operation);
    supposed = {&operation, {some(operation.target)}, {}};
    return &supposed;
  }

  Interpretation &model;
  Script::Answer supposed{};
};

} // namespace

Slice::Slice(Context &context, const UnprovedParts &unproved, Relation relation)
    : context(context) {
  const auto &[way, parts] = unproved;
  Type source = (way.empty() ? parts.lhs : way.front())->source;
  Type reached = source;
  llvm::SmallVector<Term, 0> factors;
  for (Term step : way) {
    // A handler is reached by an exception.
    if (step->source != std::exchange(reached, step->target))
      return;
    appendFactors(step, factors);
  }
  const llvm::ArrayRef<Term> near = llvm::ArrayRef<Term>(factors).take_back(nearFactors);
  far = context.path(source, llvm::ArrayRef<Term>(factors).drop_back(near.size()));
  if (reached != parts.lhs->source || !source->inhabited ||
      context.path(source, factors)->unfoldedSize > limits::termSize)
    return;
  Term start = context.compose(context.path(far->target, near), dataFlowOf(far));
  equation = {context.compose(parts.lhs, start), context.compose(parts.rhs, start),
              meet(relation, Relation::OnValues)};
}

Term Slice::dataFlowOf(Term term) {
  // A branch that is not taken must still throw.
  if (term->isPure() || term->is(Kind::Throw) || !term->target->inhabited)
    return term;
  if (term->is(Kind::Reference))
    return withStack([&] { return dataFlowOf(term->definition()->body); });
  const bool movesData = term->is(Kind::Compose) || term->is(Kind::Copair) ||
                         (term->is(Kind::Pair) && term->left()->isPure());
  if (!movesData)
    return context.compose(context.some(term->target), context.terminal(term->source));
  llvm::SmallVector<Term, 3> operands = term->operands();
  for (Term &operand : operands)
    operand = term->is(Kind::Pair) && operand->target->is(TypeKind::Unit)
                  ? context.terminal(operand->source)
                  : withStack([&] { return dataFlowOf(operand); });
  return context.withOperands(term, operands);
}

bool Slice::extend(Interpretation &model, const Configuration &input, Refuter refute) const {
  try {
    const Script script = record(context, *equation, model, input, stepsOfAShortRun(*equation));
    Splice splice(context, *equation, script, model);
    const Configuration start = script.start(context);
    Evaluator evaluator(context.signature(), splice);
    // With one answer to all its calls, a loop may well be endless.
    evaluator.stepLimit = stepsOfAShortRun({far, far});
    evaluator.evaluate(far, start);
    splice.isFar = false;
    return refute(splice, start);
  } catch (const LimitExceeded &) {
    return false;
  }
}

} // namespace excc
