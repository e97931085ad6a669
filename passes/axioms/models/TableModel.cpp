#include "passes/axioms/models/TableModel.h"

#include <set>

namespace excc {

Natural Grid::reach() const {
  const Natural greatest = (landmarks.empty() ? Natural(0) : landmarks.back()) + 16;
  return greatest * greatest;
}

std::pair<Natural, Natural> Grid::locate(const Natural &number) const {
  if (number < box || std::binary_search(landmarks.begin(), landmarks.end(), number))
    return {number, 0};
  return {-1 - (number - box) % period, (number - box) / period};
}

Value TableModel::apply(const Operation &operation, const Value &input) {
  return lookUp(operation.isPure() ? context.operation(&operation) : context.model(&operation),
                input);
}

Value TableModel::lookUp(Term symbol, const Value &input) const {
  const std::vector<Type> resultSlots = slotsOf(symbol->target);
  const auto table = tables.find(symbol);
  if (table == tables.end())
    return fromRow(Row(resultSlots.size()), symbol->target);

  Row cells = toRow(input, symbol->source);
  Row turns(cells.size());
  if (table->second.constrained)
    for (const auto &slot : llvm::enumerate(slotsOf(symbol->source)))
      if (slot.value()->is(TypeKind::Nat))
        std::tie(cells[slot.index()], turns[slot.index()]) = grid.locate(cells[slot.index()]);
  const auto entry = table->second.entries.find(cells);
  if (entry == table->second.entries.end())
    return fromRow(Row(resultSlots.size()), symbol->target);

  Row result = entry->second.result;
  for (const auto &[slots, slope] : entry->second.slopes)
    result[slots.first] += slope * turns[slots.second];
  for (Natural &slot : result)
    if (slot < 0)
      slot = 0;
  return fromRow(result, symbol->target);
}

std::vector<Value> TableModel::samples(Type type) {
  std::vector<Value> result;
  if (type->is(TypeKind::Abstract)) {
    for (unsigned identity = 0; identity < carrierSize(type); ++identity)
      result.push_back(Value::element(type, identity));
    return result;
  }
  std::set<Natural> numbers{4 * grid.reach() + 1};
  for (unsigned small = 0; small < grid.box + 2 * grid.period; ++small)
    numbers.insert(small);
  for (const Natural &landmark : grid.landmarks)
    numbers.insert({landmark == 0 ? landmark : landmark - 1, landmark, landmark + 1});
  for (const Natural &number : numbers)
    result.push_back(Value::number(number));
  return result;
}

} // namespace excc
