#include "passes/prove/CheckProver.h"

#include "ir/Formula.h"
#include "kernel/Basis.h"
#include "passes/prove/ByLaws.h"
#include "passes/prove/counterexample/Refutation.h"
#include "passes/prove/derived/Unfolder.h"
#include "passes/prove/solver/Decide.h"
#include "passes/prove/solver/SharedStructure.h"
#include "passes/reduce/Reduction.h"
#include "passes/reduce/normal-forms/Paths.h"
#include "support/Error.h"

namespace excc {
namespace {

/// A step of a proof takes about as long as this many letters of a completion.
constexpr uint64_t workPerStep = 8;
/// Below this unfolded size, symbolic execution is as quick as anything.
constexpr uint32_t longTerm = 64;

class CheckProver {
public:
  CheckProver(Logic &logic, const Module &module, const Printer &printer,
              const Knowledge *knowledge, const Statement &check, const Effort &effort)
      : logic(logic), knowledge(knowledge), goal(check.equation), effort(effort),
        refutation(logic, module, printer, knowledge, check) {
    logic.budget = Budget(effort.work / workPerStep, effort.seconds);
    if (knowledge)
      words.emplace(logic, knowledge->completion, &knowledge->ruleProver);
  }

  Verdict run() {
    Theorem proof = byStructure();
    // Even the methods that are linear keep a proof, which a run does not.
    if (!proof && size() >= largeTerm)
      byTesting();
    for (auto method : {&CheckProver::byWords, &CheckProver::byReduction, &CheckProver::byTesting,
                        &CheckProver::byLaws, &CheckProver::byExecution, &CheckProver::byModels,
                        &CheckProver::byWordSearch})
      if (!proof && !refutation.found)
        proof = (this->*method)();

    Verdict verdict;
    if (proves(proof, goal)) {
      verdict.kind = Verdict::Proved;
      verdict.proof = proof;
      for (Theorem fact : trustedFactsOf(proof))
        verdict.trusts.push_back(printTrustedFact(fact->arguments()));
    } else if (refutation.found) {
      verdict.kind = Verdict::Refuted;
      verdict.counterexample = std::move(refutation.found);
    } else {
      verdict.reason = whyUnknown();
    }
    return verdict;
  }

private:
  const AxiomRules *rules() const { return knowledge ? &knowledge->rules : nullptr; }

  uint32_t size() const { return std::max(goal.lhs->unfoldedSize, goal.rhs->unfoldedSize); }

  /// A part of the effort, for a search that may well be in vain.
  Budget share(uint64_t divisor) {
    logic.budget.check();
    return logic.budget.withWork(effort.work / divisor);
  }

  /// Long functions often repeat one step, whose rewrite is then proved once.
  Theorem byStructure() {
    const bool isPlain = !knowledge && !suitsPathReducer(logic.context, goal);
    if (goal.lhs != goal.rhs && size() < (isPlain ? longTerm : largeTerm))
      return nullptr;
    auto mayHold = [&] {
      byTesting();
      return !refutation.found;
    };
    // Up to here, all the runs cost less than the proof of one part.
    constexpr uint32_t quicklyRun = 512;
    if (goal.lhs != goal.rhs && size() <= quicklyRun && !mayHold())
      return nullptr;
    return logic.as(goal.relation,
                    proveBySharedStructure(logic, goal.lhs, goal.rhs, rules(), mayHold));
  }

  /// A run costs far less than a proof.
  Theorem byTesting() {
    if (size() >= longTerm)
      refutation.tryTests();
    return nullptr;
  }

  /// With the factors as letters, which also serves axioms about effectful operations.
  Theorem byWords() {
    const bool worthIt = knowledge && (!knowledge->reduced.unreduced.empty() ||
                                       (goal.lhs->isPure() && goal.rhs->isPure()));
    if (!worthIt)
      return nullptr;
    Unfolder unfolder(logic);
    Theorem left = unfolder.unfold(goal.lhs);
    Theorem right = unfolder.unfold(goal.rhs);
    Theorem joined = words->prove({resultOf(left, goal.lhs), resultOf(right, goal.rhs)});
    return joined ? logic.as(goal.relation, logic.chain({left, joined, logic.flip(right)}))
                  : nullptr;
  }

  /// The paper's way, which gives the most readable proofs.
  Theorem byReduction() {
    if (!suitsPathReducer(logic.context, goal))
      return nullptr;
    return pathReducer.derive(
        logic, goal, [&](const Equation &pure) { return words ? words->prove(pure) : nullptr; });
  }

  Theorem byLaws() { return proveByLaws(logic, goal); }

  Theorem byExecution() {
    const Decision decision =
        decide(logic, goal, rules(), [&](Interpretation &model, const Configuration &input) {
          return refutation.tryPath(model, input);
        });
    obstacle = decision.obstacle;
    return decision.proof;
  }

  Theorem byModels() {
    if (knowledge) {
      Budget budget = share(3);
      refutation.trySmallModels(budget);
    }
    return nullptr;
  }

  Theorem byWordSearch() {
    if (!knowledge || knowledge->completion.finished() || !suitsPathReducer(logic.context, goal))
      return nullptr;
    Budget budget = share(3);
    return pathReducer.derive(logic, goal,
                              [&](const Equation &pure) { return words->search(pure, budget); });
  }

  std::string whyUnknown() {
    logic.budget.check();
    if (obstacle == Obstacle::NonLinear)
      return "it depends on non-linear arithmetic that the solver could not decide";
    if (!knowledge)
      return "internal error: neither a proof nor a counterexample was found";
    if (!knowledge->completion.finished())
      return "completion of the axioms did not end (" + knowledge->completion.whyUnfinished() +
             "), the rules so far do not prove it, and no small model refutes it";
    return "no proof from the axioms was found, and no small model refutes it";
  }

  Logic &logic;
  const Knowledge *knowledge;
  const Equation &goal;
  const Effort &effort;
  Refutation refutation;
  std::optional<RuleProver> words;
  Obstacle obstacle = Obstacle::None;
};

} // namespace

Verdict proveCheck(Logic &logic, const Module &module, const Printer &printer,
                   const Knowledge *knowledge, const Statement &check, const Effort &effort) {
  Verdict unknown;
  try {
    return CheckProver(logic, module, printer, knowledge, check, effort).run();
  } catch (const OutOfBudget &stop) {
    unknown.reason = stop.what();
  } catch (const LimitExceeded &limit) {
    unknown.reason = limit.what();
    unknown.pastLimit = true;
  } catch (const std::bad_alloc &) {
    unknown.reason = "the memory ran out";
    unknown.outOfMemory = true;
  } catch (const std::system_error &) {
    // Z3 could not start the thread that keeps its time.
    unknown.reason = "the memory ran out";
    unknown.outOfMemory = true;
  } catch (const std::exception &bug) {
    unknown.reason = std::string("internal error: ") + bug.what();
  }
  return unknown;
}

} // namespace excc
