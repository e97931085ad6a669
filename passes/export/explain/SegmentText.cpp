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

class SegmentTeller {
public:
  SegmentTeller(Product &product, const Marks &marks, Notation &notation, const SlotNames &names,
                const llvm::DenseMap<const CutPoint *, size_t> &numbers, const CutPoint &point,
                std::vector<ProofLine> &lines)
      : product(product), marks(marks), names(names), numbers(numbers), point(point), lines(lines),
        segment(product.logic, product, point, /*proving=*/false),
        values(segment.entailment.values), origins(product.logic.context.signature()),
        pointful(origins, notation, [this](std::string prose) { say(std::move(prose)); }),
        edges(point.edges) {}

  void run() {
    const std::string invariant = tellInvariant();
    depth = 0;
    say((point.index == 0 ? "At the start"
                          : "At point " + std::to_string(numbers.lookup(&point)) + place()) +
        ", " + invariant + ":");
    depth = 1;
    segment.run();
    tellPaths(segment.paths, point.invariant.guards.size());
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
  std::string tellInvariant() {
    const llvm::ArrayRef<NamedSlot> slots = names.of(point);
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
        same.push_back(inQuotes(slot.name));
      else if (!slot.isFree && !slot.isSameAsLeft && slot.isNamed)
        facts.push_back(inQuotes(slot.name + " == " + pointful.value(slot.value)));
    }
    if (point.state(0).store == point.state(1).store)
      same.emplace_back("state");
    else if (llvm::any_of(slots, [](const NamedSlot &slot) {
               return slot.isSameAsLeft && !slot.locations.empty();
             }))
      same.emplace_back("state in all else");
    for (Term guard : point.invariant.guards)
      facts.push_back(inQuotes(conditionOf(guard)));
    const std::string shared = same.empty() ? "" : "both sides have the same " + listOf(same);
    if (facts.empty())
      return shared.empty() ? "nothing relates the sides" : shared;
    return shared + (shared.empty() ? "" : ", with ") + listOf(facts);
  }

  std::string conditionOf(Term guard) {
    return pointful.condition(guard->left(), guard->right() == values.constant(true));
  }

  /// `paths` agree in their first `known` guards.
  void tellPaths(llvm::ArrayRef<Path> paths, size_t known) {
    for (;; ++known) {
      tellCalls(paths.front(), known);
      if (paths.size() == 1)
        return say("Then " + endOf(paths.front()) + ".");
      Term guard = paths.front().guards[known];
      llvm::ArrayRef<Path> first =
          paths.take_while([&](const Path &path) { return path.guards[known] == guard; });
      llvm::ArrayRef<Path> second = paths.drop_front(first.size());
      // The shorter case comes first, and the longer one goes on unindented, as after a guard.
      if (second.size() < first.size() ||
          (second.size() == first.size() &&
           second.front().calls.size() < first.front().calls.size()))
        std::swap(first, second);
      tellCase(first, known + 1);
      paths = second;
      if (paths.size() == 1 || first.size() > 1)
        return tellCase(paths, known + 1);
    }
  }

  void tellCase(llvm::ArrayRef<Path> paths, size_t known) {
    const Path &path = paths.front();
    const std::string heading = "If " + inQuotes(conditionOf(path.guards[known - 1]));
    if (paths.size() == 1 && (path.calls.empty() || path.calls.back().guardCount < known))
      return say(heading + ", " + endOf(path) + ".");
    say(heading + ":");
    ++depth;
    tellPaths(paths, known);
    --depth;
  }

  void tellCalls(const Path &path, size_t known) {
    for (const Path::Call &call : path.calls)
      if (call.guardCount == known)
        say("Both call " + inQuotes(pointful.call(call.answer)) + linesOf(call.marks) + ".");
  }

  std::string endOf(const Path &path) {
    const SymbolicState &end = path.sides[0].state;
    std::string text;
    if (path.end == Path::Agrees) {
      text = (path.sides[0].reason == Stop::Threw ? "both throw " : "both return ") +
             inQuotes(pointful.value(end.value));
      const std::string assigned = pointful.assignments(end.store);
      return assigned.empty() || !coversFinalState(product.goal.relation)
                 ? text
                 : text + " and leave " + inQuotes(assigned);
    }
    const auto before =
        llvm::ArrayRef<Path>(segment.paths).take_front(&path - segment.paths.data());
    const CutPoint &next = *edges[llvm::count_if(before, [](const Path &earlier) {
                              return earlier.end == Path::Arrives;
                            })].target;
    std::vector<std::string> changes;
    for (const NamedSlot &slot : names.of(next)) {
      if (slot.isSameAsLeft || (!slot.isFree && !slot.isNamed))
        continue;
      Term now = values.apply(slot.variable, path.tuple).value;
      const Origin origin = origins.of(origins.plain(now));
      if (origin.what == Origin::State && origin.names == slot.locations)
        continue;
      if (const std::string shown = pointful.value(now); slot.isFree && shown != slot.name)
        changes.push_back(inQuotes(slot.name + " = " + shown));
    }
    text = "they reach point " + std::to_string(numbers.lookup(&next));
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

std::vector<ProofLine> tellSegments(Product &product, const Marks &marks, Notation &notation,
                                    const Equation &check) {
  std::vector<const CutPoint *> order = product.inPostorder();
  std::reverse(order.begin(), order.end());
  llvm::DenseMap<const CutPoint *, size_t> numbers;
  for (const CutPoint *point : order)
    numbers.try_emplace(point, numbers.size());
  const SlotNames names(product, order, marks, check);
  std::vector<ProofLine> lines;
  for (const CutPoint *point : order)
    SegmentTeller(product, marks, notation, names, numbers, *point, lines).run();
  return lines;
}

} // namespace excc
