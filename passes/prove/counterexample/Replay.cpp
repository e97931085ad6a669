// Runs both sides of a check, and tells what happened up to the first difference.
#include "passes/prove/counterexample/Counterexample.h"

#include "passes/prove/counterexample/Script.h"
#include "runtime/PackedValues.h"
#include "runtime/ValueText.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/StringSet.h"

namespace excc {
namespace {

bool writesWorld(const Event &event) {
  return event.kind == Event::Kind::Call && event.operation->writesWorld();
}

std::string callText(const Event &call) {
  return printCall(call.operation->name, call.argument, call.operation->source);
}

/// Whether an axiom may say that different calls have the same effect.
bool relatesCalls(const Statement &axiom) {
  return llvm::any_of(std::array{axiom.equation.lhs, axiom.equation.rhs}, [](Term side) {
    return side->has(HasEffectfulOperation) && side->isModifier();
  });
}

bool namesFunction(Term term) {
  llvm::SmallVector<Term, 8> factors;
  appendFactors(term, factors);
  return llvm::any_of(factors, [](Term factor) {
    return factor->is(Kind::Reference) && factor->definition()->located;
  });
}

class Narrator {
public:
  Narrator(const Context &context, const Printer &printer, const Statement &check,
           bool callsAreRelated)
      : context(context), signature(context.signature()), printer(printer),
        check(check), terms{check.equation.lhs, check.equation.rhs},
        callsAreRelated(callsAreRelated) {}

  std::optional<Counterexample> tell(Interpretation &interpretation, const Configuration &input) {
    // The verdict rests on the terms themselves, not on their located copies.
    Evaluator evaluator(signature, interpretation);
    for (size_t side : {0, 1})
      ends[side] = evaluator.evaluate(terms[side], input);
    if (agree(check.equation.relation, input, ends[0], ends[1]))
      return std::nullopt;
    for (size_t side : {0, 1}) {
      evaluator.observer = [&](const Event &event) { observe(side, event); };
      evaluator.evaluate(terms[side], input);
    }
    findPartingCalls();
    showsWorld = callsAreRelated && ends[0].outcome == ends[1].outcome &&
                 differences(ends[0].state, ends[1].state).empty();
    for (size_t side : {0, 1})
      story.sides[side] = {nameOf(side), stepsOf(side),
                           printOutcome(ends[side].outcome, terms[side]->target),
                           comparesState() ? differences(ends[side].state, ends[1 - side].state)
                                           : Counterexample::Bindings()};
    story.difference = describeDifference();
    story.clash = describeClash();
    story.isAboutFunctions = llvm::any_of(terms, namesFunction);
    for (const Outcome &outcome : {input.outcome, ends[0].outcome, ends[1].outcome})
      mention(outcome);
    describeInput(interpretation, input);
    describeState(input.state);
    return story;
  }

private:
  bool comparesState() const { return coversFinalState(check.equation.relation); }
  bool isShown(const Location *name) const { return showsWorld || name != signature.world(); }
  Counterexample::Bindings::value_type binding(const Location *name, const Value &content) const {
    return {name == signature.world() ? "the world" : name->name, printValue(content, name->type)};
  }
  void mention(const Outcome &outcome) {
    story.explainsForeign = story.explainsForeign || outcome.exception == signature.foreign();
  }

  void observe(size_t side, const Event &event) {
    if (event.location)
      touched.insert(event.location);
    if (event.operation && called.insert(event.operation).second)
      touched.insert(event.operation->reads.begin(), event.operation->reads.end());
    if (event.kind != Event::Kind::Lookup)
      events[side].push_back(event);
  }

  /// The locations of `state` that `other` has otherwise. They become part of the story.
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
    story.input = printOutcome(input.outcome, type);
    const auto *function = llvm::find_if(terms, [](Term term) {
      return term->is(Kind::Reference) && !term->definition()->parameters.empty();
    });
    if (function != terms.end() && !input.outcome.exception) {
      const std::vector<std::string> &names = (*function)->definition()->parameters;
      Value rest = input.outcome.value;
      for (const std::string &name : llvm::ArrayRef(names).drop_back()) {
        story.arguments.emplace_back(name, printValue(rest.first(), type->left));
        rest = rest.second();
        type = type->right;
      }
      story.arguments.emplace_back(names.back(), printValue(rest, type));
    }
    for (const auto &[chosen, value] :
         record(context, check.equation, interpretation, input).choices)
      story.choices.emplace_back("some : " + printType(chosen), printValue(value, chosen));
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
        story.state.push_back(binding(signature.locations[index], content));
  }

  /// Where the outside world ends up different, finds the first call that it saw differently. If
  /// the axioms relate calls, that one may be harmless, so none is singled out.
  void findPartingCalls() {
    callsPart = comparesState() && !callsAreRelated &&
                readLocation(signature, ends[0].state, signature.world()) !=
                    readLocation(signature, ends[1].state, signature.world());
    for (size_t side : {0, 1})
      parting[side] = callsPart ? 0 : events[side].size();
    for (; callsPart; ++parting[0], ++parting[1]) {
      for (size_t side : {0, 1})
        while (partingCall(side) && !writesWorld(*partingCall(side)))
          ++parting[side];
      const Event *left = partingCall(0);
      const Event *right = partingCall(1);
      if (!left || !right || left->operation != right->operation ||
          left->argument != right->argument || left->stateBefore != right->stateBefore)
        return;
    }
  }

  const Event *partingCall(size_t side) const {
    return parting[side] < events[side].size() ? &events[side][parting[side]] : nullptr;
  }

  std::string eventText(const Event &event) {
    mention(event.outcome);
    if (event.kind == Event::Kind::Catch)
      return "catch " + printException(event.outcome);
    if (event.kind == Event::Kind::Finally)
      return "finally, with " + printException(event.outcome) + " pending";
    if (event.kind == Event::Kind::Throw)
      return "throw " + printException(event.outcome);
    if (event.kind == Event::Kind::Update)
      return event.location->name + " = " + printValue(event.argument, event.location->type);
    std::string text = callText(event);
    Type result = event.operation->target;
    if (event.outcome.exception)
      text += " throws " + printException(event.outcome);
    else if (event.operation->isPure())
      text += " is " + printValue(event.outcome.value, result);
    else
      text += result->is(TypeKind::Unit) ? " returns"
                                         : " returns " + printValue(event.outcome.value, result);
    const char *joiner = ", having set ";
    if (!event.operation->writes.empty())
      for (const auto &[name, content] : differences(event.stateAfter, event.stateBefore))
        text.append(std::exchange(joiner, ", ")).append(name).append(" = ").append(content);
    return text;
  }

  /// The last write to the location that the story ends on, or `end` if there is none.
  size_t tellingWrite(size_t side, size_t end) {
    const auto different = differences(ends[side].state, ends[1 - side].state);
    if (callsPart || different.empty())
      return end;
    for (size_t index = end; index-- > 0;)
      if (const Event &event = events[side][index];
          event.kind == Event::Kind::Update && event.location->name == different.front().first)
        return index;
    return end;
  }

  std::vector<Counterexample::Step> stepsOf(size_t side) {
    constexpr size_t shownFirst = 4;
    constexpr size_t shownLast = 12;
    const size_t end = std::min(parting[side] + 1, events[side].size());
    const size_t firstOfLast = end > 2 * (shownFirst + shownLast) ? end - shownLast : 0;
    const size_t write = firstOfLast != 0 && comparesState() ? tellingWrite(side, end) : end;
    std::vector<Counterexample::Step> steps;
    llvm::StringSet<> pureCalls;
    for (size_t index = 0; index < end; ++index) {
      const size_t next = index <= write ? std::min(write, firstOfLast) : firstOfLast;
      if (index >= shownFirst && index + 1 < next) {
        steps.push_back({0, "... " + std::to_string(next - index) + " more steps ..."});
        index = next;
      }
      const Event &event = events[side][index];
      std::string text = eventText(event);
      const bool isPureCall = event.kind == Event::Kind::Call && event.operation->isPure();
      if (!isPureCall || pureCalls.insert(text).second)
        steps.push_back(
            {event.line != 0 ? event.line : check.line, std::move(text), index == parting[side]});
    }
    if (end < events[side].size())
      steps.push_back({0, "..."});
    return steps;
  }

  std::string describeCalls() {
    const Event *left = partingCall(0);
    const Event *right = partingCall(1);
    if (!left || !right) {
      const size_t caller = left ? 0 : 1;
      return "only " + story.sides[caller].name + " makes the call " +
             callText(*partingCall(caller));
    }
    if (callText(*left) != callText(*right))
      return story.sides[0].name + " calls " + callText(*left) + " where " + story.sides[1].name +
             " calls " + callText(*right);
    const auto one = differences(left->stateBefore, right->stateBefore).front();
    const auto other = differences(right->stateBefore, left->stateBefore).front();
    return "both call " + callText(*left) + ", but it sees " + one.first + " = " + one.second +
           " on the left and " + other.first + " = " + other.second + " on the right";
  }

  std::string describeClash() const {
    const Exception *left = ends[0].outcome.exception;
    const Exception *right = ends[1].outcome.exception;
    if (left == right)
      return "";
    return left && right ? "the sides throw different exceptions"
                         : "one side throws where the other returns";
  }

  std::string describeDifference() {
    if (callsPart)
      return describeCalls();
    const auto &[left, right] = story.sides;
    if (ends[0].outcome != ends[1].outcome)
      return "the results differ: " + left.outcome + " against " + right.outcome;
    return left.state.front().first + " ends as " + left.state.front().second +
           " on the left and as " + right.state.front().second + " on the right";
  }

  const Context &context;
  const Signature &signature;
  const Printer &printer;
  const Statement &check;
  std::array<Term, 2> terms;
  bool callsAreRelated;
  /// Whether the outside world is shown like a location, because nothing else tells the sides
  /// apart.
  bool showsWorld = false;
  llvm::DenseSet<const Location *> touched;
  llvm::DenseSet<const Operation *> called;
  std::array<Configuration, 2> ends;
  std::array<std::vector<Event>, 2> events;
  bool callsPart = false;
  /// The place of each side's first call that differs, or the end of its events.
  std::array<size_t, 2> parting{};
  Counterexample story;
};

} // namespace

std::optional<Counterexample> replay(const Context &context, const Printer &printer,
                                     const Statement &check, Interpretation &interpretation,
                                     const Configuration &input, llvm::ArrayRef<Statement> axioms) {
  return Narrator(context, printer, check, llvm::any_of(axioms, relatesCalls))
      .tell(interpretation, input);
}

} // namespace excc
