// Runs both sides of a check, and tells what happened up to the first difference.
#include "passes/prove/Counterexample.h"

#include "passes/prove/Script.h"
#include "runtime/PackedValues.h"
#include "runtime/ValueText.h"

#include "llvm/ADT/StringSet.h"

namespace excc {
namespace {

bool writesWorld(const Event &event) {
  return event.kind == Event::Kind::Call && !event.operation->writes.empty() &&
         event.operation->writes.front()->isWhole();
}

std::string callText(const Event &call) {
  return printCall(call.operation->name, call.argument, call.operation->source);
}

class Narrator {
public:
  Narrator(const Context &context, const Printer &printer, const Statement &check)
      : context(context), signature(context.signature()), printer(printer),
        check(check), terms{check.equation.lhs, check.equation.rhs} {}

  std::optional<Counterexample> tell(Interpretation &interpretation, const Configuration &input) {
    // The verdict rests on the terms themselves, not on their located copies.
    Evaluator evaluator(signature, interpretation);
    for (size_t side : {0, 1})
      ends[side] = evaluator.evaluate(terms[side], input);
    if (agree(check.equation.relation, input, ends[0], ends[1]))
      return std::nullopt;
    for (size_t side : {0, 1}) {
      evaluator.observer = [&](const Event &event) {
        if (event.kind != Event::Kind::Catch && !event.elaborated)
          events[side].push_back(event);
      };
      evaluator.evaluate(terms[side], input);
    }
    findPartingCalls();
    describeStart(interpretation, input);
    for (size_t side : {0, 1})
      story.sides[side] = {nameOf(side), stepsOf(side),
                           printOutcome(ends[side].outcome, terms[side]->target),
                           comparesState() ? differences(ends[side].state, ends[1 - side].state)
                                           : Counterexample::Bindings()};
    story.difference = describeDifference();
    return story;
  }

private:
  bool comparesState() const { return coversFinalState(check.equation.relation); }
  llvm::ArrayRef<const Location *> declared() const {
    return llvm::ArrayRef(signature.locations).drop_back();
  }

  /// The locations of `state` that `other` has otherwise.
  Counterexample::Bindings differences(const Value &state, const Value &other) const {
    Counterexample::Bindings found;
    for (const Location *name : declared())
      if (const Value content = readLocation(signature, state, name);
          content != readLocation(signature, other, name))
        found.emplace_back(name->name, printValue(content, name->type));
    return found;
  }

  std::string nameOf(size_t side) const {
    constexpr uint32_t fewFactors = 12;
    if (terms[side]->size > fewFactors || terms[0] == terms[1])
      return side == 0 ? "the left side" : "the right side";
    return printer.plain(terms[side]);
  }

  void describeStart(Interpretation &interpretation, const Configuration &input) {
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
    constexpr size_t fewLocations = 8;
    if (terms[0]->usesState() || terms[1]->usesState())
      for (const Location *name : declared())
        if (const Value content = readLocation(signature, input.state, name);
            declared().size() <= fewLocations || content != defaultValue(name->type))
          story.state.emplace_back(name->name, printValue(content, name->type));
    for (const auto &[chosen, value] :
         record(context, check.equation, interpretation, input).choices)
      story.choices.emplace_back("some : " + printType(chosen), printValue(value, chosen));
  }

  /// Where the outside world ends up different, finds the first call that it saw differently.
  void findPartingCalls() {
    callsPart = comparesState() && readLocation(signature, ends[0].state, signature.world()) !=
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

  std::string eventText(const Event &event) const {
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

  std::vector<Counterexample::Step> stepsOf(size_t side) const {
    constexpr size_t shownFirst = 4;
    constexpr size_t shownLast = 12;
    const size_t end = std::min(parting[side] + 1, events[side].size());
    const size_t hidden = end > 2 * (shownFirst + shownLast) ? end - shownFirst - shownLast : 0;
    std::vector<Counterexample::Step> steps;
    llvm::StringSet<> pureCalls;
    for (size_t index = 0; index < end; ++index) {
      if (hidden != 0 && index == shownFirst) {
        steps.push_back({0, "... " + std::to_string(hidden) + " more steps ..."});
        index += hidden;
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

  std::string describeCalls() const {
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

  std::string describeDifference() const {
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
                                     const Configuration &input) {
  return Narrator(context, printer, check).tell(interpretation, input);
}

} // namespace excc
