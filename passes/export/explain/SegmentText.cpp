#include "passes/export/explain/SegmentText.h"

#include "passes/export/explain/Pointful.h"
#include "passes/export/explain/SlotNames.h"
#include "passes/prove/align/Segment.h"

#include "llvm/ADT/StringExtras.h"

namespace excc {
namespace {

std::string inQuotes(const std::string &formula) { return "`" + formula + "`"; }

/// `a, b and c`
std::string listOf(llvm::ArrayRef<std::string> items) {
  if (items.size() < 2)
    return items.empty() ? "" : items.front();
  return llvm::join(items.drop_back(), ", ") + " and " + items.back();
}

/// Several slots may hold one variable.
void addOnce(std::vector<std::string> &items, std::string item) {
  if (!llvm::is_contained(items, item))
    items.push_back(std::move(item));
}

class SegmentDescriber {
public:
  SegmentDescriber(Product &product, const Marks &marks, Notation &notation, const SlotNames &names,
                   const llvm::DenseMap<const CutPoint *, size_t> &numbers, const CutPoint &point,
                   std::vector<ProofLine> &lines)
      : product(product), marks(marks), names(names), numbers(numbers), point(point), lines(lines),
        segment(product.logic, product, point, /*proving=*/false),
        values(segment.entailment.values), origins(product.logic.context.signature()),
        pointful(values, origins, notation, [this](std::string prose) { say(std::move(prose)); }),
        edges(point.edges) {}

  void run() {
    const std::string invariant = describeInvariant();
    depth = 0;
    say((point.index == 0 ? "At the start"
                          : "At point " + std::to_string(numbers.lookup(&point)) + place()) +
        ", " + invariant + ":");
    depth = 1;
    segment.run();
    describePaths(segment.paths, point.invariant.guards.size());
  }

private:
  void say(std::string prose) {
    lines.push_back({ProofLine::Kind::Prose, depth, "", std::move(prose)});
  }

  std::string linesOf(const std::array<uint32_t, 2> &at) const {
    const uint32_t left = marks[at[0]].line;
    const uint32_t right = marks[at[1]].line;
    if (left == 0 || right == 0 || left == right)
      return left + right == 0 ? "" : " (line " + std::to_string(std::max(left, right)) + ")";
    return " (lines " + std::to_string(left) + " and " + std::to_string(right) + ")";
  }

  std::string place() const {
    const char *loops = !point.beginsRound() ? ""
                        : !point.unrolls(1)  ? ", where the left side begins a round"
                        : !point.unrolls(0)  ? ", where the right side begins a round"
                                             : ", where both sides begin a round";
    return linesOf(point.marks) + loops;
  }

  /// Names the variables, and says what is known of them.
  std::string describeInvariant() {
    const llvm::ArrayRef<NamedSlot> slots = names.of(point);
    nameState(point.state(0).store, origins.locations());
    for (const NamedSlot &slot : slots) {
      if (slot.isFree && !slot.locations.empty())
        origins.setState(slot.value, slot.locations);
      if (slot.isFree && (slot.locations.empty() || slot.side == 1))
        pointful.variables[slot.value] = slot.name;
    }
    std::vector<std::string> same;
    std::vector<std::string> facts;
    for (const NamedSlot &slot : slots) {
      if (slot.isSameAsLeft && slot.locations.empty())
        addOnce(same, inQuotes(slot.name));
      else if (!slot.isFree && !slot.isSameAsLeft && slot.isNamed)
        addOnce(facts, inQuotes(slot.name + " == " + pointful.value(slot.value)));
    }
    if (point.state(0).store == point.state(1).store)
      same.emplace_back("state");
    else if (llvm::any_of(slots, [](const NamedSlot &slot) {
               return slot.isSameAsLeft && !slot.locations.empty();
             }))
      same.emplace_back("state in all else");
    for (Term guard : essentialGuards())
      facts.push_back(inQuotes(conditionOf(guard)));
    const std::string shared = same.empty() ? "" : "both sides have the same " + listOf(same);
    if (facts.empty())
      return shared.empty() ? "nothing relates the sides" : shared;
    return shared + (shared.empty() ? "" : ", with ") + listOf(facts);
  }

  void nameState(Term store, PackedNames locations) {
    if (Term whole = origins.plain(store); originOf(whole)->is(Kind::Id))
      origins.setState(whole, locations);
    else if (store->is(Kind::Pair) && locations.size() > 1)
      for (bool onLeft : {true, false})
        nameState(values.component(store, onLeft), halfOf(locations, onLeft));
  }

  /// Without those that follow from the rest.
  std::vector<Term> essentialGuards() {
    std::vector<Term> guards = point.invariant.guards;
    for (size_t place = guards.size(); place-- > 0;) {
      Term guard = guards[place];
      guards.erase(guards.begin() + place);
      if (!segment.entailment.meets(guards, guard))
        guards.insert(guards.begin() + place, guard);
    }
    return guards;
  }

  std::string conditionOf(Term guard) {
    return pointful.condition(guard->left(), guard->right() == values.constant(true));
  }

  /// `paths` agree in their first `known` guards.
  void describePaths(llvm::ArrayRef<Path> paths, size_t known) {
    for (bool isRest = false;; ++known, isRest = true) {
      const bool madeCalls =
          describeCalls(paths.front(), known, isRest ? "Otherwise both" : "Both");
      if (const std::string end = commonEnd(paths, known); !end.empty())
        return say((madeCalls ? "Then " : isRest ? "Otherwise " : "From there ") + end + ".");
      Term guard = paths.front().guards[known];
      llvm::ArrayRef<Path> first =
          paths.take_while([&](const Path &path) { return path.guards[known] == guard; });
      paths = paths.drop_front(first.size());
      // A case that is over at once comes first, and the other goes on unindented.
      if (commonEnd(first, known + 1).empty() || callsAt(first.front(), known + 1))
        std::swap(first, paths);
      if (!describeCase(first, known + 1)) {
        describeCase(paths, known + 1);
        return;
      }
    }
  }

  /// Whether one line does.
  bool describeCase(llvm::ArrayRef<Path> paths, size_t known) {
    const std::string heading = "If " + inQuotes(conditionOf(paths.front().guards[known - 1]));
    const std::string end = callsAt(paths.front(), known) ? "" : commonEnd(paths, known);
    say(heading + (end.empty() ? ":" : ", " + end + "."));
    if (!end.empty())
      return true;
    ++depth;
    describePaths(paths, known);
    --depth;
    return false;
  }

  static bool callsAt(const Path &path, size_t known) {
    return llvm::any_of(path.calls,
                        [&](const Path::Call &call) { return call.guardCount == known; });
  }

  /// How the paths end, if that is the same for all and no further test leads to a call.
  std::string commonEnd(llvm::ArrayRef<Path> paths, size_t known) {
    auto goesOn = [&](const Path &path) {
      return (!path.calls.empty() && path.calls.back().guardCount > known) ||
             path.end != paths.front().end || path.sides[0].reason != paths.front().sides[0].reason;
    };
    if (llvm::any_of(paths, goesOn))
      return "";
    const std::string end = endOf(paths.front());
    return llvm::all_of(paths, [&](const Path &path) { return endOf(path) == end; }) ? end : "";
  }

  /// What a side hands to a call, or ends with.
  struct Observation {
    std::string value;
    std::string assignments;
  };

  std::string assignmentsIn(Term store) { return pointful.changesIn(store, origins.locations()); }

  /// Where the right side comes to the same by another formula, that is the reason worth showing.
  static std::string otherWay(const Observation &left, const Observation &right) {
    std::vector<std::string> parts;
    if (right.value != left.value)
      parts.push_back(inQuotes(right.value));
    if (right.assignments != left.assignments)
      parts.push_back(right.assignments.empty() ? "no net change" : inQuotes(right.assignments));
    return parts.empty() ? "" : ", where the right side has " + listOf(parts);
  }

  bool describeCalls(const Path &path, size_t known, const char *subject) {
    for (const Path::Call &call : path.calls) {
      if (call.guardCount != known)
        continue;
      auto observe = [&](Term answer) {
        return Observation{answer->outer()->operation()->name + pointful.arguments(answer),
                           assignmentsIn(answer->inner()->right())};
      };
      const Observation left = observe(call.answers[0]);
      const std::string shown = inQuotes(pointful.call(call.answers[0])) + linesOf(call.marks);
      say(std::exchange(subject, "Both") + (" call " + shown) +
          (left.assignments.empty() ? "" : " after " + inQuotes(left.assignments)) +
          otherWay(left, observe(call.answers[1])) + ".");
    }
    return callsAt(path, known);
  }

  std::string endOf(const Path &path) {
    if (path.end == Path::Agrees) {
      auto observe = [&](const Stop &stop) {
        const bool showsState = coversFinalState(product.goal.relation);
        return Observation{pointful.value(stop.state.value),
                           showsState ? assignmentsIn(stop.state.store) : ""};
      };
      const Observation left = observe(path.sides[0]);
      return (path.sides[0].reason == Stop::Threw ? "both throw " : "both return ") +
             inQuotes(left.value) +
             (left.assignments.empty() ? "" : " and leave " + inQuotes(left.assignments)) +
             otherWay(left, observe(path.sides[1]));
    }
    const auto before =
        llvm::ArrayRef<Path>(segment.paths).take_front(&path - segment.paths.data());
    const CutPoint &next = *edges[llvm::count_if(before, [](const Path &earlier) {
                              return earlier.end == Path::Arrives;
                            })].target;
    std::vector<std::string> changes;
    for (const NamedSlot &slot : names.of(next)) {
      // Of `i` and `i'`, either would seem unchanged if only the other were listed.
      auto isTwin = [&](const NamedSlot &other) {
        return other.name == slot.name + "'" || other.name + "'" == slot.name;
      };
      if (slot.isSameAsLeft ||
          !(slot.isFree || (slot.locations.empty() && llvm::any_of(names.of(next), isTwin))))
        continue;
      Term now = values.apply(slot.variable, path.tuple).value;
      const Origin origin = origins.of(origins.plain(now));
      if (origin.what == Origin::State && origin.names == slot.locations)
        continue;
      if (slot.locations.size() > 1 && now->is(Kind::Pair) && slot.name.back() != '\'') {
        if (const std::string assigned = pointful.changesIn(now, slot.locations); !assigned.empty())
          changes.push_back(inQuotes(assigned));
      } else if (const std::string shown = pointful.value(now); shown != slot.name) {
        addOnce(changes, inQuotes(slot.name + " = " + shown));
      }
    }
    const std::string text = "they reach point " + std::to_string(numbers.lookup(&next));
    return changes.empty() ? text : text + " with " + listOf(changes);
  }

  Product &product;
  const Marks &marks;
  const SlotNames &names;
  const llvm::DenseMap<const CutPoint *, size_t> &numbers;
  const CutPoint &point;
  std::vector<ProofLine> &lines;
  Segment segment;
  Values &values;
  Origins origins;
  Pointful pointful;
  llvm::ArrayRef<CutPoint::Edge> edges;
  unsigned depth = 0;
};

} // namespace

std::vector<ProofLine> describeSegments(Product &product, const Marks &marks, Notation &notation,
                                        const Equation &check) {
  std::vector<const CutPoint *> order = product.inPostorder();
  std::reverse(order.begin(), order.end());
  llvm::DenseMap<const CutPoint *, size_t> numbers;
  for (const CutPoint *point : order)
    numbers.try_emplace(point, numbers.size());
  const SlotNames names(product, order, marks, check);
  std::vector<ProofLine> lines;
  for (const CutPoint *point : order)
    SegmentDescriber(product, marks, notation, names, numbers, *point, lines).run();
  return lines;
}

} // namespace excc
