#include "passes/prove/align/Alignment.h"

#include "passes/prove/align/Generalise.h"
#include "passes/prove/align/Predicates.h"
#include "passes/prove/align/Slots.h"

#include "llvm/Support/MathExtras.h"

#include <set>

namespace excc {
namespace {

/// Of the cut points at one position, beyond those for computed flags. Further arrivals are merged.
constexpr size_t mostPartitions = 64;
/// Of one segment.
constexpr unsigned mostWidenings = 8;
/// Of the paths on which the sides part in a segment that cannot be widened. What ran before may
/// rule the first ones out.
constexpr unsigned mostPathsTried = 4;
/// The weight of a statement or two.
constexpr uint64_t shortProgram = 12;
/// For each factor of the two sides, a costly strategy gets one part in so many of the work that is
/// left, and half of it at most.
constexpr uint64_t sharePerFactor = 7000;

class Aligner {
public:
  Aligner(Product &product, PathRefuter refute) : product(product), refute(refute) {}

  std::optional<Misalignment> run() {
    CutPoint &entry = product.cutPoints.front();
    product.isOneSegment = product.strategy.isLazy && !product.isMarked &&
                           std::max(entry.inStepAt[0], entry.inStepAt[1]) <= shortProgram;
    enqueue(entry);
    while (!pending.empty()) {
      CutPoint &point = product.cutPoints[pending.begin()->second];
      pending.erase(pending.begin());
      if (point.index != 0 && product.uncut.contains(point.position()))
        continue;
      if (std::optional<Misalignment> failure = explore(point))
        return failure;
    }
    return cycleOfOneSide();
  }

private:
  /// The most that is left to run comes first, which is a topological order but for loops.
  std::pair<uint64_t, size_t> placeOf(const CutPoint &point) {
    const uint64_t left =
        llvm::SaturatingAdd(product.weight(point.residuals[0]), product.weight(point.residuals[1]));
    return {UINT64_MAX - left, point.index};
  }
  void enqueue(const CutPoint &point) { pending.insert(placeOf(point)); }

  std::optional<Misalignment> explore(CutPoint &point) {
    // An arrival may weaken the very invariant that the paths started from.
    const size_t inherited = point.invariant.guards.size();
    // With many tests forgotten, a wider segment would not help.
    const bool isFinal = point.index == 0 || point.beginsRound() ||
                         inherited >= std::max<size_t>(product.strategy.remembered, 1) ||
                         llvm::any_of(point.predecessors, [](const CutPoint *earlier) {
                           return earlier->widened >= mostWidenings;
                         });
    std::optional<Misalignment> failure;
    bool isRefuted = false;
    unsigned tried = 0;
    Segment segment(product.logic, product, point, /*proving=*/false);
    auto onParting = [&](const Path &path) {
      product.logic.trace("  cut point " + llvm::Twine(point.index) + ": the sides part");
      failure = failure.value_or(Misalignment{&point, path.marks});
      if (product.predicates && point.beginsRound())
        product.predicates->learn(point, path, segment.entailment);
      // A refutation runs the whole program, so it is not tried after each of many widenings.
      isRefuted = (isFinal || llvm::isPowerOf2_64(++failures)) && refute(point, path);
      return isFinal && !isRefuted && point.index != 0 && ++tried < mostPathsTried;
    };
    segment.goesOnAfter = onParting;
    const bool isWhole = segment.run();
    if (failure && (isRefuted || isFinal))
      return failure;
    if (failure) {
      widen(point);
      return std::nullopt;
    }
    product.logic.trace("  cut point " + llvm::Twine(point.index) + ": " + llvm::Twine(inherited) +
                        " guards, " + llvm::Twine(segment.paths.size()) + " paths");
    // Short as they are, the programs may have so many paths that they need cut points after all.
    if (!isWhole)
      return std::exchange(product.isOneSegment, false)
                 ? explore(point)
                 : Misalignment{&point, segment.paths.back().marks};
    // Kept until now, since a run may have to take them before the sides part.
    point.edges.clear();
    for (const Path &path : segment.paths)
      if (path.end == Path::Arrives)
        point.edges.push_back({&arrive(point, segment, path),
                               {path.guards.begin() + inherited, path.guards.end()},
                               path.tuple});
    return std::nullopt;
  }

  CutPoint &arrive(CutPoint &from, Segment &segment, const Path &path) {
    const auto &[left, right] = path.sides;
    auto &partitions = byPosition[{left.state.residual, right.state.residual}];
    const unsigned flagsBelow = product.strategy.flagsBelow;
    Arrival arrival{segment.entailment, path.guards, path.tuple, false};
    Invariant alone;
    if (product.strategy.splitsByTests)
      generalise(product, alone, arrival);
    auto *fitting = llvm::find_if(partitions, [&](const CutPoint *point) {
      return !flagsDiffer(point->invariant.pattern, path.tuple, flagsBelow != 0) &&
             (!alone.pattern || alone.guards == point->firstGuards);
    });
    if (fitting == partitions.end() && partitions.size() < mostPartitions + 4 * flagsBelow) {
      CutPoint &made = product.cutPoints.emplace_back();
      made.index = product.cutPoints.size() - 1;
      made.residuals = {left.state.residual, right.state.residual};
      made.reasons = {left.reason, right.reason};
      made.firstGuards = alone.guards;
      made.marks = path.marks;
      made.inStepAt = path.inStepAt;
      partitions.push_back(&made);
      fitting = partitions.end();
    }
    CutPoint &point = fitting == partitions.end() ? *partitions.back() : **fitting;
    point.hasSeveralPlaces |= point.marks != path.marks;
    arrival.isEarly = point.edges.empty() && &point != &from;
    if (product.predicates && point.beginsRound())
      arrival.candidates = product.predicates->at(point);
    if (generalise(product, point.invariant, arrival)) {
      product.logic.trace("    to " + llvm::Twine(point.index) + ", whose invariant changes");
      enqueue(point);
    }
    // Unless it is yet to be explored, it must give the same paths again when its proof is built.
    if (pending.contains(placeOf(point)))
      point.inStepAt = std::min(point.inStepAt, path.inStepAt);
    if (!llvm::is_contained(point.predecessors, &from))
      point.predecessors.push_back(&from);
    return point;
  }

  void widen(const CutPoint &failed) {
    product.logic.trace("    dropping it, to widen the segments before");
    product.uncut.insert(failed.position());
    for (const CutPoint *dropped : byPosition[failed.position()])
      for (CutPoint *earlier : dropped->predecessors) {
        earlier->widened = std::max(earlier->widened, failed.widened) + 1;
        enqueue(*earlier);
      }
  }

  /// On a cycle in which only one side goes round a loop, that side may run for ever alone.
  std::optional<Misalignment> cycleOfOneSide() const {
    const std::vector<const CutPoint *> reached = product.inPostorder();
    for (size_t side : {0, 1}) {
      // Peels off the cut points that no such cycle leads to.
      std::vector<size_t> waiting(product.cutPoints.size());
      for (const CutPoint *point : reached)
        if (!point->unrolls(side))
          for (const CutPoint::Edge &edge : point->edges)
            ++waiting[edge.target->index];
      std::vector<const CutPoint *> free;
      llvm::copy_if(reached, std::back_inserter(free),
                    [&](const CutPoint *point) { return waiting[point->index] == 0; });
      for (size_t next = 0; next < free.size(); ++next)
        if (!free[next]->unrolls(side))
          for (const CutPoint::Edge &edge : free[next]->edges)
            if (--waiting[edge.target->index] == 0)
              free.push_back(edge.target);
      for (const CutPoint *point : llvm::reverse(reached))
        if (waiting[point->index] != 0 && point->beginsRound()) {
          refuteOnCycle(*point, waiting);
          return Misalignment{point, point->marks};
        }
    }
    return std::nullopt;
  }

  /// Looks for a run that gets to `point`, and goes on to a cut point that is still `waiting`.
  void refuteOnCycle(const CutPoint &point, llvm::ArrayRef<size_t> waiting) const {
    product.logic.trace("  cut point " + llvm::Twine(point.index) + ": one side goes round alone");
    unsigned tried = 0;
    for (const CutPoint::Edge &edge : point.edges) {
      if (waiting[edge.target->index] == 0)
        continue;
      Path path;
      llvm::append_range(path.guards,
                         llvm::concat<const Term>(point.invariant.guards, edge.guards));
      path.difference = {product.logic.constant(true, point.input()),
                         product.logic.constant(false, point.input())};
      if (refute(point, path) || ++tried == mostPathsTried)
        return;
    }
  }

  Product &product;
  PathRefuter refute;
  std::set<std::pair<uint64_t, size_t>> pending;
  llvm::DenseMap<Position, llvm::SmallVector<CutPoint *, 1>> byPosition;
  uint64_t failures = 0;
};

} // namespace

std::optional<Misalignment> align(Product &product, PathRefuter refute) {
  product.logic.trace("aligning, by " + llvm::Twine(product.strategy.name()));
  std::optional<Misalignment> failure = Misalignment{&product.cutPoints.front(), {}};
  auto attempt = [&] { failure = Aligner(product, refute).run(); };
  const uint64_t size = uint64_t{product.goal.lhs->unfoldedSize} + product.goal.rhs->unfoldedSize;
  if (!product.strategy.isCostly())
    attempt();
  else if (!product.logic.budget.withinShare(std::max<uint64_t>(2, sharePerFactor / size), attempt))
    product.logic.trace("  given up");
  return failure;
}

} // namespace excc
