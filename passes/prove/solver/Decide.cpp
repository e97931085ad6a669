#include "passes/prove/solver/Decide.h"

#include "ir/Subterms.h"
#include "kernel/Expansion.h"
#include "passes/prove/solver/Abstraction.h"
#include "passes/prove/solver/Solver.h"
#include "passes/reduce/normal-forms/PurePath.h"
#include "runtime/PackedValues.h"

namespace excc {

/// `k . raise ~e id`, where k catches every name and returns it as a value.
static Theorem reify(Logic &logic, Term raise) {
  Context &context = logic.context;
  Type either = raise->source;
  std::vector<Clause> clauses;
  for (const Exception *name : context.signature().exceptions) {
    Term packing = expansion(context, context.tag(name));
    clauses.push_back({name, packing->is(Kind::Compose)
                                 ? context.compose(context.inr(either), packing->inner())
                                 : context.inr(either)});
  }
  Term catchAll = context.catchCore(clauses);
  Term caught = context.compose(context.compose(catchAll, context.inl(either)), raise);
  return *tryToProve(logic, {caught, context.id(either), Relation::OnValues});
}

VerificationCondition conditionWithinLimit(Logic &logic, const Equation &part) {
  requireUnfoldable(part.lhs);
  requireUnfoldable(part.rhs);
  return {logic, part};
}

void forEachCondition(Logic &logic, Theorem given,
                      llvm::function_ref<void(VerificationCondition &, Theorem)> visit) {
  auto descend = [&](const Equation &part, Theorem onPart) {
    VerificationCondition condition = conditionWithinLimit(logic, part);
    visit(condition, condition.descend(onPart, [&](Term raise) { return reify(logic, raise); }));
  };
  const OrdinaryParts parts(logic.context, given->equation());
  if (given->lhs->source->inhabited)
    descend(parts.onValues, given);
  if (parts.onExceptions)
    descend(*parts.onExceptions, logic.applied(given, parts.onExceptions->lhs->inner()));
}

MaybeProof
proveByConditions(Logic &logic, const Equation &goal,
                  llvm::function_ref<MaybeProof(VerificationCondition &, bool incoming)> prove) {
  return byOrdinaryParts(logic, goal, [&](const Equation &part, bool incoming) {
    VerificationCondition condition = conditionWithinLimit(logic, part);
    return prove(condition, incoming).then([&](Theorem pure) { return condition.lift(pure); });
  });
}

Configuration configurationOf(const Signature &signature, const Value &input, bool withState,
                              bool incoming) {
  const Value &argument = withState ? input.first() : input;
  return {incoming ? unpackException(signature, signature.anyException, argument)
                   : Outcome{argument},
          withState ? input.second() : defaultValue(signature.wholeState->type)};
}

Decision decide(Logic &logic, const Equation &goal, const AxiomRules *axioms, Refuter refuter) {
  const Signature &signature = logic.context.signature();
  Decision decision;
  decision.proof =
      proveByConditions(logic, goal, [&](VerificationCondition &condition, bool incoming) {
        Solver solver(condition.values, axioms);
        const Solver::Answer answer = solver.check({}, condition.pure.lhs, condition.pure.rhs);
        decision.isNonLinear = answer == Solver::Unknown;
        if (answer == Solver::Invalid && refuter) {
          Countermodel &model = solver.model();
          // A model takes a product of huge numbers for some function of them, so it may not
          // replay.
          if (!refuter(model,
                       configurationOf(signature, model.input, condition.usesState, incoming)) &&
              !axioms)
            forEachSubterm({condition.pure.lhs, condition.pure.rhs}, [&](Term value) {
              decision.isNonLinear |= smt::isNonLinear(value);
              return true;
            });
        }
        return answer == Solver::Valid ? solver.prove() : MaybeProof();
      });
  return decision;
}

MaybeProof tryToProve(Logic &logic, const Equation &goal, const AxiomRules *axioms) {
  return decide(logic, goal, axioms, nullptr).proof;
}

} // namespace excc
