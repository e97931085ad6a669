// A table model in words, in the user's own names.
#include "passes/axioms/models/TableModel.h"

#include "ir/Packing.h"
#include "ir/Printer.h"
#include "support/Stack.h"

#include "llvm/ADT/StringExtras.h"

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

/// Takes the slots of the packed sum of `names`.
std::string printThrown(llvm::ArrayRef<std::string> &slots,
                        llvm::ArrayRef<const Exception *> names) {
  if (names.size() == 1) {
    const Exception &name = *names.front();
    return name.type->is(TypeKind::Unit)
               ? name.name
               : name.name + "(" + printSlots(slots, name.type, true) + ")";
  }
  const bool isLeft = slots.front() != "1";
  slots = slots.drop_front();
  const std::string left = printThrown(slots, halfOf(names, true));
  const std::string right = printThrown(slots, halfOf(names, false));
  return isLeft ? left : right;
}

/// Takes the slots of the packed product of `names`.
std::string printContents(llvm::ArrayRef<std::string> &slots, const Signature &signature,
                          llvm::ArrayRef<const Location *> names) {
  std::vector<std::string> parts;
  for (const Location *name : signature.spelledOut(names))
    parts.push_back((name == signature.world() ? "" : name->name + " = ") +
                    printSlots(slots, name->type));
  return llvm::join(parts, " and ");
}

/// `f(1) throws E(2)`, `g(1) from x = 0 returns 3, leaving x = 1`
std::string printEffectfulCall(const Signature &signature, const Operation &operation,
                               llvm::ArrayRef<std::string> from, llvm::ArrayRef<std::string> to) {
  std::string text = operation.name + "(" + printSlots(from, operation.source, true) + ")";
  if (!operation.reads.empty())
    text += " from " + printContents(from, signature, operation.reads);
  bool returns = operation.target->inhabited;
  if (returns && !operation.throws.empty()) {
    returns = to.front() != "1";
    to = to.drop_front();
  }
  const std::string value = printSlots(to, operation.target);
  if (returns)
    text += operation.target->is(TypeKind::Unit) ? " returns" : " returns " + value;
  if (!operation.throws.empty()) {
    const std::string thrown = printThrown(to, signature.spelledOut(operation.throws));
    text += returns ? "" : " throws " + thrown;
  }
  if (!operation.writes.empty())
    text += ", leaving " + printContents(to, signature, operation.writes);
  return text;
}

/// Appends `entries` as few lines. Only an entry that is too long by itself is broken.
void appendFilled(std::vector<std::string> &lines, llvm::ArrayRef<std::string> entries,
                  llvm::StringRef separator) {
  constexpr size_t width = 94;
  const size_t first = lines.size();
  for (llvm::StringRef entry : entries) {
    if (lines.size() > first && lines.back().size() + separator.size() + entry.size() <= width) {
      lines.back() += (separator + entry).str();
      continue;
    }
    std::string indent;
    for (size_t space = 0; entry.size() > width &&
                           (space = entry.take_front(width).rfind(' ')) != llvm::StringRef::npos;) {
      lines.push_back(std::exchange(indent, "  ") + entry.take_front(space).str());
      entry = entry.drop_front(space + 1);
    }
    lines.push_back(indent + entry.str());
  }
}

/// Reduction fills the unused side of a sum with `some`. That is not worth a line where it is the
/// plainest value, or holds the outside world, which no source can ask for.
bool isFiller(const Context &context, const Table &table) {
  return table.symbol->is(Kind::Some) &&
         (llvm::is_contained(slotsOf(table.symbol->target), context.worldType()) ||
          llvm::all_of(table.entries.begin()->second.result,
                       [](const Natural &slot) { return slot == 0; }));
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
    return "some : " + printType(symbol->target) + " = " + printSlots(to, symbol->target);
  if (symbol->is(Kind::Model))
    return printEffectfulCall(context.signature(), *symbol->operation(), from, to);
  return symbol->operation()->name + "(" + printSlots(from, symbol->source, true) +
         ") = " + printSlots(to, symbol->target);
}

std::vector<std::string> TableModel::describe() {
  std::vector<std::string> lines;
  for (const auto &[type, size] : carriers)
    if (size > 1 && type == context.worldType())
      lines.push_back("the outside world has " + std::to_string(size) + " states");
    else if (size > 1 || llvm::is_contained(context.signature().abstractTypes, type))
      lines.push_back(type->name.ltrim('#').str() + " has " + std::to_string(size) +
                      (size == 1 ? " element" : " elements"));
  constexpr size_t mostEntries = 16;
  for (const auto &[symbol, table] : tables) {
    if (!table.constrained || table.entries.empty() || isFiller(context, table))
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
    appendFilled(lines, exact, symbol->is(Kind::Model) ? "; " : ", ");
  }
  return lines;
}

} // namespace excc
