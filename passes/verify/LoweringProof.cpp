#include "passes/verify/LoweringProof.h"

#include "passes/prove/derived/Forms.h"
#include "support/Stack.h"

#include "llvm/Support/ErrorHandling.h"

namespace excc {

Theorem LoweringProof::prove(Term source, Term lowered) {
  if (source == lowered)
    return nullptr;
  if (Theorem theorem = known.lookup({source, lowered}))
    return theorem;
  Theorem theorem = withStack([&] { return proveNode(source, lowered); });
  return known[{source, lowered}] = theorem;
}

Theorem LoweringProof::proveNode(Term source, Term lowered) {
  Kernel &kernel = logic.kernel;
  if (source->is(Kind::Throw) || source->is(Kind::Try)) {
    Theorem step = kernel.lower(source);
    return logic.chain(step, prove(step->rhs, lowered));
  }
  if (source->is(Kind::Reference))
    return logic.chain({kernel.unfold(source),
                        prove(source->definition()->body, lowered->definition()->body),
                        logic.flip(kernel.unfold(lowered))});
  llvm::SmallVector<Theorem, 4> parts;
  for (const auto &[part, loweredPart] : llvm::zip(source->operands(), lowered->operands()))
    parts.push_back(prove(part, loweredPart));
  switch (source->kind) {
  case Kind::Compose:
    return logic.chain(
        {logic.applied(parts[0], source->inner()), logic.inside(lowered->outer(), parts[1])});
  case Kind::Pair:
    return logic.inPair(source->left(), parts[0], source->right(), parts[1]);
  case Kind::Copair:
    return inCopair(logic, source, parts[0], parts[1]);
  case Kind::TryCore:
    return inTryCore(logic, source, parts[0], parts[1]);
  case Kind::CatchCore:
    return inCatchCore(logic, source, parts);
  case Kind::Loop:
    return kernel.loopBody(parts[0]);
  default:
    llvm_unreachable("lowering leaves this form alone");
  }
}

} // namespace excc
