#include "passes/axioms/models/PathModels.h"

#include "passes/axioms/completion/Alphabet.h"
#include "support/Stack.h"

namespace excc {
namespace {

constexpr uint32_t longestPath = 10'000;

/// Elements are numbered in order of first use, so no table is tried twice under other names.
class Backtracking {
public:
  Backtracking(uint64_t work, Budget &budget) : workLeft(work), budget(budget) {}

  /// The first is the goal. False if it is not between paths of the kind that is wanted.
  bool add(const Equation &equation) {
    Sides sides{equation.lhs->source, {}};
    if (!spell(equation.lhs, sides.words[0]) || !spell(equation.rhs, sides.words[1]) ||
        !(sides.source->is(TypeKind::Abstract) || sides.source->is(TypeKind::Unit)))
      return false;
    sizes[sides.source] = 1;
    equations.push_back(std::move(sides));
    return true;
  }

  bool run(unsigned largestCarrier) {
    for (bound = 1; bound <= largestCarrier && workLeft > 0; ++bound) {
      tables.assign(size_t{alphabet.size()} * bound, open);
      trail.clear();
      if (search())
        return true;
    }
    return false;
  }

  FoundModel result(Context &context) {
    auto model = std::make_unique<TableModel>(context, Grid());
    for (const auto &[type, size] : sizes)
      if (type->is(TypeKind::Abstract))
        model->carriers[type] = size;
    for (Letter letter = 0; letter < alphabet.size(); ++letter) {
      Term symbol = alphabet.term(letter);
      Table &table = model->tables[symbol];
      table.symbol = symbol;
      table.constrained = true;
      for (uint32_t element = 0; element < sizes[symbol->source]; ++element)
        table.entries[Row(symbol->source->is(TypeKind::Unit) ? 0 : 1, element)].result = {
            tables[cell(letter, element)]};
    }
    return {std::move(model), defaultValue(equations.front().source)};
  }

private:
  static constexpr uint32_t open = UINT32_MAX;
  struct Sides {
    Type source;
    std::array<Word, 2> words;
  };
  /// How far the tables take an element along a word.
  struct Walk {
    uint32_t element;
    llvm::ArrayRef<Letter> rest;
  };

  bool spell(Term path, Word &word) {
    if (path->unfoldedSize > longestPath)
      return false;
    for (Term factor : lettersOf(path)) {
      if (factor->is(Kind::Reference)) {
        if (!withStack([&] { return spell(factor->definition()->body, word); }))
          return false;
      } else if (factor->is(Kind::Operation) && factor->target->is(TypeKind::Abstract)) {
        word.push_back(alphabet.number(factor));
        sizes[factor->target] = 1;
      } else {
        return false;
      }
    }
    return true;
  }

  size_t cell(Letter letter, uint32_t element) const { return size_t{letter} * bound + element; }
  size_t nextCell(const Walk &walk) const { return cell(walk.rest.front(), walk.element); }

  Walk walk(uint32_t element, llvm::ArrayRef<Letter> word) {
    Walk result{element, word};
    while (!result.rest.empty() && tables[nextCell(result)] != open)
      result = {tables[nextCell(result)], result.rest.drop_front()};
    spend(1 + (word.size() - result.rest.size()) / 2);
    return result;
  }

  void spend(uint64_t work) {
    workLeft -= std::min(workLeft, work);
    budget.spend(work);
  }

  void assign(size_t place, uint32_t element) {
    tables[place] = element;
    trail.push_back(place);
  }

  /// Fills each cell that is the last one open in an instance of an axiom. False on a conflict.
  bool propagate() {
    for (size_t before = SIZE_MAX; std::exchange(before, trail.size()) != trail.size();)
      for (const Sides &axiom : llvm::drop_begin(equations))
        for (uint32_t element = 0, size = sizes[axiom.source]; element < size; ++element) {
          Walk ahead = walk(element, axiom.words[0]);
          Walk behind = walk(element, axiom.words[1]);
          if (behind.rest.empty())
            std::swap(ahead, behind);
          if (ahead.rest.empty() && behind.rest.size() == 1)
            assign(nextCell(behind), ahead.element);
          else if (behind.rest.empty() && ahead.element != behind.element)
            return false;
        }
    return true;
  }

  /// An open cell of the least element, which keeps the part that is filled in closely knit.
  std::optional<size_t> firstOpenCell() {
    for (uint32_t element = 0; element < bound; ++element) {
      spend(alphabet.size());
      for (Letter letter = 0; letter < alphabet.size(); ++letter)
        if (tables[cell(letter, element)] == open && element < sizes[alphabet.term(letter)->source])
          return cell(letter, element);
    }
    return std::nullopt;
  }

  bool search() {
    if (workLeft == 0 || !propagate())
      return false;
    const Walk left = walk(0, equations.front().words[0]);
    const Walk right = walk(0, equations.front().words[1]);
    if (left.element == right.element && left.rest == right.rest)
      return false;
    const std::optional<size_t> place = firstOpenCell();
    if (!place)
      return true;
    Type target = alphabet.term(*place / bound)->target;
    const uint32_t size = sizes[target];
    const size_t mark = trail.size();
    for (uint32_t element = 0; element < std::min(size + 1, bound); ++element) {
      sizes[target] = std::max(size, element + 1);
      assign(*place, element);
      if (withStack([&] { return search(); }))
        return true;
      for (; trail.size() > mark; trail.pop_back())
        tables[trail.back()] = open;
    }
    sizes[target] = size;
    return false;
  }

  uint64_t workLeft;
  Budget &budget;
  Alphabet alphabet{llvm::ArrayRef<Term>()};
  std::vector<Sides> equations;
  /// Of each type, so far.
  llvm::MapVector<Type, uint32_t> sizes;
  uint32_t bound = 0;
  std::vector<uint32_t> tables;
  std::vector<size_t> trail;
};

} // namespace

FoundModel findPathModel(Context &context, llvm::ArrayRef<Equation> axioms, const Equation &goal,
                         unsigned largestCarrier, uint64_t work, Budget &budget) {
  Backtracking search(work, budget);
  if (search.add(goal) &&
      llvm::all_of(axioms, [&](const Equation &axiom) { return search.add(axiom); }) &&
      search.run(largestCarrier))
    return search.result(context);
  return {};
}

} // namespace excc
