#include "passes/export/explain/CutPoints.h"

#include "kernel/Basis.h"
#include "passes/export/explain/SegmentText.h"
#include "passes/prove/align/Alignment.h"
#include "passes/prove/align/Predicates.h"
#include "passes/prove/solver/AxiomRules.h"
#include "passes/prove/symbolic/VerificationCondition.h"

#include "llvm/ADT/StringExtras.h"

namespace excc {
namespace {

/// Nobody reads through a larger program, unfolded.
constexpr uint32_t largestExplained = 100'000;
/// About what a check has by default.
constexpr uint64_t mostWork = 40'000'000;
/// Cut points with one way in are shown as a part of the segment before, but no more in a row.
constexpr unsigned mostInlined = 5;

Theorem inAnyRelation(Theorem theorem) {
  while (theorem->rule == Rule::Weaken || theorem->rule == Rule::ExceptionEq1 ||
         theorem->rule == Rule::StateEq1)
    theorem = theorem->premises().front();
  return theorem;
}

/// Whether `theorem` has the shape that Stores::fromAnyState gives.
bool startsFromAnyState(Theorem theorem) {
  if (theorem->rule != Rule::Transitive || !theorem->guards().empty())
    return false;
  Theorem front = inAnyRelation(theorem->premises()[0]);
  if (front->rule != Rule::Transitive)
    return false;
  Theorem middle = inAnyRelation(front->premises()[1]);
  const bool withState = middle->rule == Rule::Substitute;
  if (withState)
    middle = inAnyRelation(middle->premises()[0]);
  Term left = middle->lhs;
  Term right = middle->rhs;
  if (!left->is(Kind::Compose) || !right->is(Kind::Compose) || left->inner() != right->inner() ||
      left->outer() != theorem->lhs || right->outer() != theorem->rhs)
    return false;
  Term start = left->inner();
  if (!withState)
    return start->is(Kind::Id) || start->is(Kind::Terminal);
  return endsIn(start, Kind::Second) && start->inner()->is(Kind::Pair) &&
         endsIn(start->inner()->left(), Kind::Update);
}

std::unique_ptr<Product> aligned(Logic &logic, const Equation &goal, const AxiomRules *axioms,
                                 const Strategy &strategy, Predicates &predicates,
                                 llvm::DenseSet<Position> uncut = {}) {
  auto product = std::make_unique<Product>(logic, goal, axioms, strategy);
  product->isMarked = true;
  product->predicates = &predicates;
  product->uncut = std::move(uncut);
  try {
    if (!align(*product, [](const CutPoint &, const Path &) { return false; }))
      return product;
  } catch (const NoResidual &) {
  } catch (const OutOfBudget &) {
  }
  return nullptr;
}

/// The positions at which nothing joins in the source.
llvm::DenseSet<Position> needlessCuts(const Product &product) {
  const std::vector<const CutPoint *> reached = product.inPostorder();
  std::vector<unsigned> waysIn(product.cutPoints.size());
  for (const CutPoint *point : reached)
    for (const CutPoint::Edge &edge : point->edges)
      ++waysIn[edge.target->index];
  llvm::DenseSet<Position> needless = product.uncut;
  llvm::DenseSet<Position> needed;
  std::vector<unsigned> inlined(product.cutPoints.size());
  for (const CutPoint *point : llvm::reverse(reached)) {
    const bool joins = waysIn[point->index] != 1 && !point->hasSeveralPlaces;
    const bool isKept = joins || point->beginsRound() || inlined[point->index] > mostInlined;
    (isKept ? needed : needless).insert(point->position());
    for (const CutPoint::Edge &edge : point->edges)
      inlined[edge.target->index] = isKept ? 1 : inlined[point->index] + 1;
  }
  for (const Position &position : needed)
    needless.erase(position);
  return needless;
}

} // namespace

bool isByCutPoints(Theorem step, bool isWhole) {
  if (step->hypothetical)
    return false;
  bool isInParts = false;
  if (isWhole && !step->lhs->isCatcher() && !step->rhs->isCatcher())
    forEachStep(step, [&](Theorem below) { isInParts |= below->rule == Rule::Instance; });
  return isInParts || startsFromAnyState(step);
}

std::vector<ProofLine> narrateCutPoints(const Context &parent, const Module &module,
                                        const Printer &printer, Theorem theorem) {
  Context context(&parent);
  Logic logic(context, module.axioms, Budget(mostWork));
  AxiomRules rules;
  std::vector<std::string> axioms;
  for (Theorem axiom : basisOf(theorem).axioms) {
    axioms.push_back("axiom " + module.axioms[axiom->index].name());
    if (!holdsLoop(axiom->equation()))
      rules.add(logic, logic.kernel.axiom(axiom->index));
  }

  Marks marks(context);
  Predicates predicates;
  std::unique_ptr<Product> product;
  if (std::max(theorem->lhs->unfoldedSize, theorem->rhs->unfoldedSize) <= largestExplained) {
    const Equation goal = marks.on(OrdinaryParts(context, theorem->equation()).onValues);
    const AxiomRules *given = axioms.empty() ? nullptr : &rules;
    for (const Strategy &strategy : strategiesFor(goal, /*isThorough=*/true)) {
      if (!(product = aligned(logic, goal, given, strategy, predicates)))
        continue;
      if (auto shorter = aligned(logic, goal, given, strategy, predicates, needlessCuts(*product)))
        product = std::move(shorter);
      break;
    }
  }

  std::vector<ProofLine> lines;
  if (product) {
    logic.budget = Budget();
    Notation notation(context, printer);
    lines = describeSegments(*product, marks, notation, theorem->equation());
  } else {
    lines.push_back(
        {ProofLine::Kind::Prose, 0, "",
         "Run on any argument and from any state, the two sides end alike in every case."});
  }
  if (!axioms.empty())
    lines.push_back(
        {ProofLine::Kind::Prose, 0, "", "This uses " + llvm::join(axioms, " and ") + "."});
  return lines;
}

} // namespace excc
