#include "passes/axioms/theory/CanonRules.h"

#include "passes/axioms/completion/Laws.h"
#include "passes/reduce/normal-forms/PurePath.h"
#include "support/Error.h"

namespace excc {
namespace {

std::vector<Theorem> pathEquations(Logic &logic, const Module &module) {
  ReducedAxioms axioms = reduceAxioms(logic, module);
  requireModel(logic, module, axioms);
  llvm::erase_if(axioms.pure, [](Theorem equation) {
    return equation->lhs->has(HasStructure) || equation->rhs->has(HasStructure);
  });
  return withBuiltInLaws(logic, axioms.pure);
}

/// Whether the rules have become far longer, or far more, than the equations.
bool looksEndless(const Completion &completion) {
  size_t longestGiven = 0;
  for (RuleId id = 0; id < completion.given().size(); ++id)
    longestGiven =
        std::max({longestGiven, completion.rule(id).lhs.size(), completion.rule(id).rhs.size()});
  const std::vector<RuleId> live = completion.liveRules();
  return live.size() > 5000 + 4 * completion.given().size() || llvm::any_of(live, [&](RuleId id) {
           return completion.rule(id).lhs.size() > 48 + 4 * longestGiven;
         });
}

} // namespace

CanonRules::CanonRules(Context &context, const Module &module, std::optional<uint64_t> work)
    : logic(context, module.axioms), completion(pathEquations(logic, module)),
      prover(logic, completion) {
  if (work) {
    Budget budget(*work);
    completion.run(budget);
  } else if (!module.definitions.empty()) {
    for (uint64_t slice = quickCompletionBudget; 2 * slice < defaultCompletionBudget; slice *= 2)
      if (Budget budget(slice); completion.run(budget) || looksEndless(completion))
        break;
  }
  rejectContradiction(logic, module, completion);
}

void CanonRules::normalise(llvm::SmallVectorImpl<Term> &factors) const {
  Alphabet alphabet = Alphabet::extending(completion.alphabet());
  // Rewriting can be quadratic, as when it sorts letters that commute.
  Budget budget(defaultCompletionBudget);
  try {
    const std::vector<Term> normal =
        alphabet.factors(completion.normalise(alphabet.spell(factors), budget));
    factors.assign(normal.begin(), normal.end());
  } catch (const OutOfBudget &) {
    throw LimitExceeded("rewriting a path by the axioms runs past the limit of " +
                        std::to_string(defaultCompletionBudget) +
                        " steps; with --budget 0 they are not used");
  }
}

void CanonRules::proveRules() {
  if (completion.finished())
    for (RuleId id : completion.liveRules())
      prover.rule(id);
}

MaybeProof CanonRules::prove(Logic &child, const Equation &goal) const {
  RuleProver local(child, completion, &prover);
  // A rule may give a numeral, which is folded, and so gives another rule its turn.
  auto simplify = [&](Term term) {
    constexpr unsigned mostRounds = 64;
    Theorem proof = local.normalise(term);
    for (unsigned round = 0; round < mostRounds; ++round) {
      Theorem folded = normalisePure(child, resultOf(proof, term));
      if (!folded)
        break;
      proof = child.chain({proof, folded, local.normalise(folded->rhs)});
    }
    return proof;
  };
  Theorem onLeft = simplify(goal.lhs);
  Theorem onRight = simplify(goal.rhs);
  Budget budget(defaultCompletionBudget / 10);
  return local.search({resultOf(onLeft, goal.lhs), resultOf(onRight, goal.rhs)}, budget)
      .then([&](Theorem joined) {
        return child.chain({onLeft, joined, child.flip(onRight)});
      });
}

} // namespace excc
