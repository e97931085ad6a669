#include "passes/prove/Knowledge.h"

#include "passes/models/Unsatisfiable.h"
#include "passes/symbolic/PureImage.h"
#include "passes/words/Laws.h"

namespace excc {

Knowledge::Knowledge(Context &context, const Module &module)
    : module(module), logic(context, module.axioms), reduced(reduceAxioms(logic, module)),
      completion(completionInput()), ruleProver(logic, completion) {
  rejectUnsatisfiable();
}

std::vector<Theorem> Knowledge::completionInput() {
  std::vector<Term> goals;
  for (const Statement &check : module.checks)
    goals.insert(goals.end(), {check.equation.lhs, check.equation.rhs});
  return withBuiltInLaws(logic, reduced.all(), goals);
}

void Knowledge::rejectUnsatisfiable() {
  std::vector<const Statement *> origins;
  for (const Statement &axiom : module.axioms) {
    const Equation &equation = axiom.equation;
    if (equation.lhs->isPure() && equation.rhs->isPure() && equation.lhs->source->inhabited)
      images.push_back(equation);
    else
      llvm::append_range(images, pureImages(logic, equation));
    origins.resize(images.size(), &axiom);
  }
  std::vector<size_t> culprits;
  if (!haveNoModel(logic.context, images, &culprits))
    return;
  std::vector<const Statement *> blamed;
  for (size_t culprit : culprits)
    if (!llvm::is_contained(blamed, origins[culprit]))
      blamed.push_back(origins[culprit]);
  if (blamed.empty())
    blamed.push_back(&module.axioms.back());
  std::string names;
  for (const Statement *axiom : blamed)
    names += (names.empty() ? "" : ", ") +
             (axiom->label.empty() ? "the axiom on " + axiom->name() : "'" + axiom->label + "'");
  throw NoModel(names + (blamed.size() == 1 ? " can never hold" : " cannot hold together"),
                blamed.back()->line);
}

void Knowledge::complete(Budget budget) {
  // Of a system that is not confluent, only the short rules are worth proving ahead of need.
  constexpr size_t mostOfUnfinished = 64;
  // A longer rule is still used between paths, where it need not be written out.
  constexpr size_t longestInPrograms = 256;
  completion.run(budget);
  rejectContradiction(logic, module, completion);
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
    rules.add(logic, effectful);
}

} // namespace excc
