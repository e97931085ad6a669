#include "passes/prove/counterexample/Trace.h"

#include "llvm/ADT/DenseSet.h"

#include <cassert>
#include <set>
#include <unordered_map>

namespace excc {
namespace {

bool startsRound(const Event &event) { return event.kind == Event::Kind::Round; }

/// For the start of each round, that of the next round of its loop, or else zero.
std::vector<size_t> nextRounds(llvm::ArrayRef<Event> events) {
  std::vector<size_t> next(events.size());
  llvm::DenseMap<uint64_t, size_t> latest;
  for (size_t index = 0; index < events.size(); ++index) {
    if (!startsRound(events[index]))
      continue;
    size_t &previous = latest[events[index].entry];
    if (events[index].round != 0)
      next[previous] = index;
    previous = index;
  }
  return next;
}

/// What happens in a round, but for the values, the order and how often.
using RoundShape = std::set<std::tuple<uint32_t, Event::Kind, uint32_t, uint32_t>>;

RoundShape shapeOf(llvm::ArrayRef<Event> round) {
  RoundShape shape;
  for (const Event &event : round)
    if (!startsRound(event))
      shape.emplace(event.line, event.kind,
                    event.operation  ? event.operation->id
                    : event.location ? event.location->id
                                     : 0,
                    event.outcome.exception ? event.outcome.exception->id : 0);
  return shape;
}

std::string describeRounds(const Event &first, uint64_t count) {
  return "... rounds " + std::to_string(first.round + 1) + " to " +
         std::to_string(first.round + count) + " of the loop" +
         (first.line == 0 ? "" : " at line " + std::to_string(first.line)) + " go the same way ...";
}

/// The last whole round of a loop is always shown, since it leads up to what follows.
std::vector<TraceLine> foldRounds(llvm::ArrayRef<Event> events, llvm::ArrayRef<size_t> kept) {
  const std::vector<size_t> next = nextRounds(events);
  llvm::DenseMap<Term, std::set<RoundShape>> shown;
  auto shapeAt = [&](size_t start) { return shapeOf(events.slice(start, next[start] - start)); };
  auto isRepeat = [&](size_t start) {
    return next[start] != 0 && next[next[start]] != 0 &&
           llvm::none_of(kept, [&](size_t one) { return start <= one && one < next[start]; }) &&
           shown[events[start].loop].contains(shapeAt(start));
  };
  std::vector<TraceLine> lines;
  for (size_t index = 0; index < events.size(); ++index) {
    if (!startsRound(events[index])) {
      lines.push_back({index});
      continue;
    }
    size_t after = index;
    uint64_t count = 0;
    for (; isRepeat(after); after = next[after])
      ++count;
    if (count > 1) {
      if (!llvm::all_of(events.slice(index, after - index), startsRound))
        lines.push_back({index, describeRounds(events[index], count)});
      index = after;
    }
    if (next[index] != 0)
      shown[events[index].loop].insert(shapeAt(index));
  }
  return lines;
}

} // namespace

void RunTrace::closeCycle(size_t calls) {
  assert(!events.empty() && events.back().kind == Event::Kind::Repeat);
  Event repeat = events.back();
  // The evaluator notices a cycle only some rounds after it has closed.
  std::unordered_map<Value, size_t, ValueHash> starts;
  size_t begin = 0;
  size_t end = 0;
  for (;; ++end) {
    if (!events[end].loop || events[end].entry != repeat.entry)
      continue;
    const auto [earlier, isNew] =
        starts.try_emplace(Value::pair(events[end].argument, events[end].stateBefore), end);
    begin = earlier->second;
    if (!isNew)
      break;
  }
  events.resize(end);
  const std::vector<Event> cycle(events.begin() + static_cast<ptrdiff_t>(begin), events.end());
  auto isOwnRound = [&](const Event &event) { return event.loop && event.entry == repeat.entry; };
  const size_t callsInCycle = llvm::count_if(cycle, writesWorld);
  repeat.round = cycle.front().round;
  uint64_t round = repeat.round + llvm::count_if(cycle, isOwnRound);
  for (size_t made = llvm::count_if(events, writesWorld); callsInCycle != 0 && made < calls;
       made += callsInCycle)
    for (const Event &event : cycle)
      events.emplace_back(event).round = isOwnRound(event) ? round++ : event.round;
  events.push_back(std::move(repeat));
}

std::vector<TraceLine> RunTrace::abridged(size_t end, llvm::ArrayRef<size_t> kept) const {
  constexpr size_t shownFirst = 4;
  constexpr size_t shownLast = 12;
  std::vector<TraceLine> all = foldRounds({events.data(), end}, kept);
  if (all.size() <= 2 * (shownFirst + shownLast))
    return all;
  auto isShown = [&](size_t place) {
    return place < shownFirst || place + shownLast >= all.size() ||
           llvm::is_contained(kept, all[place].event);
  };
  std::vector<TraceLine> lines;
  for (size_t place = 0; place < all.size(); ++place) {
    size_t next = place;
    while (!isShown(next))
      ++next;
    if (next > place + 1) {
      const auto steps = std::count_if(&events[all[place].event], &events[all[next].event],
                                       std::not_fn(startsRound));
      lines.push_back({all[place].event, "... " + std::to_string(steps) + " more steps ..."});
      place = next;
    }
    lines.push_back(all[place]);
  }
  return lines;
}

} // namespace excc
