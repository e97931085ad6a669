// Completion works in passes over the rules, with a bound on the length of an overlap that rises
// only when nothing shorter is left. It looks at prime overlaps alone: one with a third left side
// inside it follows from two shorter ones.
#include "passes/axioms/completion/Completion.h"

#include "llvm/ADT/STLExtras.h"

namespace excc {
namespace {

/// Work for each letter or rewrite that is kept, so that the budget bounds memory too.
constexpr uint64_t storageCost = 24;
constexpr uint64_t ruleCost = 200;

std::vector<Theorem> usable(llvm::ArrayRef<Theorem> equations) {
  std::vector<Theorem> result;
  for (Theorem equation : equations)
    if (equation->relation == Relation::Strong && equation->guards().empty())
      result.push_back(equation);
  return result;
}

std::vector<Term> allLetters(llvm::ArrayRef<Theorem> equations) {
  std::vector<Term> result;
  for (Theorem equation : equations)
    for (Term side : {equation->lhs, equation->rhs})
      llvm::append_range(result, lettersOf(side));
  return result;
}

} // namespace

/// Reads a word, and keeps what it has read in normal form.
class Completion::Rewriter {
public:
  Rewriter(const Completion &completion, Budget &budget, Trace *trace)
      : completion(completion), budget(budget), trace(trace) {}

  void read(llvm::ArrayRef<Letter> input) {
    budget.spend(input.size());
    unread.append(input.rbegin(), input.rend());
    while (!unread.empty()) {
      word.push_back(unread.pop_back_val());
      states.push_back(completion.automaton.step(states.back(), word.back()));
      if (const RuleId id = completion.automaton.match(states.back()); id != noRule) {
        const WordRule &rule = completion.rules[id];
        record(id, word.size());
        word.pop_back_n(rule.lhs.size());
        states.pop_back_n(rule.lhs.size());
        unread.append(rule.rhs.rbegin(), rule.rhs.rend());
        budget.spend(2 + rule.rhs.size());
      }
    }
  }

  /// Reads the left side of a rule, and rewrites it by that rule whatever else may apply.
  void readRedex(RuleId id) {
    record(id, word.size() + completion.rules[id].lhs.size());
    read(completion.rules[id].rhs);
  }

  llvm::SmallVector<Letter, 128> word;
  size_t rewrites = 0;

private:
  void record(RuleId id, uint32_t end) {
    ++rewrites;
    if (trace) {
      budget.spend(storageCost / 4);
      trace->push_back({id, end});
    }
  }

  const Completion &completion;
  Budget &budget;
  Trace *trace;
  llvm::SmallVector<RuleIndex::State, 128> states{RuleIndex::start};
  llvm::SmallVector<Letter, 128> unread;
};

Completion::Completion(llvm::ArrayRef<Theorem> equations)
    : theorems(usable(equations)), letters(allLetters(theorems)), progress(theorems.size()) {
  for (Theorem theorem : theorems) {
    pending.push_back({RuleOrigin::Restated, static_cast<RuleId>(rules.size())});
    rules.push_back({letters.spell(lettersOf(theorem->lhs)),
                     letters.spell(lettersOf(theorem->rhs)),
                     theorem->lhs->source,
                     {RuleOrigin::Given},
                     {}});
  }
}

bool Completion::run(Budget &budget) {
  try {
    while (!confluent && contradictory == noRule) {
      advance(budget);
      budget.spend(1 + 2 * automaton.takeRepairs());
    }
    stopReason = confluent ? "" : "the equations contradict each other";
  } catch (const OutOfBudget &stop) {
    stopReason = confluent ? "" : stop.what();
  }
  automaton.settle();
  return confluent;
}

/// One step, which changes nothing if the budget runs out within it.
void Completion::advance(Budget &budget) {
  if (!pending.empty()) {
    resolve(pending.front(), budget);
    pending.pop_front();
  } else if (visited < agenda.size()) {
    visit(agenda[visited], budget);
    ++visited;
  } else {
    endPass();
  }
}

/// False for an overlap whose first rule is about to go.
bool Completion::reduceSides(const RuleOrigin &origin, std::array<Rewriter, 2> &sides) const {
  const WordRule &first = rules[origin.first];
  if (origin.kind == RuleOrigin::Restated) {
    sides[0].read(first.lhs);
    sides[1].read(first.rhs);
    return true;
  }
  sides[1].read(llvm::ArrayRef<Letter>(first.lhs).drop_back(origin.shared));
  if (sides[1].rewrites != 0)
    return false;
  sides[1].readRedex(origin.second);
  sides[0].readRedex(origin.first);
  sides[0].read(llvm::ArrayRef<Letter>(rules[origin.second].lhs).drop_front(origin.shared));
  return true;
}

void Completion::resolve(const RuleOrigin &origin, Budget &budget) {
  // Most equations join, so the traces are taken on a second reading.
  std::array plain{Rewriter(*this, budget, nullptr), Rewriter(*this, budget, nullptr)};
  if (!reduceSides(origin, plain) || plain[0].word == plain[1].word)
    return;
  WordRule rule{{}, {}, rules[origin.first].source, origin, {}};
  std::array traced{Rewriter(*this, budget, &rule.traces.front()),
                    Rewriter(*this, budget, &rule.traces.back())};
  reduceSides(origin, traced);
  rule.lhs.assign(traced[0].word.begin(), traced[0].word.end());
  rule.rhs.assign(traced[1].word.begin(), traced[1].word.end());
  rule.swapped = letters.less(rule.lhs, rule.rhs);
  if (rule.swapped)
    std::swap(rule.lhs, rule.rhs);
  budget.spend(ruleCost + storageCost * rule.lhs.size());
  add(std::move(rule));
}

void Completion::add(WordRule rule) {
  const RuleId id = rules.size();
  Progress state{.age = id};
  const RuleId older = rule.origin.first;
  if (rule.origin.kind == RuleOrigin::Restated && older >= theorems.size() &&
      rules[older].lhs == rule.lhs && !rule.swapped)
    state = progress[older];
  state.live = true;
  if (isContradiction(rule))
    contradictory = id;
  automaton.insert(rule.lhs, id);
  rules.push_back(std::move(rule));
  progress.push_back(state);
  agenda.push_back(id);
  changedInPass = true;
}

bool Completion::isContradiction(const WordRule &rule) const {
  if (rule.rhs.empty() || !rule.source->inhabited)
    return false;
  Term one = letters.term(rule.lhs.back());
  Term other = letters.term(rule.rhs.back());
  auto isInjection = [](Term letter) { return letter->is(Kind::Inl) || letter->is(Kind::Inr); };
  auto isPure = [&](Letter letter) { return letters.term(letter)->isPure(); };
  return one != other &&
         ((one->is(Kind::Number) && other->is(Kind::Number)) ||
          (isInjection(one) && isInjection(other))) &&
         llvm::all_of(rule.lhs, isPure) && llvm::all_of(rule.rhs, isPure);
}

bool Completion::isReducible(llvm::ArrayRef<Letter> word, RuleIndex::State &state) const {
  state = RuleIndex::start;
  return llvm::any_of(word, [&](Letter letter) {
    state = automaton.step(state, letter);
    return automaton.match(state) != noRule;
  });
}

/// Restates a rule that others simplify; else lists its overlaps.
void Completion::visit(RuleId id, Budget &budget) {
  const llvm::ArrayRef<Letter> lhs = rules[id].lhs;
  budget.spend(2 * lhs.size() + rules[id].rhs.size());
  RuleIndex::State state = RuleIndex::start;
  if (isReducible(rules[id].rhs, state) || isReducible(lhs.drop_back(), state) ||
      isReducible(lhs.drop_front(), state)) {
    automaton.erase(lhs);
    erasedLetters += lhs.size();
    progress[id].live = false;
    pending.push_back({RuleOrigin::Restated, id});
    changedInPass = true;
    return;
  }
  llvm::append_range(pending, newOverlaps(id, state, budget));
  progress[id].doneBelowAge = rules.size();
  progress[id].doneUpToLength = lengthBound;
}

/// Follows each end of the left side down the tree of prefixes, until the word so far, without its
/// first letter, is reducible. `afterTail` is the state of the left side without that letter.
std::vector<RuleOrigin> Completion::newOverlaps(RuleId id, RuleIndex::State afterTail,
                                                Budget &budget) {
  using State = RuleIndex::State;
  std::vector<RuleOrigin> found;
  const Progress done = progress[id];
  llvm::SmallVector<std::pair<State, State>, 32> open;
  for (State end = afterTail; end != RuleIndex::start; end = automaton.fallback(end)) {
    const uint32_t shared = automaton.length(end);
    open.push_back({end, afterTail});
    while (!open.empty()) {
      const auto [prefix, whole] = open.pop_back_val();
      const uint32_t length = rules[id].lhs.size() - shared + automaton.length(prefix) + 1;
      for (State next = automaton.firstChild(prefix); next != RuleIndex::start;
           next = automaton.nextSibling(next)) {
        budget.spend(2);
        if (length > lengthBound) {
          shortestPutOff = std::min(shortestPutOff, length);
          break;
        }
        const State after = automaton.step(whole, automaton.lastLetter(next));
        const RuleId other = automaton.match(after);
        if (other == noRule)
          open.push_back({next, after});
        else if (other == automaton.ruleAt(next) &&
                 (progress[other].age >= done.doneBelowAge || length > done.doneUpToLength))
          found.push_back({RuleOrigin::Overlap, id, other, shared});
      }
    }
  }
  return found;
}

void Completion::endPass() {
  llvm::erase_if(agenda, [&](RuleId id) { return !progress[id].live; });
  if (2 * erasedLetters > automaton.size()) {
    automaton = RuleIndex();
    for (RuleId id : agenda)
      automaton.insert(rules[id].lhs, id);
    erasedLetters = 0;
  }
  if (!changedInPass) {
    confluent = shortestPutOff == UINT32_MAX;
    lengthBound = std::max(shortestPutOff, lengthBound + lengthBound / 8);
  }
  visited = 0;
  shortestPutOff = UINT32_MAX;
  changedInPass = false;
}

std::vector<RuleId> Completion::liveRules() const {
  std::vector<RuleId> live = agenda;
  llvm::erase_if(live, [&](RuleId id) { return !progress[id].live; });
  llvm::sort(live, [&](RuleId one, RuleId other) {
    return letters.less(rules[one].lhs, rules[other].lhs);
  });
  return live;
}

Word Completion::overlapWord(const RuleOrigin &overlap) const {
  Word word = rules[overlap.first].lhs;
  llvm::append_range(word, llvm::drop_begin(rules[overlap.second].lhs, overlap.shared));
  return word;
}

Word Completion::normalise(llvm::ArrayRef<Letter> word, Budget &budget, Trace *trace) const {
  Rewriter rewriter(*this, budget, trace);
  rewriter.read(word);
  return {rewriter.word.begin(), rewriter.word.end()};
}

std::vector<Term> Completion::normalise(llvm::ArrayRef<Term> factors) const {
  Alphabet alphabet = Alphabet::extending(letters);
  Budget unlimited;
  return alphabet.factors(normalise(alphabet.spell(factors), unlimited));
}

} // namespace excc
