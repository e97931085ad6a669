#include "passes/prove/CheckProver.h"

#include "ir/Formula.h"
#include "kernel/Basis.h"
#include "passes/prove/ByLaws.h"
#include "passes/prove/align/Align.h"
#include "passes/prove/counterexample/Refutation.h"
#include "passes/prove/counterexample/Slice.h"
#include "passes/prove/derived/Unfolder.h"
#include "passes/reduce/Reduction.h"
#include "passes/reduce/normal-forms/Paths.h"
#include "support/Error.h"

namespace excc {
namespace {

/// A step of a proof takes about as long as this many letters of a completion.
constexpr uint64_t workPerStep = 8;
// Unfolded sizes.
/// Below this, a dozen statements, neither tests nor a proof in parts would save time.
constexpr uint32_t longProgram = 600;
/// Below this, a path or a check under axioms is better left to the methods that are made for it.
constexpr uint32_t longPath = 1 << 16;

class CheckProver {
public:
  CheckProver(Logic &logic, const Module &module, const Printer &printer,
              const Knowledge *knowledge, const Statement &check, const Effort &effort)
      : logic(logic), knowledge(knowledge), goal(check.equation), effort(effort),
        refutation(logic, module, printer, knowledge, check) {
    logic.budget = Budget(effort.work / workPerStep, effort.seconds);
    if (knowledge)
      rewriter.emplace(logic, knowledge->completion, &knowledge->ruleProver);
  }

  Verdict run() {
    MaybeProof proof;
    if (goal.lhs == goal.rhs)
      proof = logic.as(goal.relation, logic.kernel.reflexive(goal.lhs));
    for (auto method : {&CheckProver::byTesting, &CheckProver::byParts, &CheckProver::byPaths,
                        &CheckProver::byProduct, &CheckProver::bySearch})
      if (!proof && !refutation.found)
        proof = (this->*method)();

    Verdict verdict;
    if (proves(proof, goal)) {
      verdict.kind = Verdict::Proved;
      verdict.proof = *proof;
      for (Theorem fact : trustedFactsOf(*proof))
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

  /// A run costs far less than a proof.
  MaybeProof byTesting() {
    const bool isLong = size() >= longProgram && size() <= limits::termSize;
    if (effort.isThorough && (holdsLoop(goal) || isLong)) {
      logic.trace("testing");
      refutation.tryTests(/*thoroughly=*/false);
    }
    return {};
  }

  MaybeProof byParts() {
    const bool isPath = knowledge || suitsPathReducer(logic.context, goal);
    if (size() < (isPath ? longPath : longProgram))
      return {};
    logic.trace("proving in parts");
    const Decomposition result = proveInParts(logic, goal, rules(), effort.isThorough);
    // A model of a slice need not be one of the axioms.
    if (result.unproved && effort.isThorough && !knowledge)
      refuteAt(*result.unproved);
    return result.proof;
  }

  void refuteAt(const UnprovedParts &unproved) {
    Slice slice(logic.context, unproved, goal.relation);
    auto replay = [&](Interpretation &model, const Configuration &input) {
      return refutation.tryPath(model, input);
    };
    while (const std::optional<Equation> equation = slice.next()) {
      // The whole is aligned next in any case.
      if (equation->lhs->unfoldedSize > size() / 4 * 3)
        return;
      logic.trace("refuting a slice");
      refuteByProduct(logic, *equation, [&](Interpretation &model, const Configuration &input) {
        return slice.extend(model, input, replay);
      });
    }
  }

  /// The paper's own ways, which give the most readable proofs.
  MaybeProof byPaths() {
    logic.trace("trying the paper's derivations");
    MaybeProof proof = byCompletion();
    proof = proof ? proof : byReduction();
    return proof ? proof : proveByLaws(logic, goal);
  }

  /// With the factors as letters, which also serves axioms about effectful operations.
  MaybeProof byCompletion() {
    const bool worthIt = knowledge && (!knowledge->reduced.unreduced.empty() ||
                                       (goal.lhs->isPure() && goal.rhs->isPure()));
    if (!worthIt)
      return {};
    Unfolder unfolder(logic);
    Theorem left = unfolder.unfold(goal.lhs);
    Theorem right = unfolder.unfold(goal.rhs);
    return rewriter->prove({resultOf(left, goal.lhs), resultOf(right, goal.rhs)})
        .then([&](Theorem joined) {
          return logic.as(goal.relation, logic.chain({left, joined, logic.flip(right)}));
        });
  }

  MaybeProof byReduction() {
    if (!suitsPathReducer(logic.context, goal))
      return {};
    return pathReducer.derive(logic, goal, [&](const Equation &pure) {
      return rewriter ? rewriter->prove(pure) : MaybeProof();
    });
  }

  MaybeProof byProduct() {
    auto replay = [&](Interpretation &model, const Configuration &input) {
      return refutation.tryPath(model, input);
    };
    const Decision decision =
        decideByProduct(logic, goal, rules(), effort.isThorough ? Refuter(replay) : nullptr);
    isNonLinear = decision.isNonLinear;
    return decision.proof;
  }

  /// What is left for loops and for axioms.
  MaybeProof bySearch() {
    if (!effort.isThorough)
      return {};
    logic.trace("searching for a counterexample");
    if (holdsLoop(goal)) {
      refutation.tryTests(/*thoroughly=*/true);
    } else if (knowledge) {
      Budget budget = share(3);
      refutation.trySmallModels(budget);
    }
    return refutation.found ? MaybeProof() : byRewriteSearch();
  }

  MaybeProof byRewriteSearch() {
    if (!knowledge || knowledge->completion.finished() || !suitsPathReducer(logic.context, goal))
      return {};
    Budget budget = share(3);
    return pathReducer.derive(logic, goal,
                              [&](const Equation &pure) { return rewriter->search(pure, budget); });
  }

  std::string unrelatedLoops() {
    const std::array<uint32_t, 2> lines = whereSidesPart(logic, goal, /*atLoops=*/true);
    auto loop = [&](size_t side, const char *otherwise) {
      return lines.at(side) != 0 ? "the loop at line " + std::to_string(lines.at(side)) : otherwise;
    };
    return "no relation was found between " + loop(0, "the left side") + " and " +
           loop(1, "the right side") + ", and no run tells the sides apart";
  }

  std::string whyUnknown() {
    logic.budget.check();
    if (!effort.isThorough)
      return "the two sides were not shown to stay in step";
    if (holdsLoop(goal))
      return unrelatedLoops();
    if (isNonLinear)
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
  std::optional<RuleProver> rewriter;
  bool isNonLinear = false;
};

} // namespace

Verdict proveCheck(Logic &logic, const Module &module, const Printer &printer,
                   const Knowledge *knowledge, const Statement &check, const Effort &effort) {
  Verdict unknown;
  try {
    return CheckProver(logic, module, printer, knowledge, check, effort).run();
  } catch (const OutOfBudget &stop) {
    unknown.reason = stop.what();
    unknown.outOfBudget = true;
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
