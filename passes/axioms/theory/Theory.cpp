#include "passes/axioms/theory/Theory.h"

#include "ir/Printer.h"
#include "passes/axioms/completion/Laws.h"

#include "llvm/ADT/SetVector.h"

namespace excc {
namespace {

constexpr size_t rulesShownIfUnfinished = 20;

class Analysis {
public:
  Analysis(Logic &logic, const Module &module, uint64_t work, std::optional<double> seconds)
      : logic(logic), context(logic.context), module(module), work(work), clock(work, seconds) {
    for (const Operation *operation : module.operations)
      if (operation->isPure())
        letters.push_back(context.operation(operation));
  }

  Theory run() {
    theory.axioms = reduceAxioms(logic, module, PurePaths::AsWritten);
    requireModel(logic, module, theory.axioms);
    const Completion completion = complete(theory.axioms.all());
    rejectContradiction(logic, module, completion);
    proveRules(completion);
    theory.pure.reason = whyOutsidePaths(completion);
    if (theory.pure.reason.empty()) {
      Budget budget = newBudget();
      theory.pure = judgePaths(logic, completion, letters, budget);
    }
    if (letters.empty() && theory.pure.consistent == Answer::No)
      theory.pure.reason = "the file has no pure operations to judge";
    std::tie(theory.completeWithEffects, theory.reasonWithEffects) = lift();
    // Paths never loop, so `no` stands, and `yes` is about the terms without a loop.
    if (theory.completeWithEffects == Answer::Yes && hasLoops())
      theory.reasonWithEffects += "; this leaves out loops, to which the theorem does not apply";
    return std::move(theory);
  }

private:
  using Lifted = std::pair<Answer, std::string>;

  Budget newBudget() const { return clock.withWork(work); }

  bool hasLoops() const {
    return llvm::any_of(module.definitions,
                        [](const Definition *one) { return one->body->loops; }) ||
           llvm::any_of(module.checks,
                        [](const Statement &check) { return holdsLoop(check.equation); });
  }

  Completion complete(llvm::ArrayRef<Theorem> equations) const {
    Completion completion(equations);
    Budget budget = newBudget();
    completion.run(budget);
    return completion;
  }

  void proveRules(const Completion &completion) {
    std::vector<RuleId> live = completion.liveRules();
    theory.ruleCount = live.size();
    theory.confluent = completion.finished();
    theory.whyNotConfluent = completion.whyUnfinished();
    if (!theory.confluent)
      live.resize(std::min(live.size(), rulesShownIfUnfinished));
    RuleProver prover(logic, completion);
    for (RuleId id : live)
      theory.rules.push_back(prover.rule(id));
  }

  std::string whyOutsidePaths(const Completion &completion) const {
    if (!theory.axioms.unreduced.empty()) {
      const auto &[label, equation, line] = module.axioms[theory.axioms.unreducedIndices.front()];
      return "the axiom on line " + std::to_string(line) +
             (holdsLoop(equation)
                  ? " holds a loop, and the paper's theorems are about terms that always end"
                  : " does not reduce to pure equations");
    }
    for (Letter letter = 0; letter < completion.alphabet().size(); ++letter)
      if (Term term = completion.alphabet().term(letter); !term->is(Kind::Operation))
        return "the equations use " +
               (term->size > 1 ? "a pair or a case"
                               : "'" + Printer(context, module).plain(term) + "'") +
               ", which is outside the logic of paths over the file's operations";
    return "";
  }

  /// The lifting theorem takes completeness up to any logic that is complete relative to the pure
  /// one. The paper shows that for one exception and for one location, over pure operations.
  Lifted lift() {
    const size_t exceptions = context.signature().declaredExceptions().size();
    const size_t locations = context.signature().declaredLocations().size();
    const bool allPure = letters.size() == module.operations.size();
    if (exceptions + locations == 0 && allPure)
      return {theory.pure.complete, "the same, as the file has no effects"};
    if (theory.pure.complete == Answer::Unknown)
      return {Answer::Unknown, "it is not known for the pure theory"};
    if (theory.pure.consistent == Answer::No)
      return {Answer::Unknown, "the lifting theorem needs a consistent pure theory"};
    if (llvm::any_of(letters, [](Term letter) { return !letter->source->inhabited; }))
      return {Answer::Unknown, "effects bring the law of [], and an operation has an empty source"};
    // A model of the pure theory is one of the effects too, if its Unit can be a single point.
    const bool intoUnit =
        llvm::any_of(letters, [](Term letter) { return letter->target->is(TypeKind::Unit); });
    if (theory.pure.witness && (!intoUnit || (locations == 0 && allPure)))
      return {Answer::No, "the witness is still new and consistent"};
    if (!allPure)
      return {Answer::Unknown, "the paper's theorems do not cover operations with effects"};
    if (exceptions + locations > 1)
      return {Answer::Unknown, "the paper's theorems cover one exception or one location"};
    if (exceptions == 1)
      return {Answer::Yes, "by the lifting theorem, under the paper's assumption that equating a "
                           "throw with a value is inconsistent"};
    return liftToState();
  }

  /// The pure part of the logic of states has `<>`, so completeness has to be judged again.
  Lifted liftToState() {
    llvm::SetVector<Type> sorts;
    sorts.insert(context.signature().abstractTypes.begin(),
                 context.signature().abstractTypes.end());
    sorts.insert(context.signature().locations.front()->type);
    for (Term letter : letters) {
      sorts.insert(letter->source);
      sorts.insert(letter->target);
    }
    sorts.insert(context.unitType());
    const llvm::SetVector<Type> inhabited = reachedFromUnit();
    std::vector<Term> withDiscards = letters;
    for (Type sort : sorts) {
      if (!inhabited.contains(sort))
        return {Answer::Unknown, "the theorem on states needs a constant of each type, and " +
                                     printType(sort) + " has none"};
      withDiscards.push_back(context.terminal(sort));
    }
    std::vector<Theorem> equations = theory.axioms.pure;
    equations.push_back(logic.kernel.unit(context.id(context.unitType())));
    const Completion completion = complete(withBuiltInLaws(logic, equations, withDiscards));
    Budget budget = newBudget();
    const PathVerdict verdict = judgePaths(logic, completion, withDiscards, budget);
    if (verdict.witness)
      return {Answer::No, "the logic of states has <>, and there " +
                              Printer(context, module).equation(*verdict.witness) +
                              " is a witness"};
    if (verdict.complete == Answer::Yes)
      return {Answer::Yes, "by the lifting theorem, as the pure theory is complete with <> too"};
    return {Answer::Unknown, "the logic of states has <>, and there " + verdict.reason};
  }

  llvm::SetVector<Type> reachedFromUnit() const {
    llvm::DenseMap<Type, std::vector<Type>> targets;
    for (Term letter : letters)
      targets[letter->source].push_back(letter->target);
    llvm::SetVector<Type> reached;
    reached.insert(context.unitType());
    for (size_t next = 0; next < reached.size(); ++next)
      for (Type target : targets[reached[next]])
        reached.insert(target);
    return reached;
  }

  Logic &logic;
  Context &context;
  const Module &module;
  uint64_t work;
  /// Holds the deadline.
  Budget clock;
  /// The pure operations.
  std::vector<Term> letters;
  Theory theory;
};

} // namespace

Theory analyseTheory(Logic &logic, const Module &module, uint64_t work,
                     std::optional<double> seconds) {
  return Analysis(logic, module, work, seconds).run();
}

} // namespace excc
