#include "passes/prove/symbolic/Endings.h"

namespace excc {

Endings::Endings(Values &values)
    : values(values), stores(values.logic), logic(values.logic), context(logic.context),
      kernel(logic.kernel), tagAny(context.tag(context.signature().anyException)) {}

Term Endings::raise(Type type) {
  Term id = context.id(type);
  return context.copair(id, context.compose(context.initial(type), tagAny));
}

Term Endings::resultTerm(const Ending &ending) {
  if (ending.shape == Ending::Returns)
    return ending.value;
  if (ending.shape == Ending::Either)
    return context.compose(raise(ending.type), ending.value);
  return context.compose(context.initial(ending.type), tagAny, ending.value);
}

Theorem Endings::rewrite(const Ending &ending, Theorem onValue, Theorem onState) {
  Term result = resultTerm(ending);
  if (ending.shape == Ending::Throws)
    onValue = logic.inside(tagAny, onValue);
  if (ending.shape != Ending::Returns)
    onValue = logic.inside(result->outer(), onValue);
  return stores.rewrite(ending.state, onState, result, onValue);
}

/// `raise . inl . v === v`, and `raise . inr . e === [] . tag[*] . e`.
Theorem Endings::raiseInjection(Type type, bool onLeft, Term payload) {
  if (onLeft)
    return logic.chain(
        {logic.atHead(kernel.copairLeft(raise(type)), payload), kernel.idAfter(payload)});
  return logic.chain({logic.atHead(kernel.copairRight(raise(type)), payload),
                      kernel.associate(context.initial(type), tagAny, payload)});
}

Reached Endings::widen(const Ending &ending) {
  if (ending.shape == Ending::Either)
    return {ending};
  Theorem widened =
      logic.flip(raiseInjection(ending.type, ending.shape == Ending::Returns, ending.value));
  return {{Ending::Either, ending.type, widened->rhs->inner(), ending.state},
          stores.rewrite(ending.state, nullptr, widened->lhs, widened)};
}

Reached Endings::onEachShape(const Ending &ending,
                             llvm::function_ref<Reached(const Reached &)> arm) {
  if (ending.shape != Ending::Either)
    return arm({ending});
  return onEachSide(ending.value, [&](bool onLeft, Term payload, Theorem injected) {
    Theorem narrowed = logic.chain(
        {logic.inside(raise(ending.type), injected), raiseInjection(ending.type, onLeft, payload)});
    return arm({{onLeft ? Ending::Returns : Ending::Throws, ending.type, payload, ending.state},
                stores.rewrite(ending.state, nullptr, narrowed->lhs, narrowed)});
  });
}

Reached Endings::onEachSide(Term sum, llvm::function_ref<Reached(bool, Term, Theorem)> arm) {
  const Alternatives sides = values.alternatives(sum);
  if (!sides.test) {
    const bool onLeft = sides.left != nullptr;
    return arm(onLeft, sides.payload(onLeft), values.asInjection(sum, onLeft, nullptr));
  }
  const Fork fork = values.fork(sides.test);
  return rejoin(fork, bothOutcomes([&](bool onLeft) {
                  return arm(onLeft, sides.payload(onLeft),
                             values.asInjection(sum, onLeft, fork.assuming(onLeft)));
                }));
}

Reached Endings::rejoin(const Fork &fork, std::array<Reached, 2> arms) {
  if (arms[0].ending.shape != arms[1].ending.shape)
    for (Reached &arm : arms) {
      const Reached widened = widen(arm.ending);
      arm = {widened.ending, logic.chain(arm.proof, widened.proof)};
    }
  Ending joined = arms[0].ending;
  const Merged value =
      values.merge(fork, joined.value, arms[1].ending.value, joined.shape == Ending::Either);
  const Merged state = values.merge(fork, joined.state, arms[1].ending.state);
  joined.value = value.value;
  joined.state = state.value;
  auto closed = [&](size_t arm) {
    return logic.chain(arms[arm].proof,
                       logic.flip(rewrite(joined, value.proofs[arm], state.proofs[arm])));
  };
  Theorem whenTrue = closed(0);
  return {joined, kernel.cases(fork.test, whenTrue, closed(1))};
}

} // namespace excc
