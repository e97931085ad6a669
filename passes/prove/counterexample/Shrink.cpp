#include "passes/prove/counterexample/Shrink.h"

#include "ir/Subterms.h"
#include "support/Error.h"
#include "support/Stack.h"

namespace excc {
namespace {

struct Slot {
  Value *value;
  Type type;
};

/// `value` with `change` applied to each number and element.
Value mapLeaves(const Value &value, llvm::function_ref<Value(const Value &)> change) {
  return withStack([&] {
    switch (value.kind()) {
    case ValueKind::Pair: {
      Value first = mapLeaves(value.first(), change);
      return Value::pair(std::move(first), mapLeaves(value.second(), change));
    }
    case ValueKind::Left:
      return Value::left(mapLeaves(value.payload(), change));
    case ValueKind::Right:
      return Value::right(mapLeaves(value.payload(), change));
    case ValueKind::Unit:
      return value;
    default:
      return change(value);
    }
  });
}

/// The least common multiple of the numerals that `equation` takes remainders by.
Natural periodOf(const Equation &equation) {
  Natural period = 1;
  forEachSubterm({equation.lhs, equation.rhs}, [&](Term term) {
    if (endsIn(term, Kind::Arithmetic) && term->outer()->arithmetic() == Operator::Remainder &&
        term->inner()->is(Kind::Pair) && endsIn(term->inner()->right(), Kind::Number))
      period = lcm(period, std::max(term->inner()->right()->outer()->number(), Natural(1)));
    return true;
  });
  return period;
}

/// Leaves that come before `leaf`, plainest first.
std::vector<Value> plainerLeaves(const Value &leaf, const Natural &period) {
  constexpr unsigned small = 4;
  std::vector<Value> plainer;
  if (leaf.kind() == ValueKind::Element) {
    for (uint64_t identity = 0; identity < std::min<uint64_t>(leaf.identity(), small); ++identity)
      plainer.push_back(Value::element(leaf.elementType(), identity));
    return plainer;
  }
  const Natural &number = leaf.asNumber();
  for (unsigned candidate = 0; candidate < small && candidate < number; ++candidate)
    plainer.push_back(Value::number(candidate));
  // A fault may depend on remainders, which these keep. Each costs a run, so they are few.
  constexpr size_t mostSoFar = 16;
  for (Natural candidate = number % period;
       period > 1 && candidate < number && plainer.size() < mostSoFar;
       candidate += (candidate / period + 1) * period)
    plainer.push_back(Value::number(candidate));
  // Where the number counts the rounds of a loop, these are far cheaper to try than its half.
  constexpr unsigned growth = 8;
  for (unsigned candidate = growth * growth; candidate < number / growth && candidate < UINT16_MAX;
       candidate *= growth)
    plainer.push_back(Value::number(candidate));
  for (Natural gap = number / 2; gap > 0 && plainer.size() < 64; gap /= 2)
    if (number - gap >= small)
      plainer.push_back(Value::number(number - gap));
  return plainer;
}

/// Values that differ from `value` in one place.
std::vector<Value> neighbours(const Value &value, Type type, const Natural &period,
                              unsigned depth = 0) {
  constexpr unsigned deepest = 12;
  std::vector<Value> found;
  if (type->is(TypeKind::Unit) || depth > deepest)
    return found;
  if (type->is(TypeKind::Product)) {
    for (const Value &first : neighbours(value.first(), type->left, period, depth + 1))
      found.push_back(Value::pair(first, value.second()));
    for (const Value &second : neighbours(value.second(), type->right, period, depth + 1))
      found.push_back(Value::pair(value.first(), second));
    return found;
  }
  if (!type->is(TypeKind::Sum))
    return plainerLeaves(value, period);
  if (Type other = value.isLeft() ? type->right : type->left; other->inhabited)
    found.push_back(value.isLeft() ? Value::right(defaultValue(other))
                                   : Value::left(defaultValue(other)));
  for (const Value &payload :
       neighbours(value.payload(), value.isLeft() ? type->left : type->right, period, depth + 1))
    found.push_back(value.isLeft() ? Value::left(payload) : Value::right(payload));
  return found;
}

class Shrinker {
public:
  Shrinker(const Context &context, const Equation &equation, Script script)
      : context(context), equation(equation), period(periodOf(equation)), best(std::move(script)) {}

  std::optional<Script> run() {
    const std::optional<Cost> first = measure(best);
    if (!first)
      return std::nullopt;
    cost = *first;
    // A side that is cut off would make every replay dear.
    constexpr uint64_t shortestCutOff = 4000;
    while (holdsLoop(equation) && best.stepLimit > shortestCutOff &&
           attempt([](Script &script) { script.stepLimit /= 4; })) {
    }
    // In a long run these decide how many calls come first, but a trace is easier to read without.
    attempt([](Script &script) { clearChanges(script.answers); }, Accept::Any);
    keepAnswersNearParting();
    // The start heads the trace, so it comes before the budget can run out.
    makeSlotsPlain(1 + best.contents.size());
    constexpr unsigned rounds = 8;
    for (unsigned round = 0; round < rounds && !exhausted(); ++round) {
      const Script before = best;
      simplifyAnswers();
      simplifyValues();
      if (best == before)
        break;
    }
    return best;
  }

private:
  /// Sides that are cut off; sides that never end; effectful calls before the sides part; throws;
  /// questions in all.
  using Cost = std::array<size_t, 5>;
  enum class Accept : uint8_t { Better, NoWorse, Any };
  using Edit = llvm::function_ref<void(Script &)>;
  using RangeEdit = llvm::function_ref<void(Script &, size_t begin, size_t end)>;

  static constexpr uint64_t mostWork = 1'000'000;

  bool exhausted() const {
    constexpr uint64_t mostWorkOfFirstReplays = 10'000'000;
    constexpr unsigned firstReplays = 32;
    return work > (replays < firstReplays ? mostWorkOfFirstReplays : mostWork);
  }

  uint64_t workOfReplay(const Script &script) const {
    return uint64_t{equation.lhs->unfoldedSize} + equation.rhs->unfoldedSize +
           script.contents.size() + 8 * script.answers.size();
  }

  std::optional<Cost> measure(const Script &script) {
    ++replays;
    work += workOfReplay(script);
    ScriptedInterpretation played(context, equation, script);
    std::vector<size_t> leftCalls;
    auto takeLeftCalls = [&] { leftCalls = std::exchange(played.calls, {}); };
    try {
      const Runs runs = runBothSides(context.signature(), equation, played, script.start(context),
                                     {script.stepLimit, true, takeLeftCalls});
      work += holdsLoop(equation) ? runs.steps : 0;
      if (!runs.differ)
        return std::nullopt;
      const auto parting = std::mismatch(leftCalls.begin(), leftCalls.end(), played.calls.begin(),
                                         played.calls.end());
      lastSharedQuestion = parting.first == leftCalls.begin() ? 0 : parting.first[-1];
      Cost found{0, 0, static_cast<size_t>(parting.first - leftCalls.begin()), played.throws,
                 played.questions()};
      for (const std::optional<Configuration> &end : runs.ends) {
        found[0] += end ? 0 : 1;
        found[1] += end && end->outcome.neverEnds ? 1 : 0;
      }
      return found;
    } catch (const LimitExceeded &) {
      return std::nullopt;
    }
  }

  /// Keeps the edit if the sides still differ, at a cost that is accepted.
  bool attempt(Edit edit, Accept accept = Accept::NoWorse) {
    if (exhausted())
      return false;
    Script edited = best;
    edit(edited);
    if (edited == best)
      return true;
    // Half of a range often holds all that the edit of the whole would have changed.
    if (edited == lastRejected)
      return false;
    const std::optional<Cost> found = measure(edited);
    if (!found || (*found > cost && accept != Accept::Any)) {
      lastRejected = std::move(edited);
      return false;
    }
    if (accept == Accept::Better && *found == cost)
      return false;
    best = std::move(edited);
    cost = *found;
    return true;
  }

  /// The edit on the whole range, or else on its halves. The later half goes first, so that
  /// erasing leaves the places of the earlier one alone.
  void bisect(size_t begin, size_t end, RangeEdit edit) {
    if (begin == end || attempt([&](Script &script) { edit(script, begin, end); }) ||
        end - begin == 1 || exhausted())
      return;
    const size_t middle = begin + (end - begin) / 2;
    bisect(middle, end, edit);
    bisect(begin, middle, edit);
  }

  static void makePlain(llvm::MutableArrayRef<Script::Answer> answers) {
    for (Script::Answer &answer : answers)
      if (answer.operation->target->inhabited)
        answer.outcome = {defaultValue(answer.operation->target)};
  }

  static void clearChanges(llvm::MutableArrayRef<Script::Answer> answers) {
    for (Script::Answer &answer : answers)
      answer.changes.clear();
  }

  static bool isPlain(const Script::Answer &answer) {
    Type type = answer.operation->target;
    return type->inhabited && answer.changes.empty() &&
           answer.outcome == Outcome{defaultValue(type)};
  }

  /// In a long run, most often only the calls just before the sides part matter.
  void keepAnswersNearParting() {
    const size_t centre = lastSharedQuestion;
    for (size_t radius = 4; 8 * radius <= best.answers.size(); radius *= 8) {
      const bool isEnough = attempt(
          [&](Script &script) {
            script.answers.resize(std::min(script.answers.size(), centre + radius));
            const auto early =
                llvm::MutableArrayRef(script.answers).take_front(centre - std::min(centre, radius));
            makePlain(early);
            clearChanges(early);
          },
          Accept::Any);
      if (isEnough)
        return;
    }
  }

  /// Where replays are dear, plain answers are not tried one by one: they only keep a later answer
  /// in its place.
  void eraseAnswers() {
    constexpr uint64_t partOfWork = 4;
    const bool triesEach = best.answers.size() * workOfReplay(best) <= mostWork / partOfWork;
    auto erase = [](Script &script, size_t begin, size_t end) {
      script.answers.erase(script.answers.begin() + static_cast<ptrdiff_t>(begin),
                           script.answers.begin() + static_cast<ptrdiff_t>(end));
    };
    if (triesEach)
      return bisect(0, best.answers.size(), erase);
    for (size_t end = best.answers.size(), begin = end; end > 0; end = begin) {
      const bool arePlain = isPlain(best.answers[--begin]);
      while (begin > 0 && isPlain(best.answers[begin - 1]) == arePlain)
        --begin;
      if (arePlain)
        attempt([&](Script &script) { erase(script, begin, end); });
      else
        bisect(begin, end, erase);
    }
  }

  /// Drops the answers that are not asked for, and adds those that were left to the default,
  /// but for the last ones.
  void rerecord() {
    if (exhausted())
      return;
    ScriptedInterpretation played(context, equation, best);
    Script recorded = record(context, equation, played, best.start(context), best.stepLimit);
    while (!recorded.answers.empty() && isPlain(recorded.answers.back()))
      recorded.answers.pop_back();
    // Where a world stops changing, even a plain answer can matter.
    if (holdsLoop(equation))
      attempt([&](Script &script) { script = recorded; });
    else
      best = std::move(recorded);
  }

  std::vector<Slot> slots(Script &script) const {
    std::vector<Slot> all;
    auto addOutcome = [&](Outcome &outcome, Type ordinary) {
      all.push_back({&outcome.value, outcome.exception ? outcome.exception->type : ordinary});
    };
    addOutcome(script.input, equation.lhs->source);
    for (auto &[name, content] : script.contents)
      all.push_back({&content, name->type});
    for (Script::Answer &answer : script.answers) {
      addOutcome(answer.outcome, answer.operation->target);
      for (auto &[name, content] : answer.changes)
        all.push_back({&content, name->type});
    }
    for (auto &[type, value] : script.choices)
      all.push_back({&value, type});
    return all;
  }

  void simplifyAnswers() {
    auto within = [](Script &script, size_t begin, size_t end) {
      return llvm::MutableArrayRef(script.answers).slice(begin, end - begin);
    };
    bisect(0, best.answers.size(), [&](Script &script, size_t begin, size_t end) {
      clearChanges(within(script, begin, end));
    });
    bisect(0, best.answers.size(), [&](Script &script, size_t begin, size_t end) {
      makePlain(within(script, begin, end));
    });
    rerecord();
    eraseAnswers();
    rerecord();
    for (size_t place = 0; place < best.answers.size(); ++place)
      for (size_t index = best.answers[place].changes.size(); index-- > 0 && !exhausted();)
        attempt([&](Script &script) {
          auto &changes = script.answers[place].changes;
          changes.erase(changes.begin() + static_cast<ptrdiff_t>(index));
        });
  }

  void makeSlotsPlain(size_t count) {
    bisect(0, count, [&](Script &script, size_t begin, size_t end) {
      const std::vector<Slot> all = slots(script);
      for (const Slot &slot : llvm::ArrayRef(all).slice(begin, end - begin))
        *slot.value = defaultValue(slot.type);
    });
  }

  void simplifyValues() {
    if (exhausted())
      return;
    const size_t count = slots(best).size();
    makeSlotsPlain(count);
    const std::vector<Slot> all = slots(best);
    std::vector<size_t> improvable;
    for (size_t place = 0; place < count; ++place)
      if (!neighbours(*all[place].value, all[place].type, period).empty())
        improvable.push_back(place);
    for (const size_t place : improvable) {
      if (exhausted())
        break;
      renameLeaves(Value(*slots(best)[place].value));
      while (!exhausted() && improveSlot(place)) {
      }
    }
    rerecord();
  }

  /// Everywhere at once, since two places may have to stay equal.
  void renameLeaves(const Value &value) {
    mapLeaves(value, [&](const Value &leaf) {
      for (const Value &plainer : plainerLeaves(leaf, period))
        if (attempt([&](Script &script) {
              for (const Slot &slot : slots(script))
                *slot.value = mapLeaves(
                    *slot.value, [&](const Value &old) { return old == leaf ? plainer : old; });
            }))
          break;
      return leaf;
    });
  }

  bool improveSlot(size_t place) {
    const Slot slot = slots(best)[place];
    auto sides = [](const Value &value) {
      return mapLeaves(value, [](const Value &) { return Value(); });
    };
    const Value oldSides = sides(*slot.value);
    return llvm::any_of(neighbours(*slot.value, slot.type, period), [&](const Value &neighbour) {
      // Neither side of a sum is plainer, so changing sides must pay.
      return attempt([&](Script &script) { *slots(script)[place].value = neighbour; },
                     sides(neighbour) != oldSides ? Accept::Better : Accept::NoWorse);
    });
  }

  const Context &context;
  const Equation &equation;
  const Natural period;
  Script best;
  std::optional<Script> lastRejected;
  Cost cost;
  uint64_t work = 0;
  unsigned replays = 0;
  /// In the latest replay on which the sides differ.
  size_t lastSharedQuestion = 0;
};

} // namespace

std::optional<Script> shrink(const Context &context, const Equation &equation, Script script) {
  return Shrinker(context, equation, std::move(script)).run();
}

} // namespace excc
