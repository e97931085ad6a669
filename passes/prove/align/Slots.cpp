#include "passes/prove/align/Slots.h"

#include "support/Stack.h"

namespace excc {
namespace {

bool isConstructed(Term value) { return isInjection(value) || isNumeral(value); }

/// Whether `value` is computed from an unknown that no slot holds.
bool needsDeadValue(Term value, const SlotValues &slots) {
  llvm::SmallVector<Term, 8> pending{value};
  llvm::SmallDenseSet<Term, 16> seen;
  while (!pending.empty()) {
    Term next = pending.pop_back_val();
    if ((next != value && slots.contains(next)) || !seen.insert(next).second)
      continue;
    if (next->is(Kind::Id))
      return true;
    if (next->is(Kind::Compose))
      pending.push_back(next->inner());
    else
      llvm::append_range(pending, next->operands());
  }
  return false;
}

/// Calls `visit` on each slot where the two hold different constants.
void forEachClash(Term one, Term other, llvm::function_ref<void(Term, Term)> visit) {
  llvm::SmallVector<std::pair<Term, Term>, 16> pending{{one, other}};
  while (!pending.empty()) {
    const auto [old, now] = pending.pop_back_val();
    if (old->is(Kind::Pair) && now->is(Kind::Pair))
      pending.append({{old->left(), now->left()}, {old->right(), now->right()}});
    else if (isConstructed(old) && isConstructed(now) && old->outer() != now->outer())
      visit(old, now);
    else if (isInjection(old) && isInjection(now))
      pending.emplace_back(old->inner(), now->inner());
  }
}

} // namespace

SlotValues::SlotValues(Term tuple) {
  llvm::SmallVector<std::pair<Term, unsigned>, 16> pending{{tuple->right(), 2}, {tuple->left(), 1}};
  while (!pending.empty()) {
    const auto [value, side] = pending.pop_back_val();
    if (value->is(Kind::Pair)) {
      pending.append({{value->right(), side}, {value->left(), side}});
    } else if (isInjection(value)) {
      pending.emplace_back(value->inner(), side);
    } else {
      sides[value] |= side;
      inOrder.push_back(value);
    }
  }
}

Term simplified(Entailment &entailment, Guards guards, Term tuple, bool beginsRound) {
  Values &values = entailment.values;
  const SlotValues slots(tuple);
  auto resolve = [&](auto &self, Term value) -> Term {
    auto within = [&](Term part) { return withStack([&] { return self(self, part); }); };
    if (value->is(Kind::Pair)) {
      Term left = within(value->left());
      return values.logic.context.pair(left, within(value->right()));
    }
    if (isInjection(value))
      return values.logic.context.compose(value->outer(), within(value->inner()));
    const bool isConditional = value->is(Kind::If);
    if (!isConditional && !value->target->is(TypeKind::Sum))
      return value;
    Term test = isConditional ? value->condition() : values.alternatives(value).test;
    if (!test || (!beginsRound && !needsDeadValue(value, slots) && isConditional))
      return value;
    std::optional<bool> outcome = entailment.stated(guards, test);
    if (!outcome && isConditional && !slots.isShared(value) && !guards.empty())
      outcome = entailment.follows(guards, test);
    if (!outcome)
      return value;
    if (isConditional)
      return within(*outcome ? value->whenTrue() : value->whenFalse());
    return values.inject(value->target, *outcome,
                         within(values.alternatives(value).payload(*outcome)));
  };
  return resolve(resolve, tuple);
}

Term testWorthForking(Values &values, Term tuple, bool beginsRound) {
  const SlotValues slots(tuple);
  for (Term value : slots.inOrder) {
    if (slots.isShared(value))
      continue;
    const bool isChoice = value->is(Kind::If) &&
                          (value->target->is(TypeKind::Sum) || isConstructed(value->whenTrue()) ||
                           isConstructed(value->whenFalse()));
    if (isChoice && (beginsRound || needsDeadValue(value, slots)))
      return value->condition();
    Term origin = originOf(value);
    if (!isChoice && value->target->isBool() && !origin->is(Kind::Id) && !changesWorld(origin) &&
        needsDeadValue(value, slots))
      return values.alternatives(value).test;
  }
  return nullptr;
}

bool flagsDiffer(Term pattern, Term tuple, bool evenShared) {
  std::array<llvm::SmallDenseSet<std::pair<Term, Term>, 4>, 2> clashes;
  forEachClash(pattern->left(), tuple->left(), [&](Term a, Term b) { clashes[0].insert({a, b}); });
  forEachClash(pattern->right(), tuple->right(), [&](Term a, Term b) {
    clashes[1].insert({a, b});
  });
  return evenShared ? !clashes[0].empty() || !clashes[1].empty() : clashes[0] != clashes[1];
}

} // namespace excc
