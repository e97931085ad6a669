#include "passes/prove/counterexample/Script.h"

#include "ir/Packing.h"
#include "runtime/PackedValues.h"

namespace excc {
namespace {

/// Lists the declared ones among `names` on which two packed values differ.
void listChanges(const Signature &signature, llvm::ArrayRef<const Location *> names,
                 const Value &before, const Value &after, Script::Contents &changes) {
  forEachDifference(names, after, before, [&](const Location *name, const Value &content) {
    if (name != signature.world())
      changes.emplace_back(name, content);
  });
}

/// A state with what `operation` was shown in `input`, and else as in `blank`.
Value stateSeen(const Signature &signature, const Operation &operation, const Value &input,
                const Value &blank) {
  if (operation.reads.front()->isWhole())
    return input.second();
  return writeLocations(signature, blank, operation.reads, input.second());
}

class Recorder final : public Interpretation {
public:
  Recorder(const Signature &signature, Interpretation &inner, Script &script)
      : signature(signature), inner(inner), script(script) {}

  Value apply(const Operation &operation, const Value &input) override {
    Value result = inner.apply(operation, input);
    if (asked.ask(operation, input).second)
      script.answers.push_back(unpack(operation, input, result));
    return result;
  }

  Value some(Type type) override {
    std::pair choice(type, inner.some(type));
    if (!llvm::is_contained(script.choices, choice))
      script.choices.push_back(choice);
    return choice.second;
  }

private:
  Script::Answer unpack(const Operation &operation, const Value &input, const Value &result) {
    Script::Answer answer{&operation, {operation.writes.empty() ? result : result.first()}, {}};
    if (const Value either = answer.outcome.value; !operation.throws.empty())
      answer.outcome = either.isLeft()
                           ? Outcome{either.payload()}
                           : unpackException(signature, operation.throws, either.payload());
    if (operation.writes.empty())
      return answer;
    const Value before =
        readLocations(signature, stateSeen(signature, operation, input, blank), operation.writes);
    listChanges(signature, signature.spelledOut(operation.writes), before, result.second(),
                answer.changes);
    answer.keepsWorld =
        operation.writesWorld() && readLocation(signature, before, signature.world()) ==
                                       readLocation(signature, result.second(), signature.world());
    return answer;
  }

  const Signature &signature;
  Interpretation &inner;
  Script &script;
  const Value blank = defaultValue(signature.wholeState->type);
  Questions asked;
};

} // namespace

Configuration Script::start(const Context &context) const {
  const Signature &signature = context.signature();
  Value state = defaultValue(signature.wholeState->type);
  for (const auto &[name, content] : contents)
    state = writeLocation(signature, state, name, content);
  return {input, state};
}

std::pair<size_t, bool> Questions::ask(const Operation &operation, const Value &input) {
  // The shift keeps clear of the keys that DenseMap reserves. Of two with one key, the later takes
  // the next.
  for (uint64_t key = mixHash(operation.id, input.hash()) >> 1;; ++key) {
    const auto [entry, isNew] = byHash.try_emplace(key, asked.size());
    if (isNew)
      asked.emplace_back(&operation, input);
    if (const auto &[known, argument] = asked[entry->second];
        known == &operation && argument == input)
      return {entry->second, isNew};
  }
}

ScriptedInterpretation::ScriptedInterpretation(const Context &context, const Equation &equation,
                                               const Script &script)
    : AnsweringInterpretation(context, equation), script(script) {
  for (size_t place = 0; place < script.answers.size(); ++place)
    places[script.answers[place].operation].push_back(place);
}

const Script::Answer *ScriptedInterpretation::nextAnswer(const Operation &operation) {
  const std::vector<size_t> &ofOperation = places[&operation];
  auto next = llvm::lower_bound(ofOperation, position);
  if (next == ofOperation.end())
    return nullptr;
  position = *next + 1;
  return &script.answers[*next];
}

Value AnsweringInterpretation::pack(const Operation &operation, const Script::Answer *answer,
                                    const Value &input) {
  const Signature &signature = context.signature();
  Outcome outcome;
  if (answer) {
    outcome = answer->outcome;
  } else if (operation.target->inhabited) {
    outcome.value = defaults.of(operation.target);
  } else {
    outcome.exception = signature.spelledOut(operation.throws).front();
    outcome.value = defaults.of(outcome.exception->type);
  }
  throws += outcome.exception ? 1 : 0;
  Value result = operation.throws.empty() ? outcome.value
                 : outcome.exception
                     ? Value::right(packException(signature, operation.throws, outcome))
                     : Value::left(outcome.value);
  if (operation.writes.empty())
    return result;
  Value state = stateSeen(signature, operation, input, defaults.of(signature.wholeState->type));
  if (!settles || (answer && !answer->keepsWorld))
    state = writeLocation(signature, state, signature.world(),
                          Value::element(context.worldType(), questions() + 1));
  if (answer)
    for (const auto &[name, content] : answer->changes)
      state = writeLocation(signature, state, name, content);
  return Value::pair(std::move(result), readLocations(signature, state, operation.writes));
}

Value AnsweringInterpretation::apply(const Operation &operation, const Value &input) {
  const auto [number, isNew] = asked.ask(operation, input);
  if (isNew)
    given.push_back(pack(operation, nextAnswer(operation), input));
  if (!operation.isPure())
    calls.push_back(number + 1);
  return given[number];
}

Value ScriptedInterpretation::some(Type type) {
  for (const auto &[chosenType, value] : script.choices)
    if (chosenType == type)
      return value;
  return defaultValue(type);
}

Script record(const Context &context, const Equation &equation, Interpretation &interpretation,
              const Configuration &input, uint64_t stepLimit) {
  const Signature &signature = context.signature();
  Script script{input.outcome, {}, {}, {}, stepLimit};
  // The shrinker tries only what is listed, and a file may have thousands that play no part.
  constexpr size_t fewLocations = 16;
  if (signature.locations.size() > fewLocations)
    listChanges(signature, signature.locations, defaultValue(signature.wholeState->type),
                input.state, script.contents);
  else
    for (const Location *name : signature.declaredLocations())
      script.contents.emplace_back(name, readLocation(signature, input.state, name));
  Recorder recorder(signature, interpretation, script);
  runBothSides(signature, equation, recorder, input, {stepLimit, false});
  return script;
}

} // namespace excc
