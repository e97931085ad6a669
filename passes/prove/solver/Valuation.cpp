#include "passes/prove/solver/Valuation.h"

#include "support/Stack.h"

#include "llvm/ADT/ScopeExit.h"

namespace excc {

/// Hops up to this index are found by scanning; later ones through `farHops`.
constexpr size_t nearHops = 8;

Valuation::Cache &Valuation::of(Term value) {
  constexpr uint32_t pageSize = std::tuple_size_v<Page>;
  std::unique_ptr<Page> &page = pages[value->id / pageSize];
  if (!page)
    page = std::make_unique<Page>();
  Cache *&cache = (*page)[value->id % pageSize];
  if (!cache)
    cache = &caches.emplace_back();
  return *cache;
}

void Valuation::clear() {
  pages.clear();
  caches.clear();
  farHops.clear();
  sameByParts.clear();
}

llvm::ArrayRef<Hop> Valuation::hops(Term value) {
  llvm::SmallVectorImpl<Hop> &list = of(value).hops;
  while (!list.empty() && !trail.stands(list.back().stamp))
    list.pop_back();
  return list;
}

std::optional<size_t> Valuation::findHop(Term value, Term target) {
  const llvm::ArrayRef<Hop> list = hops(value);
  for (size_t index = 0; index < std::min(list.size(), nearHops); ++index)
    if (list[index].target == target)
      return index;
  if (list.size() > nearHops)
    if (const size_t index = farHops.lookup({value, target});
        index < list.size() && list[index].target == target)
      return index;
  return std::nullopt;
}

void Valuation::addHop(Term value, Cache &cache, Term target, Level level, bool isShortcut) {
  if (!cache.hops.empty())
    level = std::max(level, cache.hops.back().stamp.level);
  if (cache.hops.size() >= nearHops)
    farHops[{value, target}] = cache.hops.size();
  cache.hops.push_back({target, trail.stamp(level), isShortcut});
}

Term Valuation::furthestBelow(Term value, Level level) {
  auto lastBelow = [&](Term from) -> const Hop * {
    const llvm::ArrayRef<Hop> list = hops(from);
    const Hop *above =
        llvm::partition_point(list, [&](const Hop &hop) { return hop.stamp.level < level; });
    return above == list.begin() ? nullptr : above - 1;
  };
  Cache &cache = of(value);
  // A last shortcut may hide a long way that was known earlier: make that part hops of our own.
  while (const Hop *last = lastBelow(value)) {
    if (last + 2 != cache.hops.end() || !last[1].isShortcut)
      return last->target;
    const Hop *onward = lastBelow(last->target);
    if (!onward)
      return last->target;
    const Hop end = cache.hops.pop_back_val();
    addHop(value, cache, onward->target, onward->stamp.level, true);
    head(onward->target);
    addHop(value, cache, end.target, end.stamp.level, true);
  }
  return nullptr;
}

Level Valuation::reachLevel(Term value) {
  const llvm::ArrayRef<Hop> list = hops(value);
  return list.empty() ? 0 : list.back().stamp.level;
}

Evaluated Valuation::head(Term value) {
  Cache &cache = of(value);
  if (trail.stands(cache.headStamp))
    return {cache.hops.empty() ? value : cache.hops.back().target, cache.headStamp.level};
  return withStack([&] { return findHead(value, cache); });
}

// A long program's result is a long chain of conditionals. Its hops keep the progress made along
// the chain, so that each path pays only for its own part.
Evaluated Valuation::findHead(Term value, Cache &cache) {
  const size_t knownHops = hops(value).size();
  Term current = knownHops == 0 ? value : cache.hops.back().target;
  Level endLevel = 0;
  // On a short way, the plain hops give more general proofs.
  constexpr size_t longWay = 64;
  Term earlyStart = nullptr;
  size_t earlySteps = 0;
  while (true) {
    if (trail.stands(of(current).headStamp)) {
      const Evaluated end = head(current);
      if (end.term != current)
        addHop(value, cache, end.term, reachLevel(current), true);
      endLevel = end.level;
      break;
    }
    const size_t hopsBefore = cache.hops.size();
    const Step *next = step(current);
    if (!next)
      return {};
    if (cache.hops.size() != hopsBefore) // An axiom led back here, and went on for us.
      return head(value);
    endLevel = next->level;
    if (!next->next)
      break;
    // Our hops lapse with the latest decision that they rest on. A long way that rests only on
    // earlier ones is kept by the value that it starts from, or each path would walk it again.
    if (current == value || next->level >= reachLevel(value)) {
      earlyStart = nullptr;
    } else {
      earlySteps = earlyStart ? earlySteps + 1 : hops(current).size();
      earlyStart = earlyStart ? earlyStart : current;
      if (earlySteps >= longWay) {
        if (!head(earlyStart) || !head(current))
          return {};
        continue;
      }
    }
    if (cache.hops.size() > knownHops + longWay)
      values.logic.budget.spend();
    current = next->next;
    addHop(value, cache, current, next->level, false);
  }
  cache.headStamp = trail.stamp(std::max(endLevel, reachLevel(value)));
  // From the far end, each value on the way is one step from one that is done.
  for (size_t index = cache.hops.size(); index > knownHops; --index)
    head(cache.hops[index - 1].target);
  return head(value);
}

const Step *Valuation::step(Term value) {
  Cache &cache = of(value);
  if (trail.stands(cache.stepStamp))
    return &cache.step;
  if (cache.inProgress) {
    undecided = nullptr;
    return nullptr;
  }
  values.logic.budget.spend();
  cache.inProgress = true;
  const auto done = llvm::make_scope_exit([&] { cache.inProgress = false; });
  const std::optional<Step> found = findStep(value);
  if (!found)
    return nullptr;
  cache.step = *found;
  cache.stepStamp = trail.stamp(found->level);
  return &cache.step;
}

std::optional<Step> Valuation::findStep(Term value) {
  if (value->is(Kind::If)) {
    const Evaluated test = head(value->condition());
    if (!test)
      return std::nullopt;
    return Step{test.term == values.constant(true) ? value->whenTrue() : value->whenFalse(),
                test.level, test.term};
  }
  if (!value->is(Kind::Compose) || isInjection(value) || isNumeral(value))
    return Step{};
  if (!isCall(value) && !isCalculation(value))
    return isMarked(value) ? settleMarked(value) : lookInto(value);
  const Evaluated argument = ground(value->inner());
  if (!argument)
    return std::nullopt;
  Term input = argument.term;
  if (isCalculation(value) && !abstractsJoins &&
      (input->is(Kind::Pair) ? isNumeral(input->left()) && isNumeral(input->right())
                             : isNumeral(input)))
    return reduceVia(value, input, argument.level);
  return identify(value, argument.level);
}

std::optional<Step> Valuation::reduceVia(Term value, Term argument, Level level) {
  const ProvedValue result = values.apply(value->outer(), argument);
  return Step{result.value, level, argument, result.proof};
}

/// The step of a projection or an Observer.
std::optional<Step> Valuation::lookInto(Term value) {
  Term whole = value->inner();
  const Evaluated resolved = head(whole);
  if (!resolved)
    return std::nullopt;
  if (resolved.term != whole || whole->is(Kind::Pair) || isInjection(whole))
    return reduceVia(value, resolved.term, reachLevel(whole));
  const Evaluated subject = ground(whole);
  if (!subject)
    return std::nullopt;
  if (whole->target->is(TypeKind::Product))
    lookedInto.insert(subject.term);
  if (observerKind(value->outer()) != Observer::IsLeft)
    return identify(value, subject.level);
  const Level decided = trail.levelOf(subject.term);
  if (decided == 0) {
    undecided = value;
    return std::nullopt;
  }
  const Trail::Decision &decision = trail.at(decided);
  return Step{values.constant(decision.outcome), std::max(decided, subject.level),
              sumOf(decision.test), assume(decision)};
}

/// A marked test of an unknown sum waits for a decision of its own.
std::optional<Step> Valuation::settleMarked(Term test) {
  if (const Level decided = trail.levelOfTest(test)) {
    Term outcome = values.constant(trail.at(decided).outcome);
    return Step{outcome, decided, test->inner(), values.logic.kernel.guard(test, outcome)};
  }
  const Evaluated sum = head(sumOf(test));
  if (sum && isInjection(sum.term))
    return reduceVia(test, test->inner(), sum.level);
  if (sum && subjectOf(test))
    undecided = test;
  return std::nullopt;
}

Theorem Valuation::assume(const Trail::Decision &decision) {
  return values.unmarked(
      values.logic.kernel.guard(decision.test, values.constant(decision.outcome)));
}

Evaluated Valuation::ground(Term value) {
  Cache &cache = of(value);
  if (!trail.stands(cache.groundStamp)) {
    const Evaluated found = withStack([&] { return findGround(value); });
    if (!found)
      return {};
    cache.ground = found.term;
    cache.groundStamp = trail.stamp(found.level);
  }
  return {cache.ground, cache.groundStamp.level};
}

Evaluated Valuation::findGround(Term value) {
  const Evaluated resolved = head(value);
  if (!resolved || !(resolved.term->is(Kind::Pair) || resolved.term->is(Kind::Compose)))
    return resolved;
  const bool isHead = resolved.term == value;
  const Evaluated first = ground(!isHead                 ? resolved.term
                                 : value->is(Kind::Pair) ? value->left()
                                                         : value->inner());
  if (!first)
    return {};
  const Level level = std::max(resolved.level, first.level);
  if (!isHead)
    return {first.term, level};
  if (value->is(Kind::Compose))
    return {context.compose(value->outer(), first.term), level};
  const Evaluated second = ground(value->right());
  if (!second)
    return {};
  return {context.pair(first.term, second.term), std::max(level, second.level)};
}

Evaluated Valuation::side(const Alternatives &alternatives) {
  if (alternatives.test)
    return head(alternatives.test);
  return {values.constant(alternatives.left != nullptr), 0};
}

Term Valuation::equalityOf(Term one, Term other) {
  if (ground(one).term->id > ground(other).term->id)
    std::swap(one, other);
  return values.equality(one, other);
}

Comparison Valuation::compare(Term one, Term other) {
  if (one == other)
    return {Comparison::Same};
  const Evaluated left = ground(one);
  const Evaluated right = left ? ground(other) : left;
  if (!right)
    return {Comparison::Undecided};
  const Level level = std::max(left.level, right.level);
  if (left.term == right.term)
    return {Comparison::Same, level};
  if (one->target->is(TypeKind::Abstract) || (isNumeral(left.term) && isNumeral(right.term)))
    return {Comparison::Different, level};
  if (const Trail::Stamp known = sameByParts.lookup({one, other}); trail.stands(known))
    return {Comparison::Same, known.level};
  Comparison parts = withStack([&] { return compareParts(one, other); });
  parts.level = std::max(parts.level, level);
  if (parts.result == Comparison::Same)
    sameByParts[{one, other}] = trail.stamp(parts.level);
  return parts;
}

Comparison Valuation::compareParts(Term one, Term other) {
  values.logic.budget.spend();
  auto andThen = [&](Level level, Term left, Term right) {
    const Comparison rest = compare(left, right);
    return Comparison{rest.result, std::max(level, rest.level)};
  };
  if (one->target->is(TypeKind::Nat)) {
    const Evaluated equal = side(values.alternatives(equalityOf(one, other)));
    if (!equal)
      return {Comparison::Undecided};
    return {equal.term == values.constant(true) ? Comparison::Same : Comparison::Different,
            equal.level};
  }
  if (one->target->is(TypeKind::Product)) {
    // The outside world is rightmost, and tells most values apart with no decision.
    Term right = values.component(one, false);
    const Comparison rights = compare(right, values.component(other, false));
    if (rights.result != Comparison::Same)
      return rights;
    Term left = values.component(one, true);
    return andThen(rights.level, left, values.component(other, true));
  }
  const std::array parts{values.alternatives(one), values.alternatives(other)};
  const Evaluated left = side(parts[0]);
  const Evaluated right = left ? side(parts[1]) : left;
  if (!right)
    return {Comparison::Undecided};
  const Level level = std::max(left.level, right.level);
  if (left.term != right.term)
    return {Comparison::Different, level};
  const bool onLeft = left.term == values.constant(true);
  return andThen(level, parts[0].payload(onLeft), parts[1].payload(onLeft));
}

std::optional<Level> Valuation::holds(Term one, Term other) {
  std::optional<size_t> index = findHop(one, other);
  if (!index) {
    head(one);
    index = findHop(one, other);
  }
  if (index)
    return hops(one)[*index].stamp.level;
  const Comparison comparison = compare(one, other);
  if (comparison.result != Comparison::Same)
    return std::nullopt;
  return comparison.level;
}

} // namespace excc
