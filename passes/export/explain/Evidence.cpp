#include "passes/export/explain/Evidence.h"

#include "passes/export/explain/Execution.h"
#include "passes/prove/symbolic/Values.h"
#include "support/Stack.h"

namespace excc {
namespace {

constexpr size_t mostGrounds = 3;

bool isGround(Theorem step) {
  return step->rule == Rule::Axiom || step->rule == Rule::Assume || step->rule == Rule::Trust ||
         (step->rule == Rule::Substitute && step->premises().front()->rule == Rule::Trust);
}

Term simplerOf(Term one, Term other) {
  if (!one || !other)
    return one ? one : other;
  return std::pair(one->size, one->id) < std::pair(other->size, other->id) ? one : other;
}

Term partAt(Term value, Evidence::Place place) {
  if (place >= Evidence::First) {
    if (!value->is(Kind::Pair))
      return nullptr;
    value = place == Evidence::Second ? value->right() : value->left();
  }
  if (place != Evidence::Payload && place != Evidence::PayloadOfFirst)
    return value;
  return isInjection(value) ? value->inner() : nullptr;
}

} // namespace

bool equatesCalls(Theorem step) {
  return step->rule == Rule::Replace && endsIn(step->lhs, Kind::Model) && step->lhs != step->rhs &&
         looksLikeValue(step->lhs) && looksLikeValue(step->rhs);
}

void Grounds::add(const Grounds &other) {
  hasMore |= other.hasMore;
  for (Theorem step : other.steps) {
    auto saysTheSame = [&](Theorem known) {
      return known->equation() == step->equation() &&
             (equatesCalls(step) || known->guards() == step->guards());
    };
    if (llvm::any_of(steps, saysTheSame))
      continue;
    steps.insert(equatesCalls(step) ? steps.end() : llvm::find_if(steps, equatesCalls), step);
    if (steps.size() > mostGrounds)
      hasMore |= !equatesCalls(steps.pop_back_val());
  }
}

Grounds Evidence::groundsOf(Theorem theorem) {
  if (isGround(theorem))
    return {{theorem}};
  if (theorem->premises().empty())
    return {};
  if (auto known = grounds.find(theorem); known != grounds.end())
    return known->second;
  Grounds found;
  for (Theorem premise : theorem->premises())
    found.add(withStack([&] { return groundsOf(premise); }));
  // The calls within an axiom are over its own input, which has no name here.
  if (theorem->rule == Rule::Substitute)
    llvm::erase_if(found.steps, equatesCalls);
  if (equatesCalls(theorem))
    found.add({{theorem}});
  return grounds[theorem] = found;
}

Term Evidence::meeting(Theorem theorem, Place place) {
  theorem = inAnyRelation(theorem);
  if (auto known = meetings.find({theorem, place}); known != meetings.end())
    return known->second;
  Term within = withStack([&] { return findMeeting(theorem, place); });
  return meetings[{theorem, place}] =
             simplerOf(within, simplerOf(partAt(theorem->lhs, place), partAt(theorem->rhs, place)));
}

Term Evidence::findMeeting(Theorem theorem, Place place) {
  const llvm::ArrayRef<Theorem> premises = theorem->premises();
  switch (theorem->rule) {
  case Rule::Symmetric:
    return meeting(premises[0], place);
  case Rule::Transitive:
    return simplerOf(meeting(premises[0], place), meeting(premises[1], place));
  case Rule::Cut:
    if (premises[0]->lhs == theorem->lhs && premises[0]->rhs == theorem->rhs)
      return meeting(premises[0], place);
    return meeting(premises[1], place);
  case Rule::PairBoth:
    if (place < First)
      return nullptr;
    return meeting(premises[place == Second ? 1 : 0], place == PayloadOfFirst ? Payload : Whole);
  case Rule::Replace:
    return place == Payload && isInjection(theorem->lhs) ? meeting(premises[0], Whole) : nullptr;
  default:
    return nullptr;
  }
}

} // namespace excc
