#include "passes/prove/solver/Images.h"

#include "kernel/Expansion.h"
#include "passes/prove/solver/Decide.h"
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
  return tryToProve(logic, {caught, context.id(either), Relation::OnValues});
}

PureImage imageWithinLimit(Logic &logic, const Equation &part) {
  requireUnfoldable(part.lhs);
  requireUnfoldable(part.rhs);
  return {logic, part};
}

void forEachImage(Logic &logic, Theorem given,
                  llvm::function_ref<void(PureImage &, Theorem)> visit) {
  auto descend = [&](const Equation &part, Theorem onPart) {
    PureImage image = imageWithinLimit(logic, part);
    visit(image, image.descend(onPart, [&](Term raise) { return reify(logic, raise); }));
  };
  const OrdinaryParts parts(logic.context, given->equation());
  if (given->lhs->source->inhabited)
    descend(parts.onValues, given);
  if (parts.onExceptions)
    descend(*parts.onExceptions, logic.applied(given, parts.onExceptions->lhs->inner()));
}

Theorem proveByImages(Logic &logic, const Equation &goal,
                      llvm::function_ref<Theorem(PureImage &, bool incoming)> prove) {
  return byOrdinaryParts(logic, goal, [&](const Equation &part, bool incoming) {
    PureImage image = imageWithinLimit(logic, part);
    Theorem pure = prove(image, incoming);
    return pure ? image.lift(pure) : nullptr;
  });
}

Configuration configurationOf(const Signature &signature, const Value &input, bool withState,
                              bool incoming) {
  const Value &argument = withState ? input.first() : input;
  return {incoming ? unpackException(signature, signature.anyException, argument)
                   : Outcome{argument},
          withState ? input.second() : defaultValue(signature.wholeState->type)};
}

} // namespace excc
