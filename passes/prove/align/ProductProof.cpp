#include "passes/prove/align/ProductProof.h"

#include "kernel/Bisimulation.h"
#include "passes/prove/align/Segment.h"
#include "passes/prove/derived/Scratch.h"
#include "support/Stack.h"

#include "llvm/ADT/MapVector.h"

#include <map>

namespace excc {
namespace {

/// The two sides of a cut point, and its invariant as one test.
using CutTerms = std::array<Term, 3>;

/// What some paths from a cut point come to. Either the sides are equal there, or they go on as
/// (bisim) asks: `steps` are its three premises.
struct Conclusion {
  Theorem equal = nullptr;
  std::array<Theorem, 3> steps{};
};

/// The cut points of (bisim), each with its premises.
using Premises =
    llvm::MapVector<CutTerms, llvm::SmallVector<Theorem, 3>, std::map<CutTerms, unsigned>>;

Term conjunction(Values &values, Guards guards) {
  Term all = values.constant(true);
  Term no = values.constant(false);
  for (Term guard : llvm::reverse(guards))
    all = guard->right() == no ? values.logic.context.ifThenElse(guard->left(), no, all)
                               : values.logic.context.ifThenElse(guard->left(), all, no);
  return all;
}

/// `theorem` without `guards`, given `rest`: that their conjunction is true.
Theorem underConjunction(Values &values, Guards guards, Theorem rest, Theorem theorem) {
  Logic &logic = values.logic;
  Kernel &kernel = logic.kernel;
  Term all = rest->lhs;
  for (Term guard : guards) {
    Term test = guard->left();
    const bool wanted = guard->right() == values.constant(true);
    Theorem otherwise = kernel.choose(all, kernel.guard(test, values.constant(!wanted)));
    Theorem absurd = kernel.exceptionEq1(
        kernel.absurd(logic.chain(logic.flip(rest), otherwise), test, guard->right()));
    Theorem given = kernel.guard(test, guard->right());
    Theorem met = kernel.cases(test, wanted ? given : absurd, wanted ? absurd : given);
    if (llvm::is_contained(theorem->guards(), guard))
      theorem = kernel.cut(met, theorem);
    rest = logic.chain(logic.flip(kernel.choose(all, met)), rest);
    all = rest->lhs;
  }
  return theorem;
}

class ProofBuilder {
public:
  explicit ProofBuilder(Product &product)
      : product(product), terms(product.cutPoints.size()), lemmas(product.cutPoints.size()) {}

  Theorem run();

private:
  friend class SegmentProof;

  /// The cut points from which a round can begin.
  std::vector<bool> beforeLoops(llvm::ArrayRef<const CutPoint *> reached) const {
    std::vector<bool> isBefore(product.cutPoints.size());
    for (bool grew = true; std::exchange(grew, false);)
      for (const CutPoint *point : reached)
        if (!isBefore[point->index] &&
            (point->beginsRound() || llvm::any_of(point->edges, [&](const CutPoint::Edge &edge) {
               return isBefore[edge.target->index];
             })))
          isBefore[point->index] = grew = true;
    return isBefore;
  }

  Product &product;
  std::vector<CutTerms> terms;
  /// Under guards of its invariant; null for a cut point that (bisim) closes.
  std::vector<Theorem> lemmas;
  Premises premises;
};

/// Follows the decision tree of one segment.
class SegmentProof {
public:
  SegmentProof(Logic &logic, ProofBuilder &builder, const CutPoint &start)
      : logic(logic), context(logic.context), kernel(logic.kernel), builder(builder), start(start),
        segment(logic, builder.product, start, /*proving=*/true), entailment(segment.entailment),
        values(entailment.values), stepper(segment.stepper), edges(start.edges) {
    if (!segment.run() || segment.paths.back().end == Path::Differs)
      throw Unconfirmed();
  }

  /// Where no loop follows.
  Theorem lemma() { return conclude(segment.paths, start.invariant.guards.size()).equal; }

  std::array<Theorem, 3> steps() {
    Conclusion whole = conclude(segment.paths, start.invariant.guards.size());
    std::array<Theorem, 3> premises = opened(whole);
    Theorem assumed = kernel.guard(builder.terms[start.index][2], values.constant(true));
    for (Theorem &premise : premises)
      premise = underConjunction(values, start.invariant.guards, assumed, premise);
    return premises;
  }

private:
  /// `paths` agree in their first `depth` guards.
  Conclusion conclude(llvm::ArrayRef<Path> paths, size_t depth) {
    if (paths.size() == 1)
      return concludePath(paths.front());
    Term guard = paths.front().guards[depth];
    const auto whenTrue =
        paths.take_while([&](const Path &path) { return path.guards[depth] == guard; });
    const Conclusion one = withStack([&] { return conclude(whenTrue, depth + 1); });
    const Conclusion other =
        withStack([&] { return conclude(paths.drop_front(whenTrue.size()), depth + 1); });
    if (one.equal && other.equal)
      return {kernel.cases(guard->left(), one.equal, other.equal)};
    const std::array<Theorem, 3> first = opened(one);
    return {nullptr, branch(guard->left(), first, opened(other))};
  }

  Conclusion concludePath(const Path &path) {
    const auto &[left, right] = path.sides;
    if (path.end == Path::Agrees)
      return {between(left.proof, sameEnd(path), right.proof, stepper.term(left.state))};
    if (edges.empty() || edges.front().tuple != path.tuple)
      throw Unconfirmed();
    const CutPoint &next = *std::exchange(edges, edges.drop_front()).front().target;
    std::array<Theorem, 3> steps{arrive(path, next, 0), arrive(path, next, 1), nullptr};
    if (Theorem lemma = builder.lemmas[next.index])
      return {between(steps[0], instantiate(path, lemma), steps[1], nullptr)};
    steps[2] = invariantHolds(path, next);
    return {nullptr, steps};
  }

  Theorem between(Theorem left, Theorem middle, Theorem right, Term same) {
    Theorem whole = logic.orReflexive(logic.chain({left, middle, logic.flip(right)}), same);
    return logic.as(builder.product.goal.relation, whole);
  }

  Theorem sameEnd(const Path &path) {
    const SymbolicState &left = path.sides[0].state;
    const SymbolicState &right = path.sides[1].state;
    if (path.sides[0].reason != path.sides[1].reason || path.sides[0].form != path.sides[1].form)
      return kernel.absurd(
          entailment.proveEqual(path.guards, values.constant(true), values.constant(false)),
          stepper.term(left), stepper.term(right));
    Theorem onValue = entailment.proveEqual(path.guards, left.value, right.value);
    if (coversFinalState(builder.product.goal.relation))
      return stepper.rewrite(left, onValue,
                             entailment.proveEqual(path.guards, left.store, right.store));
    Stores stores(logic);
    Theorem same = logic.chain({stores.forget(left.store, left.value), onValue,
                                logic.flip(stores.forget(right.store, right.value))});
    return left.residual ? logic.inside(left.residual, same) : same;
  }

  /// From the cut point to `next . tuple`, for one side.
  Theorem arrive(const Path &path, const CutPoint &next, size_t side) {
    const Stop &stop = path.sides[side];
    const Stop expected = stepper.substitute(next.state(side), path.tuple);
    Theorem onValue = entailment.proveEqual(path.guards, stop.state.value, expected.state.value);
    Theorem onStore = entailment.proveEqual(path.guards, stop.state.store, expected.state.store);
    return logic.as(Relation::OnValues,
                    logic.chain({stop.proof, stepper.rewrite(stop.state, onValue, onStore),
                                 logic.flip(expected.proof)}));
  }

  /// `test . tuple === outcome . tuple`, for a guard of the next cut point.
  Theorem meets(const Path &path, Term guard) {
    const ProvedValue test = values.apply(guard->left(), path.tuple, true);
    const ProvedValue outcome = values.apply(guard->right(), path.tuple);
    return logic.chain({test.proof, entailment.proveEqual(path.guards, test.value, outcome.value),
                        logic.flip(outcome.proof)});
  }

  Theorem discharge(const Path &path, Guards guards, Theorem substituted) {
    for (Term guard : guards)
      substituted = kernel.cut(meets(path, guard), substituted);
    return substituted;
  }

  Theorem instantiate(const Path &path, Theorem lemma) {
    return discharge(path, lemma->guards(), kernel.substitute(lemma, path.tuple));
  }

  Theorem invariantHolds(const Path &path, const CutPoint &next) {
    Term all = builder.terms[next.index][2];
    Theorem holds = nullptr;
    for (Term guard : next.invariant.guards)
      holds = logic.chain(
          holds, kernel.choose(resultOf(holds, all), kernel.guard(guard->left(), guard->right())));
    Theorem isTrue = values.apply(resultOf(holds, all), path.tuple).proof;
    return logic.chain(holds ? instantiate(path, holds) : nullptr, isTrue);
  }

  /// Paths on which the sides are equal lead to a closed cut point, made for them.
  std::array<Theorem, 3> opened(const Conclusion &conclusion) {
    if (!conclusion.equal)
      return conclusion.steps;
    Theorem equal = conclusion.equal;
    // The `id` keeps it apart from the cut point that the paths come from.
    Term all = conjunction(values, equal->guards());
    const CutTerms closed{equal->lhs, equal->rhs, context.compose(all, context.id(all->source))};
    Theorem assumed = logic.chain(logic.flip(kernel.idBefore(all)),
                                  kernel.guard(closed[2], values.constant(true)));
    builder.premises[closed] = {underConjunction(values, equal->guards(), assumed, equal)};
    Theorem holds = logic.chain({kernel.idBefore(closed[2]), kernel.idBefore(all)});
    for (Term guard : equal->guards())
      holds = logic.chain(holds,
                          kernel.choose(holds->rhs, kernel.guard(guard->left(), guard->right())));
    auto stays = [&](Term side) {
      return logic.as(Relation::OnValues, logic.flip(kernel.idBefore(side)));
    };
    return {stays(closed[0]), stays(closed[1]), holds};
  }

  /// Joins the steps for the two outcomes of `test`, by a copair on each side.
  std::array<Theorem, 3> branch(Term test, const std::array<Theorem, 3> &whenTrue,
                                const std::array<Theorem, 3> &whenFalse) {
    auto endOf = [](const std::array<Theorem, 3> &steps, size_t part) {
      return part == 2 ? steps[part]->lhs : steps[part]->rhs;
    };
    const std::array tuples{endOf(whenTrue, 0)->inner(), endOf(whenFalse, 0)->inner()};
    Type sum = context.sum(tuples[0]->target, tuples[1]->target);
    Term onLeft = values.inject(sum, true, tuples[0]);
    Term choice = context.ifThenElse(test, onLeft, values.inject(sum, false, tuples[1]));
    std::array<Theorem, 3> steps{};
    for (size_t part = 0; part < steps.size(); ++part) {
      Term copair = context.copair(endOf(whenTrue, part)->outer(), endOf(whenFalse, part)->outer());
      auto when = [&](bool outcome) {
        Theorem chosen = kernel.choose(choice, kernel.guard(test, values.constant(outcome)));
        Theorem selected = logic.chain(
            {logic.inside(copair, chosen),
             logic.atHead(outcome ? kernel.copairLeft(copair) : kernel.copairRight(copair),
                          tuples[outcome ? 0 : 1])});
        Theorem step = (outcome ? whenTrue : whenFalse)[part];
        return part == 2 ? logic.chain(selected, step) : logic.chain(step, logic.flip(selected));
      };
      Theorem first = when(true);
      steps[part] = kernel.cases(test, first, when(false));
    }
    return steps;
  }

  Logic &logic;
  Context &context;
  Kernel &kernel;
  ProofBuilder &builder;
  const CutPoint &start;
  Segment segment;
  Entailment &entailment;
  Values &values;
  Stepper &stepper;
  /// Those that no path has taken yet.
  llvm::ArrayRef<CutPoint::Edge> edges;
};

Theorem ProofBuilder::run() {
  Logic &logic = product.logic;
  const std::vector<const CutPoint *> reached = product.inPostorder();
  const std::vector<bool> isOpen = beforeLoops(reached);
  for (const CutPoint *point : reached) {
    Values values(logic, point->input());
    Stepper stepper(values);
    terms[point->index] = {stepper.term(point->state(0)), stepper.term(point->state(1)),
                           isOpen[point->index] ? conjunction(values, point->invariant.guards)
                                                : nullptr};
  }
  {
    Scratch scratch(logic);
    for (const CutPoint *point : reached)
      if (!isOpen[point->index])
        lemmas[point->index] = *scratch.lemma(
            [&](Logic &apart) { return SegmentProof(apart, *this, *point).lemma(); });
  }
  if (!isOpen.front())
    return lemmas.front();

  // The rule concludes about its first cut point.
  premises[terms.front()];
  for (const CutPoint *point : reached) {
    if (isOpen[point->index]) {
      const std::array<Theorem, 3> steps = SegmentProof(logic, *this, *point).steps();
      premises[terms[point->index]].assign(steps.begin(), steps.end());
    }
  }
  std::vector<Term> allTerms;
  std::vector<Theorem> allPremises;
  for (const auto &[cutTerms, itsPremises] : premises) {
    llvm::append_range(allTerms, cutTerms);
    llvm::append_range(allPremises, itsPremises);
  }
  Theorem related = logic.kernel.bisimulation(allPremises, allTerms);
  return logic.as(product.goal.relation,
                  logic.kernel.cut(logic.kernel.reflexive(terms.front()[2]), related));
}

} // namespace

Theorem proveAligned(Product &product) {
  Theorem fromEntry = ProofBuilder(product).run();
  Logic &logic = product.logic;
  Type input = product.cutPoints.front().input();
  Values values(logic, input);
  Theorem argument = values.normalise(logic.context.first(input)).proof;
  return Stores(logic).fromAnyState(fromEntry, argument,
                                    values.normalise(logic.context.second(input)).proof);
}

} // namespace excc
