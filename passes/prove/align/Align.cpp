#include "passes/prove/align/Align.h"

#include "ir/Subterms.h"
#include "passes/prove/align/Alignment.h"
#include "passes/prove/align/Decomposition.h"
#include "passes/prove/align/Marks.h"
#include "passes/prove/align/ProductProof.h"
#include "passes/prove/align/Witness.h"
#include "passes/prove/counterexample/Runs.h"
#include "passes/prove/solver/Images.h"
#include "passes/reduce/normal-forms/PurePath.h"

namespace excc {
namespace {

/// What a precise strategy may spend, for each factor of the two sides.
constexpr uint64_t workPerFactor = 5000;
/// A run that is to show only that a guess of two equal parts was wrong.
constexpr uint64_t stepsOfAQuickRun = 2000;

/// `side ~e` a term that is no catcher, since (bisim) puts its sides in copairs; null if it is
/// none.
Theorem withoutCatcher(Logic &logic, Term side) {
  Context &context = logic.context;
  if (!side->isCatcher())
    return nullptr;
  if (side->source == side->target)
    return logic.flip(
        logic.chain({logic.kernel.tryCore(context.tryCore(context.id(side->source), side)),
                     logic.kernel.idBefore(side)}));
  Theorem opened = side->is(Kind::Reference) ? logic.kernel.unfold(side) : nullptr;
  if (opened)
    return logic.chain(opened, withoutCatcher(logic, opened->rhs));
  if (!side->is(Kind::Compose))
    throw NoResidual();
  Theorem inner = logic.inside(side->outer(), withoutCatcher(logic, side->inner()));
  Term both = resultOf(inner, side);
  if (!both->isCatcher())
    return inner;
  if (both->outer()->source != both->target)
    throw NoResidual();
  return logic.chain(
      inner, logic.flip(logic.kernel.tryCore(context.tryCore(both->inner(), both->outer()))));
}

/// Each step along one path passes all the `try`s around it, where merged execution groups them.
bool holdsDeepNest(const Equation &goal) {
  constexpr unsigned deep = 64;
  bool found = false;
  forEachSubterm({goal.lhs, goal.rhs}, [&](Term term) {
    unsigned depth = 0;
    for (Term inner = term; depth < deep && (inner->is(Kind::Try) || inner->is(Kind::TryCore));
         inner = inner->body())
      ++depth;
    found |= depth == deep;
    return !found && term->usesExceptions() && term->unfoldedSize >= deep;
  });
  return found;
}

/// Decides an equation whole, by its product program.
class ProductProver {
public:
  ProductProver(Logic &logic, const AxiomRules *axioms, const Refuter &refuter)
      : logic(logic), axioms(axioms), refuter(refuter) {}

  Decision run(const Equation &goal) {
    requireUnfoldable(goal.lhs);
    requireUnfoldable(goal.rhs);
    Decision decision;
    // Two pure terms are a single segment.
    if ((goal.lhs->isPure() && goal.rhs->isPure()) || (!holdsLoop(goal) && holdsDeepNest(goal)))
      return solveWhole(goal);
    decision.proof = byOrdinaryParts(logic, goal, [&](const Equation &part, bool incoming) {
      return provePart(part, incoming);
    });
    if (decision.proof || isRefuted || holdsLoop(goal) || (sidesPart && !refuter && !axioms))
      return decision;
    return solveWhole(goal);
  }

private:
  /// The widest segment is the whole of both sides.
  Decision solveWhole(const Equation &goal) {
    logic.trace("solving the whole as one segment");
    auto isEnough = [](Interpretation &, const Configuration &) { return true; };
    return refuter ? decide(logic, goal, axioms, refuter) : decide(logic, goal, axioms, isEnough);
  }

  Theorem provePart(const Equation &part, bool incoming) {
    try {
      const bool loops = holdsLoop(part);
      Theorem left = loops ? withoutCatcher(logic, part.lhs) : nullptr;
      Theorem right = loops ? withoutCatcher(logic, part.rhs) : nullptr;
      const Equation goal{resultOf(left, part.lhs), resultOf(right, part.rhs), part.relation};
      for (const Strategy &strategy : strategiesFor(goal, static_cast<bool>(refuter))) {
        if (Theorem proof = proveWith(strategy, goal, incoming))
          return logic.chain({left, proof, logic.flip(right)});
        if (isRefuted)
          break;
      }
    } catch (const NoResidual &) {
      sidesPart = false;
    } catch (const Unconfirmed &) {
      sidesPart = false;
    }
    return nullptr;
  }

  Theorem proveWith(const Strategy &strategy, const Equation &goal, bool incoming) {
    Product product(logic, goal, axioms, strategy);
    logic.trace("aligning, by " + llvm::Twine(strategy.name()));
    auto refute = [&](const CutPoint &from, Segment &segment, const Path &path) {
      sidesPart = true;
      // A model of one segment need not be one of the axioms.
      if (!refuter || axioms)
        return false;
      Countermodel *model = segment.entailment.countermodel(path.guards, path.difference.first,
                                                            path.difference.second);
      auto replay = [&](Interpretation &interpretation, const Value &input) {
        return refuter(interpretation, configurationOf(logic.context.signature(), input,
                                                       /*withState=*/true, incoming));
      };
      return isRefuted = model && refuteAlong(product, from, path, *model, replay);
    };
    bool isAligned = false;
    auto attempt = [&] { isAligned = !align(product, refute); };
    if (strategy.domain == Strategy::Differences || strategy.flagsBelow != 0 ||
        strategy.splitsByTests)
      withinShare(goal, attempt);
    else
      attempt();
    if (!isAligned)
      return nullptr;
    logic.trace("aligned, with " + llvm::Twine(product.cutPoints.size()) + " cut points");
    return proveAligned(product);
  }

  /// For an attempt that is often in vain, and must leave work for the next.
  void withinShare(const Equation &goal, llvm::function_ref<void()> attempt) {
    const uint64_t share = workPerFactor * (goal.lhs->unfoldedSize + goal.rhs->unfoldedSize);
    const Budget whole = std::exchange(logic.budget, logic.budget.withWork(share));
    try {
      attempt();
    } catch (const OutOfBudget &) {
      logic.trace("  given up");
    }
    logic.budget = whole;
    logic.budget.check();
  }

  Logic &logic;
  const AxiomRules *axioms;
  const Refuter &refuter;
  bool sidesPart = false;
  bool isRefuted = false;
};

} // namespace

Theorem proveInParts(Logic &logic, const Equation &goal, const AxiomRules *axioms, bool isThorough,
                     llvm::function_ref<bool()> mayHold) {
  auto provePart = [&](Logic &apart, const Equation &part, bool isSchema) {
    auto differ = [&](Interpretation &model, const Configuration &input) {
      return runBothSides(apart.context.signature(), part, model, input, {stepsOfAQuickRun}).differ;
    };
    // To give up on a part only costs the shortcut, but a loop may need every strategy.
    const AxiomRules *given = isSchema ? nullptr : axioms;
    return (isThorough && holdsLoop(part) ? decideByProduct(apart, part, given, differ)
                                          : decideByProduct(apart, part, given, nullptr))
        .proof;
  };
  return logic.as(goal.relation, proveByParts(logic, goal.lhs, goal.rhs, provePart,
                                              [&] { return !mayHold || mayHold(); }));
}

Decision decideByProduct(Logic &logic, const Equation &goal, const AxiomRules *axioms,
                         const Refuter &refuter) {
  return ProductProver(logic, axioms, refuter).run(goal);
}

std::array<uint32_t, 2> whereSidesPart(Logic &logic, const Equation &goal, bool atLoops) {
  if (!goal.lhs->source->inhabited)
    return {};
  Marks marks(logic.context);
  Product product(logic, marks.on(OrdinaryParts(logic.context, goal).onValues), nullptr, {});
  product.isMarked = true;
  std::optional<Misalignment> failure;
  try {
    failure = align(product, [](const CutPoint &, Segment &, const Path &) { return true; });
  } catch (const NoResidual &) {
    return {};
  }
  if (!failure)
    return {};
  std::array<uint32_t, 2> found = atLoops ? std::array<uint32_t, 2>{} : failure->marks;
  // The first predecessor is the one that made the cut point, so this ends at the entry.
  for (const CutPoint *point = failure->from; point->index != 0;
       point = point->predecessors.front())
    for (size_t side : {0, 1})
      if (found[side] == 0 && point->unrolls(side))
        found[side] = point->marks[side];
  return {marks[found[0]].line, marks[found[1]].line};
}

} // namespace excc
