#include "passes/reduce/Equivalence.h"

#include "kernel/Basis.h"
#include "passes/reduce/normal-forms/Paths.h"
#include "support/Error.h"

#include "llvm/ADT/DenseSet.h"

namespace excc {
namespace {

const Operation *effectfulOperationIn(Term term) {
  if (!term->has(HasEffectfulOperation))
    return nullptr;
  while (!term->is(Kind::Operation)) {
    if (term->is(Kind::Reference)) {
      term = term->definition()->body;
      continue;
    }
    const auto operands = term->operands();
    term = *llvm::find_if(operands, [](Term part) { return part->has(HasEffectfulOperation); });
  }
  return term->operation();
}

/// Whether `theorems` have no guards, and each of their leaves is a law or an allowed assumption.
bool restOn(llvm::ArrayRef<Theorem> theorems, llvm::function_ref<bool(const Equation &)> allowed) {
  bool result = llvm::all_of(theorems, [](Theorem theorem) { return theorem->guards().empty(); });
  forEachStep(theorems, [&](Theorem step) {
    result &= step->rule == Rule::Assume ? allowed(step->equation())
                                         : step->rule != Rule::Axiom && step->rule != Rule::Trust;
  });
  return result;
}

Equivalence reduceBy(const Reducer &reducer, Logic &logic, const Equation &equation) {
  Consequences consequences = reducer.consequences(logic, logic.kernel.assume(equation));
  llvm::DenseSet<std::pair<Term, Term>> listed;
  bool arePure = true;
  for (Theorem fact : consequences.pure) {
    listed.insert({fact->lhs, fact->rhs});
    arePure &= fact->lhs->isPure() && fact->rhs->isPure() && fact->relation == Relation::Strong;
  }
  const MaybeProof converse = reducer.derive(
      logic, equation, [&](const Equation &pure) { return logic.kernel.assume(pure); });
  auto isGiven = [&](const Equation &assumed) { return assumed == equation; };
  auto isListed = [&](const Equation &assumed) {
    return listed.contains({assumed.lhs, assumed.rhs});
  };
  if (!arePure || !converse || converse->equation() != equation ||
      !restOn(consequences.pure, isGiven) || !restOn(*converse, isListed))
    return {{}, nullptr, "the two directions that were derived do not form an equivalence"};
  return {std::move(consequences), *converse, ""};
}

} // namespace

Equivalence findEquivalence(Logic &logic, const Equation &equation) {
  for (Term side : {equation.lhs, equation.rhs})
    if (const Operation *operation = effectfulOperationIn(side))
      return {{},
              nullptr,
              "the completeness theorems do not apply, because the operation '" + operation->name +
                  "' has effects"};
  if (holdsLoop(equation))
    return {{}, nullptr, "the completeness theorems do not apply, because a loop may not end"};
  try {
    const bool byPaths = suitsPathReducer(logic.context, equation);
    return reduceBy(byPaths ? pathReducer : generalReducer, logic, equation);
  } catch (const OutOfBudget &stop) {
    return {{}, nullptr, stop.what()};
  } catch (const LimitExceeded &stop) {
    return {{}, nullptr, stop.what()};
  } catch (const std::bad_alloc &) {
    return {{}, nullptr, "the memory ran out"};
  }
}

} // namespace excc
