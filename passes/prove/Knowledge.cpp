#include "passes/prove/Knowledge.h"

#include "passes/axioms/completion/Laws.h"
#include "passes/prove/symbolic/VerificationCondition.h"

namespace excc {

Knowledge::Knowledge(Context &context, const Module &module)
    : module(module), logic(context, module.axioms), reduced(reduceAxioms(logic, module)),
      completion(completionInput()), ruleProver(logic, completion) {
  for (Theorem pure : reduced.pure)
    conditions.push_back(pure->equation());
  for (Theorem effectful : reduced.unreduced)
    if (!holdsLoop(effectful->equation()))
      llvm::append_range(conditions, verificationConditions(logic, effectful->equation()));
}

std::vector<Theorem> Knowledge::completionInput() {
  std::vector<Term> goals;
  for (const Statement &check : module.checks)
    goals.insert(goals.end(), {check.equation.lhs, check.equation.rhs});
  return withBuiltInLaws(logic, reduced.all(), goals);
}

void Knowledge::complete(Budget budget) {
  // Of a system that is not confluent, only the short rules are worth proving ahead of need.
  constexpr size_t mostOfUnfinished = 64;
  // A longer rule is still used between paths, where it need not be written out.
  constexpr size_t longestInPrograms = 256;
  completion.run(budget);
  rejectContradiction(logic, module, completion);
  if (!std::exchange(askedSolver, true))
    rejectUnsatisfiable(logic, module, reduced);
  std::vector<RuleId> live = completion.liveRules();
  if (!completion.finished() && live.size() > mostOfUnfinished)
    live.resize(mostOfUnfinished);

  rules = AxiomRules();
  for (RuleId id : live)
    if (completion.rule(id).lhs.size() <= longestInPrograms)
      if (Theorem rule = ruleProver.rule(id); rule->lhs->isPure() && rule->rhs->isPure())
        rules.add(logic, rule, !rule->lhs->has(HasStructure) && !rule->rhs->has(HasStructure));
  for (Theorem pure : reduced.pure)
    if (!completion.finished() && std::max(pure->lhs->size, pure->rhs->size) <= longestInPrograms)
      rules.add(logic, pure);
  for (Theorem effectful : reduced.unreduced)
    if (!holdsLoop(effectful->equation()))
      rules.add(logic, effectful);
}

} // namespace excc
