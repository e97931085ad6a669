// The laws of iteration.
#include "kernel/Bisimulation.h"
#include "kernel/Kernel.h"
#include "support/Stack.h"

#include <map>

namespace excc {
namespace {

/// The two sides, and the invariant.
using CutTerms = std::array<Term, 3>;
using Successors = std::vector<llvm::SmallVector<size_t, 2>>;

/// Kahn's algorithm.
bool isAcyclic(const Successors &successors) {
  std::vector<size_t> waiting(successors.size());
  for (const auto &targets : successors)
    for (size_t target : targets)
      ++waiting[target];
  std::vector<size_t> sorted;
  for (size_t node = 0; node < successors.size(); ++node)
    if (waiting[node] == 0)
      sorted.push_back(node);
  for (size_t next = 0; next < sorted.size(); ++next)
    for (size_t target : successors[sorted[next]])
      if (--waiting[target] == 0)
        sorted.push_back(target);
  return sorted.size() == successors.size();
}

/// The cut points at the leaves of three copairs; none if they are not nested alike.
llvm::SmallVector<size_t, 2> targetsOf(const CutTerms &copairs,
                                       const std::map<CutTerms, size_t> &places) {
  llvm::SmallVector<size_t, 2> targets;
  std::map<CutTerms, bool> seen;
  std::vector<CutTerms> pending{copairs};
  while (!pending.empty()) {
    const CutTerms next = pending.back();
    pending.pop_back();
    if (std::exchange(seen[next], true))
      continue;
    if (auto place = places.find(next); place != places.end()) {
      targets.push_back(place->second);
      continue;
    }
    if (!llvm::all_of(next, [](Term term) { return term->is(Kind::Copair); }))
      return {};
    pending.push_back({next[0]->left(), next[1]->left(), next[2]->left()});
    pending.push_back({next[0]->right(), next[1]->right(), next[2]->right()});
  }
  return targets;
}

} // namespace

Term unrolled(Context &context, Term term) {
  if (term->is(Kind::Loop))
    return context.compose(context.copair(context.id(term->target), term), term->body());
  if (!term->is(Kind::Compose) && !term->is(Kind::Pair) && !term->is(Kind::TryCore))
    return nullptr;
  llvm::SmallVector<Term, 3> parts = term->operands();
  size_t reached = term->is(Kind::Compose) ? 1 : 0;
  // The part that runs second is sure to be reached only if the first cannot throw.
  if (!parts[reached]->loops) {
    if (parts[reached]->usesExceptions())
      return nullptr;
    reached = 1 - reached;
  }
  parts[reached] = withStack([&] { return unrolled(context, parts[reached]); });
  return parts[reached] ? context.withOperands(term, parts) : nullptr;
}

Theorem Kernel::loopBody(Theorem equation) {
  requirePlain(equation, Relation::Strong);
  return conclude(Rule::LoopBody, {context.loop(equation->lhs), context.loop(equation->rhs)},
                  {equation}, {});
}

Theorem Kernel::bisimulation(llvm::ArrayRef<Theorem> premises, llvm::ArrayRef<Term> cutPoints) {
  require(!cutPoints.empty() && cutPoints.size() % 3 == 0, "a cut point must be three terms");
  std::vector<CutTerms> cuts;
  std::map<CutTerms, size_t> places;
  for (size_t at = 0; at < cutPoints.size(); at += 3) {
    const auto &[left, right, invariant] =
        cuts.emplace_back(CutTerms{cutPoints[at], cutPoints[at + 1], cutPoints[at + 2]});
    require(left->source == right->source && left->target == right->target,
            "the two sides must have one type");
    require(invariant->isPure() && invariant->target->isBool() && invariant->source == left->source,
            "an invariant must be a pure Bool of the same source");
    require(places.try_emplace(cuts.back(), at / 3).second, "the cut points must be distinct");
  }
  auto guardOf = [&](const CutTerms &cut) {
    return context.pair(cut[2], constant(true, cut[2]->source));
  };

  llvm::ArrayRef<Theorem> unread = premises;
  auto nextPremise = [&](const CutTerms &cut) {
    require(!unread.empty(), "every cut point must have its premises");
    Theorem premise = std::exchange(unread, unread.drop_front()).front();
    require(premise->guards().empty() || premise->guards().equals(guardOf(cut)),
            "a premise may have no guard but its invariant");
    return premise;
  };
  Relation relation = Relation::OnValues;
  // For each side, the edges along which it is not unrolled.
  std::array stutters{Successors(cuts.size()), Successors(cuts.size())};
  for (size_t place = 0; place < cuts.size(); ++place) {
    const CutTerms &cut = cuts[place];
    Theorem first = nextPremise(cut);
    if (first->lhs == cut[0] && first->rhs == cut[1]) {
      relation = meet(relation, first->relation);
      continue;
    }
    const std::array steps{first, nextPremise(cut), nextPremise(cut)};
    const std::array ends{steps[0]->rhs, steps[1]->rhs, steps[2]->lhs};
    for (Term end : ends)
      require(end->is(Kind::Compose) && end->inner() == ends[0]->inner() && end->inner()->isPure(),
              "both sides and the invariant must go on from one pure term");
    require(steps[2]->relation == Relation::Strong &&
                steps[2]->rhs == constant(true, cut[2]->source),
            "the next invariant must hold");
    const auto targets = targetsOf({ends[0]->outer(), ends[1]->outer(), ends[2]->outer()}, places);
    require(!targets.empty(), "a step must lead to cut points");
    for (size_t side : {0, 1}) {
      require(steps[side]->relation == Relation::OnValues && steps[side]->exact,
              "a step must be ~e, and keep count of the rounds");
      if (steps[side]->lhs == cut[side])
        stutters[side][place] = targets;
      else
        require(steps[side]->lhs == unrolled(context, cut[side]),
                "a step must start at its cut point");
    }
  }
  require(unread.empty(), "there are more premises than the cut points need");
  require(isAcyclic(stutters[0]) && isAcyclic(stutters[1]), "every cycle must unroll both sides");
  llvm::SmallVector<Term, 1> guards{guardOf(cuts.front())};
  return conclude(Rule::Bisimulation, {cuts.front()[0], cuts.front()[1], relation}, premises,
                  cutPoints, keep(guards), premises.size());
}

} // namespace excc
