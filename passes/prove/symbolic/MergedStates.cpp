#include "passes/prove/symbolic/MergedStates.h"

namespace excc {

MergedStates::MergedStates(Values &values)
    : values(values), stores(values.logic), logic(values.logic), context(logic.context),
      kernel(logic.kernel), tagAny(context.tag(context.signature().anyException)) {}

Term MergedStates::raise(Type type) {
  Term id = context.id(type);
  return context.copair(id, context.compose(context.initial(type), tagAny));
}

Term MergedStates::resultTerm(const MergedState &state) {
  if (state.shape == MergedState::Returns)
    return state.value;
  if (state.shape == MergedState::Either)
    return context.compose(raise(state.type), state.value);
  return context.compose(context.initial(state.type), tagAny, state.value);
}

Theorem MergedStates::rewrite(const MergedState &state, Theorem onValue, Theorem onStore) {
  Term result = resultTerm(state);
  if (state.shape == MergedState::Throws)
    onValue = logic.inside(tagAny, onValue);
  if (state.shape != MergedState::Returns)
    onValue = logic.inside(result->outer(), onValue);
  return stores.rewrite(state.store, onStore, result, onValue);
}

/// `raise . inl . v === v`, and `raise . inr . e === [] . tag[*] . e`.
Theorem MergedStates::raiseInjection(Type type, bool onLeft, Term payload) {
  if (onLeft)
    return logic.chain(
        {logic.atHead(kernel.copairLeft(raise(type)), payload), kernel.idAfter(payload)});
  return logic.chain({logic.atHead(kernel.copairRight(raise(type)), payload),
                      kernel.associate(context.initial(type), tagAny, payload)});
}

Reached MergedStates::widen(const MergedState &state) {
  if (state.shape == MergedState::Either)
    return {state};
  Theorem widened =
      logic.flip(raiseInjection(state.type, state.shape == MergedState::Returns, state.value));
  return {{MergedState::Either, state.type, widened->rhs->inner(), state.store},
          stores.rewrite(state.store, nullptr, widened->lhs, widened)};
}

Reached MergedStates::onEachShape(const MergedState &state,
                                  llvm::function_ref<Reached(const Reached &)> arm) {
  if (state.shape != MergedState::Either)
    return arm({state});
  return onEachSide(state.value, [&](bool onLeft, Term payload, Theorem injected) {
    Theorem narrowed = logic.chain(
        {logic.inside(raise(state.type), injected), raiseInjection(state.type, onLeft, payload)});
    return arm(
        {{onLeft ? MergedState::Returns : MergedState::Throws, state.type, payload, state.store},
         stores.rewrite(state.store, nullptr, narrowed->lhs, narrowed)});
  });
}

Reached MergedStates::onEachSide(Term sum, llvm::function_ref<Reached(bool, Term, Theorem)> arm) {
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

Reached MergedStates::rejoin(const Fork &fork, std::array<Reached, 2> arms) {
  if (arms[0].state.shape != arms[1].state.shape)
    for (Reached &arm : arms) {
      const Reached widened = widen(arm.state);
      arm = {widened.state, logic.chain(arm.proof, widened.proof)};
    }
  MergedState joined = arms[0].state;
  const Merged value =
      values.merge(fork, joined.value, arms[1].state.value, joined.shape == MergedState::Either);
  const Merged store = values.merge(fork, joined.store, arms[1].state.store);
  joined.value = value.value;
  joined.store = store.value;
  auto closed = [&](size_t arm) {
    return logic.chain(arms[arm].proof,
                       logic.flip(rewrite(joined, value.proofs[arm], store.proofs[arm])));
  };
  Theorem whenTrue = closed(0);
  return {joined, kernel.cases(fork.test, whenTrue, closed(1))};
}

} // namespace excc
