#include "passes/axioms/completion/Search.h"

#include "llvm/ADT/STLExtras.h"

#include <map>
#include <queue>

namespace excc {
namespace {

/// Beside the given equations, only so many of the shortest rules are used as moves.
constexpr size_t rulesAsMoves = 48;
constexpr uint64_t costOfKeeping = 100;

class Search {
public:
  Search(const Completion &completion, const Alphabet &alphabet, Type source, Budget &budget)
      : completion(completion), alphabet(alphabet), source(source), budget(budget) {
    moves = completion.liveRules();
    moves.resize(std::min(moves.size(), rulesAsMoves));
    for (RuleId id = 0; id < completion.given().size(); ++id)
      moves.push_back(id);
  }

  std::optional<std::array<std::vector<Move>, 2>> run(const std::array<Word, 2> &words) {
    for (unsigned side : {0, 1})
      reach(sides[side], words[side], nullptr, {});
    for (unsigned turn = 0; !meeting && !(sides[0].open.empty() && sides[1].open.empty()); ++turn)
      if (Side &side = sides[turn % 2]; !side.open.empty())
        expandNext(side);
    if (!meeting)
      return std::nullopt;
    return std::array{movesTo(sides[0].byNormalForm[*meeting]),
                      movesTo(sides[1].byNormalForm[*meeting])};
  }

private:
  struct Step;
  using Visit = std::pair<const Word, Step>;
  struct Step {
    const Visit *from;
    Move move;
  };
  struct Side {
    std::map<Word, Step> visits;
    std::map<Word, const Visit *> byNormalForm;
    /// By length, then in order of discovery.
    std::map<size_t, std::queue<const Visit *>> open;
  };

  void reach(Side &side, Word word, const Visit *from, Move move) {
    budget.spend(costOfKeeping + 4 * word.size());
    auto [visit, isNew] = side.visits.try_emplace(std::move(word), Step{from, move});
    if (!isNew || meeting)
      return;
    side.open[visit->first.size()].push(&*visit);
    Word normal = completion.normalise(visit->first, budget);
    side.byNormalForm.try_emplace(normal, &*visit);
    if (llvm::all_of(sides, [&](const Side &each) { return each.byNormalForm.count(normal); }))
      meeting = std::move(normal);
  }

  void expandNext(Side &side) {
    auto shortest = side.open.begin();
    const Visit *visit = shortest->second.front();
    shortest->second.pop();
    if (shortest->second.empty())
      side.open.erase(shortest);
    for (RuleId id : moves)
      for (bool backwards : {false, true})
        if (!meeting)
          applyEverywhere(side, *visit, id, backwards);
  }

  void applyEverywhere(Side &side, const Visit &visit, RuleId id, bool backwards) {
    const WordRule &rule = completion.rule(id);
    const llvm::ArrayRef<Letter> word = visit.first;
    const llvm::ArrayRef<Letter> from = backwards ? rule.rhs : rule.lhs;
    budget.spend(1 + word.size() * (1 + from.size() / 16));
    for (uint32_t begin = 0, end = from.size(); end <= word.size(); ++begin, ++end) {
      Type here = begin == 0 ? source : alphabet.term(word[begin - 1])->target;
      if (here != rule.source || word.slice(begin, from.size()) != from)
        continue;
      Word next = word.take_front(begin).vec();
      llvm::append_range(next, backwards ? rule.lhs : rule.rhs);
      llvm::append_range(next, word.drop_front(end));
      reach(side, std::move(next), &visit, {{id, end}, backwards});
    }
  }

  static std::vector<Move> movesTo(const Visit *visit) {
    std::vector<Move> result;
    for (; visit->second.from; visit = visit->second.from)
      result.push_back(visit->second.move);
    std::reverse(result.begin(), result.end());
    return result;
  }

  const Completion &completion;
  const Alphabet &alphabet;
  Type source;
  Budget &budget;
  std::vector<RuleId> moves;
  std::array<Side, 2> sides;
  std::optional<Word> meeting;
};

} // namespace

std::optional<std::array<std::vector<Move>, 2>> searchJoin(const Completion &completion,
                                                           const Alphabet &alphabet, Type source,
                                                           const std::array<Word, 2> &words,
                                                           Budget &budget) {
  try {
    return Search(completion, alphabet, source, budget).run(words);
  } catch (const OutOfBudget &) {
    return std::nullopt;
  }
}

} // namespace excc
