#include "passes/prove/align/Generalise.h"

#include "passes/prove/align/NumberRelations.h"
#include "passes/prove/align/Slots.h"
#include "support/Stack.h"

#include "llvm/ADT/SetVector.h"

namespace excc {
namespace {

/// A longer definition of a value that both sides hold is dropped, lest it grow at each cut point.
constexpr uint32_t longestSharedDefinition = 256;
/// The most components of an unknown tuple that are given slots.
constexpr uint32_t widestOpened = 32;
/// Of the free variables that the solver is asked to compare with a new one.
constexpr size_t mostComparisons = 8;

/// Writes a value of the old pattern and one of the arrival as a single term of the slots.
class AntiUnifier {
public:
  explicit AntiUnifier(Values &values) : values(values) {}

  void bind(Term old, Term now, Term result) { results[{old, now}] = result; }

  /// Null if they differ in a place that is not a slot, or need an unknown that no slot holds.
  Term generalise(Term old, Term now) {
    if (now->is(Kind::Terminal))
      return values.unit();
    if (auto known = results.find({old, now}); known != results.end())
      return known->second;
    Term result = withStack([&] { return byParts(old, now); });
    return results[{old, now}] = result;
  }

private:
  Term byParts(Term old, Term now) {
    Context &context = values.logic.context;
    if (old->kind != now->kind || old->target != now->target || now->is(Kind::Id))
      return nullptr;
    if (now->is(Kind::Compose)) {
      Term inner = old->outer() == now->outer() ? generalise(old->inner(), now->inner()) : nullptr;
      return inner ? context.compose(now->outer(), inner) : nullptr;
    }
    llvm::SmallVector<Term, 3> parts = now->operands();
    for (auto [part, oldPart] : llvm::zip(parts, old->operands()))
      if (!(part = generalise(oldPart, part)))
        return nullptr;
    return context.withOperands(now, parts);
  }

  Values &values;
  llvm::DenseMap<std::pair<Term, Term>, Term> results;
};

class Join {
public:
  Join(const Product &product, const Invariant &old, const Arrival &arrival)
      : product(product), context(product.logic.context), old(old), arrival(arrival),
        there(arrival.entailment), here(product.logic, arrival.tuple->target, product.axioms) {
    here.values.proving = false;
    here.values.foldsBelow = product.strategy.flagsBelow;
  }

  std::optional<Invariant> run() {
    Term expected =
        old.pattern ? there.values.apply(old.pattern, arrival.tuple, true).value : nullptr;
    llvm::SetVector<Term> guards;
    auto add = [&](const std::vector<Term> &more) { guards.insert(more.begin(), more.end()); };
    add(metOnArrival(old.guards));
    const bool keepsGuards = guards.size() == old.guards.size();
    if (keepsGuards && expected == arrival.tuple)
      return std::nullopt;
    collect(here.values.input(), old.pattern, expected, arrival.tuple);
    const bool keepsPattern = llvm::all_of(slots, [](const Slot &slot) { return slot.result; });
    if (keepsGuards && keepsPattern)
      return std::nullopt;

    define();
    Term pattern = rebuild(here.values.input());
    // A new guard could otherwise make up for each one that is lost, without end.
    const bool isNew =
        !old.pattern || ((arrival.isEarly || !keepsPattern) && holdsLoop(product.goal));
    if (isNew)
      add(metBefore(testsOnSlots()));
    std::vector<Term> relations = numberRelations(pattern, isNew);
    llvm::erase_if(relations, [&](Term candidate) { return guards.contains(candidate); });
    add(metBefore(metOnArrival(relations)));
    return Invariant{pattern, {guards.begin(), guards.end()}};
  }

private:
  struct Slot {
    /// The way to it from the input.
    Term variable;
    /// What the old pattern has there; on the first arrival, the same as `now`.
    Term old;
    Term now;
    /// What the new pattern has; null until that is known.
    Term result;
  };

  std::vector<Term> metOnArrival(Guards candidates) {
    return there.thoseMet(arrival.guards, candidates, arrival.tuple);
  }
  std::vector<Term> metBefore(Guards candidates) {
    return old.pattern ? here.thoseMet(old.guards, candidates, old.pattern) : candidates.vec();
  }

  /// `expected` is what the old pattern says that `now` should be.
  void collect(Term variable, Term pattern, Term expected, Term now) {
    auto isPair = [](Term value) { return value && value->is(Kind::Pair); };
    if (now->is(Kind::Terminal))
      return;
    withStack([&] {
      // A relation between numbers needs each in a slot of its own.
      const bool mayHoldNumbers = product.strategy.domain != Strategy::Equalities &&
                                  now->target->is(TypeKind::Product) &&
                                  now->target->size <= widestOpened;
      if (isPair(now) || isPair(pattern) || isPair(expected) || mayHoldNumbers) {
        for (bool onLeft : {true, false})
          collect(here.values.component(variable, onLeft),
                  pattern ? here.values.component(pattern, onLeft) : nullptr,
                  pattern ? there.values.component(expected, onLeft) : nullptr,
                  there.values.component(now, onLeft));
      } else if (isInjection(now) &&
                 (!pattern || (isInjection(pattern) && pattern->outer() == now->outer()))) {
        tags[variable] = now->outer();
        collect(payloadOf(variable), pattern ? pattern->inner() : nullptr,
                pattern ? expected->inner() : nullptr, now->inner());
      } else {
        const bool holds = pattern && there.equal(arrival.guards, expected, now);
        places[variable] = slots.size();
        slots.push_back({variable, pattern ? pattern : now, now, holds ? pattern : nullptr});
      }
    });
  }

  Term payloadOf(Term variable) {
    return here.values.observe(tags[variable]->is(Kind::Inl) ? Observer::Left : Observer::Right,
                               variable);
  }

  Term rebuild(Term variable) {
    if (variable->is(Kind::Terminal))
      return variable;
    if (auto place = places.find(variable); place != places.end())
      return slots[place->second].result;
    return withStack([&] {
      if (Term tag = tags.lookup(variable))
        return context.compose(tag, rebuild(payloadOf(variable)));
      Term left = rebuild(here.values.component(variable, true));
      return context.pair(left, rebuild(here.values.component(variable, false)));
    });
  }

  /// Gives each slot that has no definition a new one, or makes it free.
  void define() {
    const SlotValues held(arrival.tuple);
    AntiUnifier unifier(here.values);
    std::vector<Slot *> open;
    for (Slot &slot : slots) {
      if (slot.result)
        unifier.bind(slot.old, slot.now, slot.result);
      else
        open.push_back(&slot);
    }
    // An operand comes before its user: it is smaller, or, if sizes have saturated, older.
    llvm::stable_sort(open, [](const Slot *a, const Slot *b) {
      return std::pair(a->now->size, a->now->id) < std::pair(b->now->size, b->now->id);
    });
    std::vector<const Slot *> freed;
    llvm::DenseMap<std::pair<Term, Term>, Term> settled;
    for (Slot *slot : open) {
      Term &result = settled[{slot->old, slot->now}];
      if (!result) {
        const bool isShared = held.isShared(slot->now);
        result = unifier.generalise(slot->old, slot->now);
        if (result && result->size > longestSharedDefinition && (isShared || hasTwin(*slot)))
          result = nullptr;
        if (!result && (!isShared || old.pattern))
          result = equalVariable(*slot, freed);
        if (!result) {
          result = slot->variable;
          freed.push_back(slot);
        }
        unifier.bind(slot->old, slot->now, result);
      }
      slot->result = result;
    }
  }

  /// Whether the solver shows that two slots hold one value, on this arrival and on those before.
  bool areEqual(const Slot &one, const Slot &other) {
    return there.equal(arrival.guards, one.now, other.now) &&
           (!old.pattern || here.equal(old.guards, one.old, other.old));
  }

  /// Two plain unknowns are equal only by a guard, which says so itself.
  bool mayBeEqual(const Slot &one, const Slot &other) const {
    auto isUnknown = [](Term value) {
      return originOf(value)->is(Kind::Id) || changesWorld(originOf(value));
    };
    return &one != &other && one.now->target == other.now->target &&
           !(product.strategy.matchesCalls && isUnknown(one.now) && isUnknown(other.now) &&
             one.now != other.now);
  }

  bool hasTwin(const Slot &slot) {
    return llvm::any_of(
        slots, [&](const Slot &other) { return mayBeEqual(slot, other) && areEqual(other, slot); });
  }

  /// What one of `freed` that equals `slot` stands for, or null.
  Term equalVariable(const Slot &slot, llvm::ArrayRef<const Slot *> freed) {
    size_t compared = 0;
    for (const Slot *other : llvm::reverse(freed))
      if (mayBeEqual(slot, *other) && ++compared <= mostComparisons && areEqual(*other, slot))
        return other->result;
    return nullptr;
  }

  /// The guards of the arrival that can be said in terms of the slots.
  std::vector<Term> testsOnSlots() {
    AntiUnifier unifier(here.values);
    // Of two slots with one value, the free one says more.
    for (bool isFree : {false, true})
      for (const Slot &slot : slots)
        if ((slot.result == slot.variable) == isFree)
          unifier.bind(slot.now, slot.now, slot.result);
    std::vector<Term> tests;
    for (Term guard : llvm::reverse(arrival.guards)) {
      Term test = unifier.generalise(guard->left(), guard->left());
      if (test && test->size <= longestRememberedTest && tests.size() < product.strategy.remembered)
        tests.push_back(here.guard(test, guard->right() == there.values.constant(true)));
    }
    std::reverse(tests.begin(), tests.end());
    return tests;
  }

  std::vector<Term> numberRelations(Term pattern, bool withDifferences) {
    if (product.strategy.domain == Strategy::Equalities)
      return {};
    std::vector<Term> variables, nows, olds;
    for (const Slot &slot : slots) {
      if (slot.result != slot.variable || !slot.now->target->is(TypeKind::Nat))
        continue;
      variables.push_back(slot.variable);
      nows.push_back(slot.now);
      olds.push_back(slot.old);
    }
    AffineSpace space(there, arrival.guards, nows);
    if (old.pattern)
      space.join(AffineSpace(here, old.guards, olds));
    std::vector<Term> guards = space.guards(here, variables);
    if (withDifferences && product.strategy.domain == Strategy::Differences) {
      llvm::append_range(guards, boundsAndRemainders(here, variables, product.numerals));
      for (Term candidate : arrival.candidates)
        guards.push_back(here.values.apply(candidate, pattern, true).value);
    }
    return guards;
  }

  const Product &product;
  Context &context;
  const Invariant &old;
  const Arrival &arrival;
  Entailment &there;
  Entailment here;
  std::vector<Slot> slots;
  llvm::DenseMap<Term, size_t> places;
  /// For a sum whose side is known, that injection.
  llvm::DenseMap<Term, Term> tags;
};

} // namespace

bool generalise(const Product &product, Invariant &invariant, const Arrival &arrival) {
  std::optional<Invariant> weaker = Join(product, invariant, arrival).run();
  if (weaker)
    invariant = std::move(*weaker);
  return weaker.has_value();
}

} // namespace excc
