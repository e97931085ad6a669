#include "passes/prove/solver/AxiomRules.h"

#include "passes/prove/solver/Decide.h"
#include "passes/prove/solver/Simplifier.h"

namespace excc {

void forEachValue(llvm::ArrayRef<Term> roots, llvm::function_ref<bool(Term)> visit) {
  llvm::SmallVector<Term, 16> pending(roots.rbegin(), roots.rend());
  llvm::DenseSet<Term> seen;
  while (!pending.empty()) {
    Term value = pending.pop_back_val();
    if (!seen.insert(value).second || !visit(value))
      continue;
    if (value->is(Kind::Compose))
      pending.push_back(value->inner());
    else
      llvm::append_range(pending, llvm::reverse(value->operands()));
  }
}

bool isVariable(Term value) {
  while (endsIn(value, Kind::First) || endsIn(value, Kind::Second))
    value = value->inner();
  return value->is(Kind::Id);
}

bool isWithin(Term variable, Term whole) {
  while (variable != whole && variable->is(Kind::Compose))
    variable = variable->inner();
  return variable == whole;
}

llvm::SmallVector<Term, 4> variablesOf(llvm::ArrayRef<Term> values) {
  llvm::SmallVector<Term, 4> variables;
  forEachValue(values, [&](Term value) {
    if (!isVariable(value))
      return true;
    variables.push_back(value);
    return false;
  });
  return variables;
}

/// The calls whose results `sides` use, other than as the argument of a call.
static std::vector<Term> outermostCalls(llvm::ArrayRef<Term> sides) {
  std::vector<Term> calls;
  forEachValue(sides, [&](Term value) {
    if (isCall(value))
      calls.push_back(value);
    return !isCall(value);
  });
  return calls;
}

/// Whether every variable of `others` is within one of `pattern`.
static bool bindsAll(Term pattern, llvm::ArrayRef<Term> others) {
  const auto bound = variablesOf(pattern);
  return llvm::all_of(variablesOf(others), [&](Term variable) {
    return llvm::any_of(bound, [&](Term whole) { return isWithin(variable, whole); });
  });
}

void AxiomRules::add(Logic &logic, Theorem axiom, bool oriented) {
  forEachCondition(logic, axiom, [&](VerificationCondition &, Theorem pure) {
    smt::Simplifier simplifier(logic, pure->lhs->source);
    Term lhs = simplifier.simplify(pure->lhs).value;
    Term rhs = simplifier.simplify(pure->rhs).value;
    if (lhs == rhs)
      return;
    const std::vector<Term> calls = outermostCalls({lhs, rhs});
    const std::vector<Term> rewritten = oriented ? outermostCalls(lhs) : std::vector<Term>();
    for (Term call : rewritten.empty() ? calls : rewritten) {
      const bool isLargest = bindsAll(call, calls) && llvm::all_of(calls, [&](Term other) {
                               return other->size <= call->size;
                             });
      byFunction[call->outer()].push_back({pure, call, rewritten.empty() && !isLargest});
    }
  });
}

} // namespace excc
