#include "passes/prove/align/Align.h"

#include "passes/prove/align/Alignment.h"
#include "passes/prove/align/Decomposition.h"
#include "passes/prove/align/Marks.h"
#include "passes/prove/align/Predicates.h"
#include "passes/prove/align/ProductProof.h"
#include "passes/prove/align/Strides.h"
#include "passes/prove/align/Witness.h"
#include "passes/prove/counterexample/Runs.h"
#include "passes/prove/derived/Forms.h"
#include "passes/reduce/normal-forms/PurePath.h"
#include "support/Stack.h"

namespace excc {
namespace {

/// `side ~e` a term that is no catcher, as a residual must be; null if it is none.
Theorem withoutCatcher(Logic &logic, Term side) {
  if (!side->isCatcher())
    return nullptr;
  Term last = side->is(Kind::Compose) ? side->outer() : side;
  if (last->isCatcher() && (last->is(Kind::Reference) || last->is(Kind::Compose)))
    if (Theorem flat = asPath(logic, side, nullptr, 0))
      return logic.chain(flat, withStack([&] { return withoutCatcher(logic, flat->rhs); }));
  // A catcher that comes first has nothing to catch.
  Theorem opened =
      side->is(Kind::Compose)
          ? logic.inside(side->outer(),
                         withStack([&] { return withoutCatcher(logic, side->inner()); }))
          : logic.flip(logic.kernel.idBefore(side));
  Term both = resultOf(opened, side);
  if (!both->isCatcher())
    return opened;
  if (both->outer()->source != both->target)
    throw NoResidual();
  return logic.chain(opened, logic.flip(logic.kernel.tryCore(
                                 logic.context.tryCore(both->inner(), both->outer()))));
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
    if (goal.lhs->isPure() && goal.rhs->isPure())
      return solveWhole(goal);
    decision.proof = byOrdinaryParts(logic, goal, [&](const Equation &part, bool incoming) {
      return provePart(part, incoming);
    });
    if (decision.proof || isRefuted || holdsLoop(goal) || (sidesPart && !refuter && !axioms))
      return decision;
    return solveWhole(goal);
  }

  void refute(const Equation &goal) {
    try {
      Term lhs = resultOf(withoutCatcher(logic, goal.lhs), goal.lhs);
      Term rhs = resultOf(withoutCatcher(logic, goal.rhs), goal.rhs);
      Product product(logic, {lhs, rhs, goal.relation}, nullptr,
                      strategiesFor(goal, false).front());
      isAligned(product, false);
    } catch (const NoResidual &) {
      return;
    }
  }

private:
  /// The widest segment is the whole of both sides.
  Decision solveWhole(const Equation &goal) {
    logic.trace("solving the whole as one segment");
    return decide(logic, goal, axioms, refuter);
  }

  MaybeProof provePart(const Equation &part, bool incoming) {
    try {
      Theorem left = withoutCatcher(logic, part.lhs);
      Theorem right = withoutCatcher(logic, part.rhs);
      const Equation goal{resultOf(left, part.lhs), resultOf(right, part.rhs), part.relation};
      Predicates predicates;
      for (const Strategy &strategy : strategiesFor(goal, static_cast<bool>(refuter))) {
        Product product(logic, goal, axioms, strategy);
        product.predicates = &predicates;
        if (isAligned(product, incoming)) {
          logic.trace("aligned, with " + llvm::Twine(product.cutPoints.size()) + " cut points");
          return logic.chain({left, proveAligned(product), logic.flip(right)});
        }
        if (isRefuted)
          break;
      }
    } catch (const NoResidual &) {
      sidesPart = false;
    } catch (const Unconfirmed &) {
      sidesPart = false;
    }
    return {};
  }

  bool isAligned(Product &product, bool incoming) {
    auto refute = [&](const CutPoint &from, const Path &path) {
      sidesPart = true;
      // A model of one segment need not be one of the axioms.
      if (!refuter || axioms)
        return false;
      auto replay = [&](Interpretation &interpretation, const Value &input) {
        return refuter(interpretation, configurationOf(logic.context.signature(), input,
                                                       /*withState=*/true, incoming));
      };
      return isRefuted = refuteAlong(product, from, path, replay);
    };
    return !align(product, refute);
  }

  Logic &logic;
  const AxiomRules *axioms;
  const Refuter &refuter;
  bool sidesPart = false;
  bool isRefuted = false;
};

} // namespace

Decomposition proveInParts(Logic &logic, const Equation &goal, const AxiomRules *axioms,
                           bool isThorough) {
  auto provePart = [&](Logic &apart, const Equation &part, bool isSchema) {
    auto differ = [&](Interpretation &model, const Configuration &input) {
      return runBothSides(apart.context.signature(), part, model, input, {stepsOfAShortRun(part)})
          .differ;
    };
    // To give up on a large part only costs the shortcut, but a loop may need every strategy.
    const bool isSmall = std::max(part.lhs->unfoldedSize, part.rhs->unfoldedSize) <= smallPart;
    const AxiomRules *given = isSchema ? nullptr : axioms;
    const bool insists = isThorough && (isSmall || holdsLoop(part));
    return decideByProduct(apart, part, given, insists ? Refuter(differ) : nullptr).proof;
  };
  Decomposition result = decompose(logic, goal.lhs, goal.rhs, provePart);
  result.proof = result.proof.then([&](Theorem strong) { return logic.as(goal.relation, strong); });
  return result;
}

void refuteByProduct(Logic &logic, const Equation &goal, const Refuter &refuter) {
  ProductProver(logic, nullptr, refuter).refute(goal);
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
    failure = align(product, [](const CutPoint &, const Path &) { return true; });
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
