#include "passes/axioms/theory/HilbertPost.h"

#include "passes/axioms/theory/PathCategory.h"

#include <numeric>

namespace excc {
namespace {

using Arrow = PathCategory::Arrow;
using ArrowPair = PathCategory::ArrowPair;

constexpr size_t mostArrows = 500'000;

/// Looks in a finite category for two arrows that can be made equal without making all equal.
class QuotientSearch {
public:
  QuotientSearch(const PathCategory &category, Budget &budget)
      : category(category), budget(budget), leaders(category.size()) {
    std::iota(leaders.begin(), leaders.end(), 0);
  }

  std::optional<ArrowPair> run() {
    for (Arrow first = 0; first < category.size(); ++first) {
      // For invertible f, `f === g` says the same as an equation with `id`, and those come first.
      if (first >= category.identityCount() && category.isInvertible(first))
        continue;
      const std::vector<Arrow> &parallel = category.parallelTo(first);
      for (auto second = llvm::upper_bound(parallel, first); second != parallel.end(); ++second)
        if (!collapses({first, *second}))
          return ArrowPair{first, *second};
    }
    return std::nullopt;
  }

private:
  /// The least arrow of its class.
  Arrow leader(Arrow arrow) {
    while (leaders[arrow] != arrow)
      arrow = leaders[arrow] = leaders[leaders[arrow]];
    return arrow;
  }

  /// Congruence closure. It may stop at any lesser pair, since those all collapse.
  bool collapses(ArrowPair equated) {
    for (const ArrowPair &merge : merges)
      leaders[merge.second] = merge.second;
    merges.clear();
    auto mergesLesserPair = [&](Arrow one, Arrow other) {
      const ArrowPair classes = std::minmax({leader(one), leader(other)});
      if (classes.first == classes.second)
        return false;
      leaders[classes.second] = classes.first;
      merges.push_back(classes);
      return classes < equated;
    };
    mergesLesserPair(equated.first, equated.second);
    // NOLINTNEXTLINE(modernize-loop-convert): the list grows.
    for (size_t next = 0; next < merges.size(); ++next) {
      const auto [one, other] = merges[next];
      budget.spend(1 + category.followed(one).size() + category.preceded(one).size());
      for (const auto &[left, right] : llvm::zip(category.followed(one), category.followed(other)))
        if (mergesLesserPair(left, right))
          return true;
      for (const auto &[left, right] : llvm::zip(category.preceded(one), category.preceded(other)))
        if (mergesLesserPair(left, right))
          return true;
    }
    return category.size() - merges.size() == category.typeCount();
  }

  const PathCategory &category;
  Budget &budget;
  std::vector<Arrow> leaders;
  std::vector<ArrowPair> merges;
};

/// Adds short equations one at a time, and completes the result.
class ExtensionSearch {
public:
  ExtensionSearch(Logic &logic, const Completion &completion, llvm::ArrayRef<Term> letters,
                  Budget &budget)
      : logic(logic), completion(completion), letters(letters), budget(budget) {}

  /// Sets what it learns as it goes, since the budget may end it.
  void run(PathVerdict &verdict) {
    PathCategory category(completion, letters);
    for (Arrow longer = 0;; ++longer) {
      while (longer == category.size())
        if (!category.grow(budget))
          return;
      for (Arrow shorter : category.parallelTo(longer)) {
        if (shorter == longer)
          break;
        tryAdding({category.path(logic.context, longer), category.path(logic.context, shorter)});
        if (!extensions.empty())
          verdict.consistent = Answer::Yes;
        if (witness) {
          verdict.complete = Answer::No;
          verdict.witness = witness;
          verdict.reason = "the witness is new, and leaves some paths distinct";
          return;
        }
      }
    }
  }

private:
  struct Extension {
    Equation added;
    Completion rules;
  };

  static bool separates(const Completion &confluent, const Equation &equation) {
    return confluent.normalise(lettersOf(equation.lhs)) !=
           confluent.normalise(lettersOf(equation.rhs));
  }

  void tryAdding(const Equation &added) {
    std::vector<Theorem> equations = completion.given().vec();
    equations.push_back(logic.kernel.assume(added));
    Completion extended(equations);
    // In slices, so that one which ends soon is charged little.
    constexpr uint64_t slices = 8;
    uint64_t slice = quickCompletionBudget >> slices;
    for (Theorem equation : equations)
      slice += uint64_t{64} * (equation->lhs->size + equation->rhs->size);
    for (unsigned count = 0; count < slices && !extended.finished(); ++count, slice *= 2) {
      budget.spend(slice);
      Budget share(slice);
      extended.run(share);
    }
    if (!extended.finished() || !PathCategory(extended, letters).hasParallelArrows(budget))
      return;
    // An equation is new if any confluent system that holds the axioms keeps its sides apart.
    if (completion.finished())
      witness = added;
    for (const Extension &earlier : extensions)
      if (!witness && separates(extended, earlier.added))
        witness = earlier.added;
      else if (!witness && separates(earlier.rules, added))
        witness = added;
    extensions.push_back({added, std::move(extended)});
  }

  Logic &logic;
  const Completion &completion;
  llvm::ArrayRef<Term> letters;
  Budget &budget;
  /// Those that are confluent and consistent.
  std::deque<Extension> extensions;
  std::optional<Equation> witness;
};

/// Leaves `complete` unknown if the category is infinite, or too large.
void judgeByNormalForms(Context &context, PathCategory &category, Budget &budget,
                        PathVerdict &verdict) {
  if (!category.hasParallelArrows(budget)) {
    verdict = {Answer::No, Answer::No, std::nullopt, "any two paths of one type are equal"};
    return;
  }
  verdict.consistent = Answer::Yes;
  if (!category.growAll(mostArrows, budget))
    return;
  const std::optional<ArrowPair> pair = QuotientSearch(category, budget).run();
  verdict.complete = pair ? Answer::No : Answer::Yes;
  verdict.reason = "there are " + std::to_string(category.size()) + " distinct paths, and " +
                   (pair ? "the witness equates some but not all of one type"
                         : "equating any two equates all of each type");
  if (pair)
    verdict.witness = {category.path(context, pair->second), category.path(context, pair->first)};
}

} // namespace

PathVerdict judgePaths(Logic &logic, const Completion &completion, llvm::ArrayRef<Term> letters,
                       Budget &budget) {
  PathVerdict verdict;
  const std::string obstacle =
      completion.finished() ? "there are too many paths to try all" : "completion did not end";
  try {
    if (completion.finished()) {
      PathCategory category(completion, letters);
      judgeByNormalForms(logic.context, category, budget, verdict);
    }
    if (verdict.complete == Answer::Unknown) {
      verdict.reason = obstacle + ", and no short equation is a witness";
      ExtensionSearch(logic, completion, letters, budget).run(verdict);
    }
  } catch (const OutOfBudget &stop) {
    verdict.reason = obstacle + ", and no witness was found before " + stop.what();
  }
  return verdict;
}

} // namespace excc
