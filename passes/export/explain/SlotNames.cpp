#include "passes/export/explain/SlotNames.h"

#include "passes/prove/align/Segment.h"
#include "passes/prove/align/Slots.h"
#include "support/Stack.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/StringSet.h"

namespace excc {

SlotNames::SlotNames(Product &product, llvm::ArrayRef<const CutPoint *> order, const Marks &marks,
                     const Equation &check)
    : product(product), marks(marks), origins(product.logic.context.signature()) {
  for (const CutPoint *point : order)
    findSlots(*point, check);
  // Variables that start a loop equal are told apart only by the way back.
  for (int round = 0; round < 2; ++round)
    for (const CutPoint *point : order)
      passOn(*point);
  for (auto &[point, named] : slots) {
    chooseTuples(named);
    makeDistinct(named);
  }
}

void SlotNames::findSlots(const CutPoint &point, const Equation &check) {
  Values values(product.logic, point.input());
  std::vector<NamedSlot> &found = slots[&point];
  for (size_t side : {0, 1}) {
    auto add = [&](auto &self, Term variable, Term value, PackedNames locations) -> void {
      if (value->is(Kind::Pair) && locations.size() != 1) {
        for (bool onLeft : {true, false})
          withStack([&] {
            self(self, values.component(variable, onLeft), values.component(value, onLeft),
                 locations.empty() ? locations : halfOf(locations, onLeft));
          });
      } else if (isInjection(value) && !value->target->isBool() && locations.empty()) {
        const Observer payload = endsIn(value, Kind::Inl) ? Observer::Left : Observer::Right;
        self(self, values.observe(payload, variable), value->inner(), locations);
      } else if (!value->is(Kind::Terminal)) {
        NamedSlot &slot = found.emplace_back(NamedSlot{side, variable, value, locations});
        slot.isNamed = locations.size() == 1;
        slot.name = slot.isNamed ? locations.front()->name : "";
        const size_t place = found.size();
        if (value->target->is(TypeKind::Product) && locations.empty())
          self(self, variable, values.paired(value), locations);
        found[place - 1].parts = found.size() - place;
      }
    };
    const SymbolicState state = point.state(side);
    Term data = point.index == 0 ? values.input() : values.component(values.input(), side == 0);
    Term named = side == 0 ? check.lhs : check.rhs;
    if (!named->is(Kind::Reference) || named->definition()->parameters.empty())
      named = side == 0 ? check.rhs : check.lhs;
    if (point.index == 0 && named->is(Kind::Reference) &&
        !named->definition()->parameters.empty()) {
      Term rest = state.value;
      for (const std::string &parameter : named->definition()->parameters) {
        const bool isLast = &parameter == &named->definition()->parameters.back();
        Term value = isLast ? rest : values.component(rest, true);
        found.push_back({side, value, value, {}, parameter, /*isNamed=*/true});
        rest = isLast ? nullptr : values.component(rest, false);
      }
    } else {
      add(add, values.component(data, true), state.value, {});
    }
    add(add, values.component(data, false), state.store, origins.locations());
  }
}

void SlotNames::passOn(const CutPoint &point) {
  Segment segment(product.logic, product, point, /*proving=*/false);
  segment.run();
  Values &values = segment.entailment.values;
  const CutPoint::Edge *edge = point.edges.data();
  for (const Path &path : segment.paths) {
    if (path.end != Path::Arrives)
      continue;
    std::vector<NamedSlot> &next = slots[edge++->target];
    auto resolved = [&](Term value) {
      Term tuple = values.logic.context.pair(value, values.unit());
      return simplified(segment.entailment, path.guards, tuple, /*beginsRound=*/true)->left();
    };
    for (size_t side : {0, 1}) {
      // In the order of their declarations, as the slots are.
      llvm::MapVector<std::string, Term, llvm::StringMap<unsigned>> variables;
      for (const NamedSlot &slot : of(point))
        if (slot.side == side && slot.isNamed && slot.locations.empty())
          variables[slot.name] = slot.value;
      for (const auto &[mark, value] : path.bindings[side])
        if (!marks[mark].variable.empty())
          variables[marks[mark].variable] = resolved(value);
      // A variable that is no longer live may have the same value, but it is older.
      for (NamedSlot &slot : llvm::reverse(next)) {
        if (slot.side != side || !slot.locations.empty())
          continue;
        Term now = resolved(values.apply(slot.variable, path.tuple).value);
        auto holders = llvm::reverse(variables);
        auto holder = llvm::find_if(holders, [&](const auto &each) { return each.second == now; });
        if (holder == holders.end())
          continue;
        holder->second = nullptr;
        const bool isOnlyHolder =
            llvm::none_of(variables, [&](const auto &each) { return each.second == now; });
        if (!slot.isNamed || isOnlyHolder)
          slot.name = holder->first;
        slot.isNamed = true;
      }
    }
  }
}

/// Keeps a tuple if it is one variable, and else its parts.
void SlotNames::chooseTuples(std::vector<NamedSlot> &named) {
  std::vector<NamedSlot> kept;
  for (size_t place = 0; place < named.size(); ++place) {
    if (named[place].isNamed || named[place].parts == 0) {
      kept.push_back(named[place]);
      place += named[place].parts;
    }
  }
  named = std::move(kept);
}

void SlotNames::makeDistinct(std::vector<NamedSlot> &named) {
  llvm::StringMap<const NamedSlot *> taken;
  llvm::DenseSet<Term> held;
  // An unknown goes by the user's name, if a slot that holds it has one.
  for (bool isNamed : {true, false})
    for (NamedSlot &slot : named)
      if (slot.isNamed == isNamed)
        slot.isFree = originOf(slot.value)->is(Kind::Id) && held.insert(slot.value).second;
  llvm::StringSet<> onRight;
  for (const NamedSlot &slot : named)
    if (slot.side == 1)
      onRight.insert(slot.name);
  unsigned unnamed = 0;
  for (NamedSlot &slot : named) {
    if (!slot.locations.empty() && !slot.isNamed)
      slot.name = "#state";
    else if (!slot.isNamed && slot.isFree)
      slot.name = "$x" + std::to_string(++unnamed);
    for (const NamedSlot &left : named)
      if (slot.name.empty() && slot.side == 1 && left.side == 0 && left.value == slot.value &&
          !onRight.contains(left.name))
        slot.name = left.name;
    if (slot.name.empty())
      continue;
    const NamedSlot *first = taken.lookup(slot.name);
    slot.isSameAsLeft =
        slot.side == 1 && llvm::any_of(named, [&](const NamedSlot &left) {
          return left.side == 0 && left.value == slot.value && left.name == slot.name;
        });
    if (first && !slot.isSameAsLeft && first->side != slot.side)
      slot.name += "'";
    taken.try_emplace(slot.name, &slot);
  }
}

} // namespace excc
