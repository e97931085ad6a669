#include "passes/models/TableModel.h"

#include "ir/Printer.h"
#include "ir/Stack.h"

#include "llvm/ADT/StringExtras.h"

#include <set>

namespace excc {
namespace {

/// As printValue, but with a text in each slot, so that a number may be a formula.
std::string printSlots(llvm::ArrayRef<std::string> &slots, Type type, bool bare = false) {
  if (!type->inhabited || type->is(TypeKind::Unit))
    return bare ? "" : "()";
  std::string own;
  if (!type->left || offersChoice(type)) {
    own = slots.front();
    slots = slots.drop_front();
  }
  if (!type->left)
    return type->is(TypeKind::Nat) ? own : type->name.ltrim('#').str() + "#" + own;
  const bool isProduct = type->is(TypeKind::Product);
  const std::string left = withStack([&] { return printSlots(slots, type->left); });
  const std::string right = withStack([&] {
    return printSlots(slots, type->right, isProduct && type->right->is(TypeKind::Product));
  });
  if (isProduct)
    return bare ? left + ", " + right : "(" + left + ", " + right + ")";
  const bool isLeft = own != "1" && type->left->inhabited;
  if (type->isBool())
    return isLeft ? "true" : "false";
  return isLeft ? "inl(" + left + ")" : "inr(" + right + ")";
}

/// A sum of multiples of variables, where the variable "" is 1.
std::string printSum(std::vector<std::pair<Natural, std::string>> terms) {
  std::stable_partition(terms.begin(), terms.end(), [](auto &term) { return term.first > 0; });
  std::string text;
  for (const auto &[factor, variable] : terms) {
    if (factor == 0 || (factor < 0 && text.empty()))
      continue;
    text += text.empty() ? "" : factor < 0 ? " - " : " + ";
    const Natural size = abs(factor);
    text += variable.empty() ? size.get_str() : size == 1 ? variable : size.get_str() + variable;
  }
  return text.empty() ? "0" : text;
}

} // namespace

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

std::string TableModel::describe(const Table &table, const Row &cells,
                                 const Table::Entry &entry) const {
  std::vector<std::string> variables(cells.size());
  std::vector<std::string> argument;
  size_t used = 0;
  for (size_t slot = 0; slot < cells.size(); ++slot) {
    if (cells[slot] >= 0) {
      argument.push_back(cells[slot].get_str());
      continue;
    }
    variables[slot] = used < 3 ? std::string(1, "nmk"[used]) : "n" + std::to_string(used);
    ++used;
    argument.push_back(
        printSum({{grid.period, variables[slot]}, {grid.box - cells[slot] - 1, ""}}));
  }
  std::vector<std::vector<std::pair<Natural, std::string>>> sums(entry.result.size());
  for (const auto &[slots, slope] : entry.slopes)
    if (!variables[slots.second].empty())
      sums[slots.first].emplace_back(slope, variables[slots.second]);
  std::vector<std::string> result;
  for (size_t slot = 0; slot < sums.size(); ++slot) {
    sums[slot].emplace_back(entry.result[slot], "");
    result.push_back(printSum(sums[slot]));
  }
  llvm::ArrayRef<std::string> from = argument;
  llvm::ArrayRef<std::string> to = result;
  const Term symbol = table.symbol;
  if (symbol->is(Kind::Some))
    return "(some : Unit -> " + printType(symbol->target) + ") = " + printSlots(to, symbol->target);
  const std::string name = (symbol->is(Kind::Model) ? "#" : "") + symbol->operation()->name;
  return name + "(" + printSlots(from, symbol->source, true) +
         ") = " + printSlots(to, symbol->target);
}

std::vector<std::string> TableModel::describe() {
  std::vector<std::string> lines;
  for (const auto &[type, size] : carriers)
    if (size > 1 || llvm::is_contained(context.signature().abstractTypes, type))
      lines.push_back(type->name.ltrim('#').str() + " has " + std::to_string(size) +
                      (size == 1 ? " element" : " elements"));
  constexpr size_t mostEntries = 16;
  for (const auto &[symbol, table] : tables) {
    if (!table.constrained || table.entries.empty())
      continue;
    // Single numbers go first: they are the exceptions to the formulas.
    std::vector<std::string> exact;
    std::vector<std::string> formulas;
    for (const auto &[cells, entry] : table.entries)
      (llvm::any_of(cells, [](const Natural &cell) { return cell < 0; }) ? formulas : exact)
          .push_back(describe(table, cells, entry));
    llvm::append_range(exact, llvm::reverse(formulas));
    if (exact.size() > mostEntries) {
      exact.resize(mostEntries);
      exact.emplace_back("...");
    }
    lines.push_back(llvm::join(exact, ", "));
  }
  return lines;
}

} // namespace excc
