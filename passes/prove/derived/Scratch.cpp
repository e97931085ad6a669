#include "passes/prove/derived/Scratch.h"

namespace excc {

MaybeProof Scratch::lemma(llvm::function_ref<MaybeProof(Logic &)> derive) {
  if (caller.keepsDerivations)
    return derive(caller);
  // Lemmas in a row share much, and this many steps still fit a processor's cache.
  constexpr uint64_t stepsOfOneSpace = 20'000;
  if (!space || space->logic.kernel.steps() > stepsOfOneSpace) {
    space = nullptr;
    space = std::make_unique<Space>(caller);
  }
  const MaybeProof derived = derive(space->logic);
  caller.budget = space->logic.budget;
  if (!derived || !derived->trusting)
    return derived.then([&](Theorem lemma) { return caller.kernel.keepStatement(lemma); });
  // A trusted fact is reported from the derivation, so that has to stay.
  space = nullptr;
  return derive(caller);
}

} // namespace excc
