#include "frontend/exc/Frontend.h"
#include "frontend/exc/Spelling.h"
#include "ir/Printer.h"
#include "passes/lower/Lower.h"
#include "runtime/Evaluator.h"
#include "runtime/PackedValues.h"
#include "runtime/ValueText.h"
#include "tools/excc/Invocation.h"

namespace excc {
namespace {

/// Throws a Failure with the closest name if there is none.
template <class Item>
const Item *findNamed(llvm::ArrayRef<const Item *> items, llvm::StringRef given,
                      const std::string &what) {
  const std::string name = normaliseName(given);
  std::vector<llvm::StringRef> names;
  for (const Item *item : items) {
    if (item->name == name)
      return item;
    names.push_back(item->name);
  }
  throw Failure("there is no " + what + " named '" + name + "'" +
                didYouMean(closestName(name, names)));
}

llvm::StringRef eventWord(const Event &event) {
  return event.kind == Event::Kind::Throw     ? "throw"
         : event.kind == Event::Kind::Catch   ? "catch"
         : event.kind == Event::Kind::Finally ? "finally"
                                              : "update";
}

std::string eventDetail(const Event &event) {
  if (event.kind != Event::Kind::Update)
    return printException(event.outcome);
  return event.location->name + " = " + printValue(event.argument, event.location->type);
}

class Run {
public:
  explicit Run(Invocation &invocation)
      : invocation(invocation), options(invocation.options), context(invocation.context),
        module(invocation.load()),
        definition(findDefinition()), input{startingOutcome(), startingState()} {}

  ExitStatus asText();
  ExitStatus asJson();

private:
  llvm::ArrayRef<const Location *> locations() const {
    return context.signature().declaredLocations();
  }
  std::string content(const Configuration &result, const Location *name) const {
    return printValue(readLocation(context.signature(), result.state, name), name->type);
  }
  const Definition *findDefinition() const;
  Value valueOf(const ParsedValue &parsed, const std::string &what) const;
  Outcome startingOutcome() const;
  Value startingState() const;
  /// `trace` gets each event with its text, under `--trace`.
  Configuration evaluate(llvm::function_ref<void(const Event &, const std::string &)> trace);

  Invocation &invocation;
  const Options &options;
  Context &context;
  Module module;
  const Definition *definition;
  Configuration input;
};

const Definition *Run::findDefinition() const {
  const std::string name = normaliseName(options.operands[1]);
  for (const Operation *operation : module.operations)
    if (operation->name == name)
      invocation.fail(operation->line, "'" + name + "' is an operation, which has no body to run");
  return findNamed(llvm::ArrayRef(module.definitions), name, "'def' or 'fn'");
}

Value Run::valueOf(const ParsedValue &parsed, const std::string &what) const {
  if (!parsed.value)
    throw Failure("bad " + what + ": " + parsed.error);
  ClosedInterpretation interpretation;
  return Evaluator(context.signature(), interpretation).evaluate(parsed.value, {}).outcome.value;
}

Outcome Run::startingOutcome() const {
  const bool hasValue = options.operands.size() > 2;
  Type source = definition->body->source;
  if (options.has(RaiseFlag)) {
    if (hasValue)
      throw Failure("give either a VALUE or '--raise', not both");
    const ParsedValue raised = parseRaised(context, options.raised);
    return {valueOf(raised, "exception for '--raise'"), raised.exception};
  }
  const std::string takes = "'" + definition->name + "' takes ";
  if (!source->inhabited)
    throw Failure(takes + printType(source) + ", which has no values; use '--raise'");
  if (hasValue)
    return {valueOf(parseValue(context, options.operands[2], source),
                    "value for '" + definition->name + "'")};
  if (!source->is(TypeKind::Unit))
    throw Failure(takes + "a value of type " + printType(source) + ", and none is given");
  return {};
}

Value Run::startingState() const {
  const Signature &signature = context.signature();
  Value state = defaultValue(signature.wholeState->type);
  for (const llvm::StringRef assignment : options.assignments) {
    const auto [name, text] = assignment.split('=');
    const Location *location = findNamed(locations(), name.trim(), "location");
    state = writeLocation(
        signature, state, location,
        valueOf(parseValue(context, text, location->type), "value for '" + location->name + "'"));
  }
  return state;
}

Configuration Run::evaluate(llvm::function_ref<void(const Event &, const std::string &)> trace) {
  Term term = context.reference(definition);
  if (options.has(CoreFlag))
    term = invocation.times.measure("lower", [&] { return Lowering(context).lower(term); });
  ClosedInterpretation interpretation;
  Evaluator evaluator(context.signature(), interpretation);
  uint64_t traceBytes = 0;
  if (options.has(TraceFlag)) {
    evaluator.observer = [&](const Event &event) {
      if (event.kind == Event::Kind::Lookup || event.loop)
        return;
      constexpr uint64_t bytesAroundDetail = 100;
      const std::string detail = eventDetail(event);
      traceBytes += detail.size() + event.definition->name.size() + bytesAroundDetail;
      requireOutputFits(traceBytes);
      trace(event, detail);
    };
  }
  Configuration result;
  try {
    result = invocation.times.measure("run", [&] { return evaluator.evaluate(term, input); });
  } catch (const UnknownOperation &error) {
    invocation.fail(error.operation->line, error.what());
  }
  if (result.outcome.neverEnds)
    invocation.fail(definition->line, "'" + definition->name +
                                          "' never ends: a loop comes back to the same state, so "
                                          "it would pass any limit on steps");
  return result;
}

ExitStatus statusOf(const Configuration &result) {
  return result.outcome.exception ? ExitStatus::Negative : ExitStatus::Done;
}

ExitStatus Run::asText() {
  llvm::raw_ostream &out = invocation.out();
  const Configuration result = evaluate([&](const Event &event, const std::string &detail) {
    out << "line " << event.line << ", in " << event.definition->name << ": " << eventWord(event);
    if (event.kind == Event::Kind::Finally)
      out << ", with " << detail << " pending\n";
    else
      out << ' ' << detail << '\n';
  });
  out << printOutcome(result.outcome, definition->body->target) << '\n';
  for (const Location *location : locations())
    out << location->name << " = " << content(result, location) << '\n';
  return statusOf(result);
}

ExitStatus Run::asJson() {
  Configuration result;
  invocation.writeJson([&](Json &json) {
    auto run = [&] {
      result = evaluate([&](const Event &event, const std::string &detail) {
        json.object([&] {
          json.attribute("line", event.line);
          json.attribute("in", event.definition->name);
          json.attribute("event", eventWord(event));
          json.attribute("detail", detail);
        });
      });
    };
    if (options.has(TraceFlag))
      json.attributeArray("trace", run);
    else
      run();
    json.attribute("outcome", printOutcome(result.outcome, definition->body->target));
    json.attributeObject("state", [&] {
      for (const Location *location : locations())
        json.attribute(location->name, content(result, location));
    });
  });
  return statusOf(result);
}

} // namespace

ExitStatus runCommand(Invocation &invocation) {
  Run run(invocation);
  return invocation.wantsJson() ? run.asJson() : run.asText();
}

} // namespace excc
