// Runs both sides of a check, and traces them up to the first difference.
#include "passes/prove/counterexample/Counterexample.h"

#include "passes/prove/counterexample/Script.h"
#include "passes/prove/counterexample/Trace.h"
#include "runtime/PackedValues.h"
#include "runtime/ValueText.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/StringSet.h"

#include <map>

namespace excc {
namespace {

std::string callText(const Event &call) {
  return printCall(call.operation->name, call.argument, call.operation->source);
}

std::string ordinal(size_t number) {
  constexpr std::array words{"first", "second", "third", "fourth", "fifth"};
  constexpr std::array endings{"th", "st", "nd", "rd"};
  if (number <= words.size())
    return words.at(number - 1);
  const size_t last = number % 10;
  return std::to_string(number) + endings.at(number % 100 / 10 == 1 || last > 3 ? 0 : last);
}

bool namesFunction(Term term) {
  llvm::SmallVector<Term, 8> factors;
  appendFactors(term, factors);
  return llvm::any_of(factors, [](Term factor) {
    return factor->is(Kind::Reference) && factor->definition()->located;
  });
}

class Tracer {
public:
  Tracer(const Context &context, const Printer &printer, const Statement &check,
         const RunOptions &options)
      : context(context), signature(context.signature()), printer(printer),
        check(check), terms{check.equation.lhs, check.equation.rhs}, options(options) {}

  std::optional<Counterexample> replay(Interpretation &interpretation, const Configuration &input) {
    // The verdict rests on the terms themselves, not on their located copies.
    runs = runBothSides(signature, check.equation, interpretation, input, options);
    if (!runs.differ)
      return std::nullopt;
    for (size_t side : {0, 1})
      observeRun(side, interpretation, input);
    showsWorld = !options.callsAreObservable && comparesEndStates() &&
                 runs.ends[0]->outcome == runs.ends[1]->outcome && endDifferences(0).empty();
    findPartingCalls();
    for (size_t side : {0, 1}) {
      const std::optional<Configuration> &end = runs.ends[side];
      result.sides[side] = {nameOf(side), stepsOf(side),
                            end ? printOutcome(end->outcome, terms[side]->target) : "goes on",
                            endDifferences(side)};
      if (end)
        mention(end->outcome);
    }
    result.difference = describeDifference();
    result.clash = describeClash();
    result.isAboutFunctions = llvm::any_of(terms, namesFunction);
    mention(input.outcome);
    describeInput(interpretation, input);
    describeState(input.state);
    return result;
  }

private:
  bool ends(size_t side) const { return runs.ends[side] && !runs.ends[side]->outcome.neverEnds; }
  bool comparesEndStates() const {
    return coversFinalState(check.equation.relation) && ends(0) && ends(1);
  }
  bool isShown(const Location *name) const { return showsWorld || name != signature.world(); }
  Counterexample::Bindings::value_type binding(const Location *name, const Value &content) const {
    return {name == signature.world() ? "the world" : name->name, printValue(content, name->type)};
  }
  void mention(const Outcome &outcome) {
    result.explainsForeign = result.explainsForeign || outcome.exception == signature.foreign();
  }

  void observeRun(size_t side, Interpretation &interpretation, const Configuration &input) {
    struct SeenEnough {};
    size_t calls = 0;
    Evaluator evaluator(signature, interpretation);
    evaluator.stepLimit = UINT64_MAX;
    evaluator.observer = [&](const Event &event) {
      if (event.location)
        touched.insert(event.location);
      if (event.operation && called.insert(event.operation).second)
        touched.insert(event.operation->reads.begin(), event.operation->reads.end());
      if (event.kind != Event::Kind::Lookup)
        traces[side].events.push_back(event);
      // A side that was cut off can differ only by a call that it made before.
      if (!runs.ends[side] && writesWorld(event) && ++calls > runs.sharedCalls.value())
        throw SeenEnough();
    };
    try {
      if (evaluator.evaluate(terms[side], input).outcome.neverEnds)
        traces[side].closeCycle(runs.sharedCalls ? *runs.sharedCalls + 1 : 0);
    } catch (const SeenEnough &) {
      return;
    }
  }

  Counterexample::Bindings endDifferences(size_t side) {
    return comparesEndStates() ? differences(runs.ends[side]->state, runs.ends[1 - side]->state)
                               : Counterexample::Bindings();
  }

  /// The locations of `state` that `other` has otherwise. They become part of the counterexample.
  Counterexample::Bindings differences(const Value &state, const Value &other) {
    Counterexample::Bindings found;
    forEachDifference(signature.locations, state, other,
                      [&](const Location *name, const Value &content) {
                        if (!isShown(name))
                          return;
                        touched.insert(name);
                        found.push_back(binding(name, content));
                      });
    return found;
  }

  std::string nameOf(size_t side) const {
    constexpr uint32_t fewFactors = 12;
    if (terms[side]->size > fewFactors || terms[0] == terms[1])
      return side == 0 ? "the left side" : "the right side";
    return printer.plain(terms[side]);
  }

  void describeInput(Interpretation &interpretation, const Configuration &input) {
    Type type = terms[0]->source;
    result.input = printOutcome(input.outcome, type);
    const auto *function = llvm::find_if(terms, [](Term term) {
      return term->is(Kind::Reference) && !term->definition()->parameters.empty();
    });
    if (function != terms.end() && !input.outcome.exception) {
      const std::vector<std::string> &names = (*function)->definition()->parameters;
      Value rest = input.outcome.value;
      for (const std::string &name : llvm::ArrayRef(names).drop_back()) {
        result.arguments.emplace_back(name, printValue(rest.first(), type->left));
        rest = rest.second();
        type = type->right;
      }
      result.arguments.emplace_back(names.back(), printValue(rest, type));
    }
    for (const auto &[chosen, value] :
         record(context, check.equation, interpretation, input, options.stepLimit).choices)
      result.choices.emplace_back("some : " + printType(chosen), printValue(value, chosen));
  }

  /// A call that may read everything shows only the locations that were given a telling value.
  void describeState(const Value &start) {
    constexpr size_t fewLocations = 8;
    const bool allAreRead = touched.erase(signature.wholeState);
    std::map<uint32_t, Value> shown;
    if (touched.size() <= fewLocations)
      for (const Location *name : touched)
        shown[name->index] = readLocation(signature, start, name);
    forEachDifference(signature.locations, start, defaultValue(signature.wholeState->type),
                      [&](const Location *name, const Value &content) {
                        if (allAreRead || touched.contains(name))
                          shown[name->index] = content;
                      });
    for (const auto &[index, content] : shown)
      if (isShown(signature.locations[index]))
        result.state.push_back(binding(signature.locations[index], content));
  }

  /// Finds the first call that the outside world saw differently, or else one that may have made a
  /// location or a result differ. If the axioms relate calls, that one may be harmless, so none is
  /// singled out.
  void findPartingCalls() {
    if (!options.callsAreObservable)
      return;
    auto endsDifferent = [&](const Location *name) {
      return comparesEndStates() && readLocation(signature, runs.ends[0]->state, name) !=
                                        readLocation(signature, runs.ends[1]->state, name);
    };
    worldsPart = runs.sharedCalls || endsDifferent(signature.world());
    if (worldsPart) {
      parting = firstDifferentWriters(signature.world());
      return;
    }
    std::map<std::pair<bool, uint32_t>, const Location *> written;
    for (const Operation *operation : called)
      for (const Location *name : operation->writes) {
        name = name->isWhole() ? signature.world() : name;
        written[{!endsDifferent(name), name->index}] = name;
      }
    for (const auto &[order, name] : written) {
      parting = firstDifferentWriters(name);
      const Event *left = partingCall(0);
      const Event *right = partingCall(1);
      if (left && right && left->operation == right->operation
              ? left->argument != right->argument
              : (left || right) && endsDifferent(name))
        return;
    }
    parting = {noEvent, noEvent};
  }

  /// Among the calls of operations that are declared to write `name`.
  std::array<size_t, 2> firstDifferentWriters(const Location *name) const {
    auto isWriter = [&](const Event &event) {
      return name == signature.world()
                 ? writesWorld(event)
                 : event.operation && llvm::is_contained(event.operation->writes, name);
    };
    for (std::array<size_t, 2> places{};; ++places[0], ++places[1]) {
      for (size_t side : {0, 1})
        while (eventAt(side, places[side]) && !isWriter(*eventAt(side, places[side])))
          ++places[side];
      const Event *left = eventAt(0, places[0]);
      const Event *right = eventAt(1, places[1]);
      if (!left || !right || left->operation != right->operation ||
          left->argument != right->argument ||
          (worldsPart && left->stateBefore != right->stateBefore))
        return places;
    }
  }

  const Event *eventAt(size_t side, size_t place) const {
    return place < traces[side].events.size() ? &traces[side].events[place] : nullptr;
  }
  const Event *partingCall(size_t side) const { return eventAt(side, parting[side]); }

  std::string eventText(const Event &event) {
    mention(event.outcome);
    if (event.kind == Event::Kind::Repeat)
      return "the loop is back in the state in which round " + std::to_string(event.round + 1) +
             " began, and so repeats for ever";
    if (event.kind == Event::Kind::Catch)
      return "catch " + printException(event.outcome);
    if (event.kind == Event::Kind::Finally)
      return "finally, with " + printException(event.outcome) + " pending";
    if (event.kind == Event::Kind::Throw)
      return "throw " + printException(event.outcome);
    if (event.kind == Event::Kind::Update)
      return event.location->name + " = " + printValue(event.argument, event.location->type);
    std::string text = callText(event);
    Type type = event.operation->target;
    if (event.outcome.exception)
      text += " throws " + printException(event.outcome);
    else if (event.operation->isPure())
      text += " is " + printValue(event.outcome.value, type);
    else
      text += type->is(TypeKind::Unit) ? " returns"
                                       : " returns " + printValue(event.outcome.value, type);
    const char *joiner = ", having set ";
    if (!event.operation->writes.empty())
      for (const auto &[name, content] : differences(event.stateAfter, event.stateBefore))
        text.append(std::exchange(joiner, ", ")).append(name).append(" = ").append(content);
    return text;
  }

  /// The last write to the location that the summary names.
  size_t tellingWrite(size_t side) {
    const auto different = endDifferences(side);
    if (worldsPart || different.empty())
      return noEvent;
    for (size_t index = traces[side].events.size(); index-- > 0;)
      if (const Event &event = traces[side].events[index];
          event.kind == Event::Kind::Update && event.location->name == different.front().first)
        return index;
    return noEvent;
  }

  std::vector<Counterexample::Step> stepsOf(size_t side) {
    const std::vector<Event> &events = traces[side].events;
    const size_t end = worldsPart && partingCall(side) ? parting[side] + 1 : events.size();
    std::vector<Counterexample::Step> steps;
    llvm::StringSet<> pureCalls;
    for (const auto &[index, note] :
         traces[side].abridged(end, {parting[side], tellingWrite(side)})) {
      if (!note.empty()) {
        steps.push_back({0, note});
        continue;
      }
      const Event &event = events[index];
      std::string text = eventText(event);
      const bool isPureCall = event.kind == Event::Kind::Call && event.operation->isPure();
      if (!isPureCall || pureCalls.insert(text).second)
        steps.push_back(
            {event.line != 0 ? event.line : check.line, std::move(text), index == parting[side]});
    }
    if (std::any_of(events.begin() + static_cast<ptrdiff_t>(end), events.end(),
                    [](const Event &event) { return event.kind != Event::Kind::Round; }))
      steps.push_back({0, "..."});
    return steps;
  }

  std::string describeExtraCall(size_t side) const {
    const Event &call = *partingCall(side);
    const size_t earlier = std::count_if(eventAt(side, 0), &call, [&](const Event &event) {
      return event.operation == call.operation && event.argument == call.argument;
    });
    return "only " + result.sides[side].name + " makes the " +
           (earlier == 0 ? "" : ordinal(earlier + 1) + " ") + "call " + callText(call);
  }

  std::string describeCalls() {
    const Event *left = partingCall(0);
    const Event *right = partingCall(1);
    if (!left || !right)
      return describeExtraCall(left ? 0 : 1);
    if (callText(*left) != callText(*right))
      return result.sides[0].name + " calls " + callText(*left) + " where " + result.sides[1].name +
             " calls " + callText(*right);
    const auto one = differences(left->stateBefore, right->stateBefore).front();
    const auto other = differences(right->stateBefore, left->stateBefore).front();
    return "both call " + callText(*left) + ", but it sees " + one.first + " = " + one.second +
           " on the left and " + other.first + " = " + other.second + " on the right";
  }

  std::string describeClash() const {
    if (!ends(0) || !ends(1))
      return "";
    const Exception *left = runs.ends[0]->outcome.exception;
    const Exception *right = runs.ends[1]->outcome.exception;
    if (left == right)
      return "";
    return left && right ? "the sides throw different exceptions"
                         : "one side throws where the other returns";
  }

  std::string describeEnds() const {
    const auto &[left, right] = result.sides;
    if (ends(0) != ends(1))
      return (ends(0) ? left : right).name + " ends, and " + (ends(0) ? right : left).name +
             " never does";
    if (runs.ends[0]->outcome != runs.ends[1]->outcome)
      return "the results differ: " + left.outcome + " against " + right.outcome;
    return left.state.front().first + " ends as " + left.state.front().second +
           " on the left and as " + right.state.front().second + " on the right";
  }

  std::string describeDifference() {
    if (worldsPart)
      return describeCalls();
    return (partingCall(0) || partingCall(1) ? describeCalls() + ", and " : "") + describeEnds();
  }

  static constexpr size_t noEvent = SIZE_MAX;

  const Context &context;
  const Signature &signature;
  const Printer &printer;
  const Statement &check;
  std::array<Term, 2> terms;
  RunOptions options;
  /// Whether the outside world is shown like a location, because nothing else tells the sides
  /// apart.
  bool showsWorld = false;
  llvm::DenseSet<const Location *> touched;
  llvm::DenseSet<const Operation *> called;
  Runs runs;
  std::array<RunTrace, 2> traces;
  /// Whether the parting calls write the outside world. Then nothing after them matters.
  bool worldsPart = false;
  /// The place of each side's first call that differs, or one past its events.
  std::array<size_t, 2> parting{noEvent, noEvent};
  Counterexample result;
};

} // namespace

std::optional<Counterexample> replay(const Context &context, const Printer &printer,
                                     const Statement &check, Interpretation &interpretation,
                                     const Configuration &input, llvm::ArrayRef<Statement> axioms,
                                     uint64_t stepLimit) {
  return Tracer(context, printer, check, {stepLimit, callsAreObservable(axioms)})
      .replay(interpretation, input);
}

} // namespace excc
