#pragma once

#include "ir/Module.h"
#include "runtime/Interpretation.h"
#include "support/Limits.h"

#include <functional>

namespace excc {

/// What a term takes and gives: a member of (X + E) * S.
struct Configuration {
  Outcome outcome;
  /// Of type `wholeState->type`. PackedValues.h reads and writes it.
  Value state;

  bool operator==(const Configuration &) const = default;
};

struct Event {
  /// Finally: an exception waits while a `finally` block runs. The catch and the second throw that
  /// elaboration makes of this are not events.
  enum class Kind : uint8_t { Call, Throw, Catch, Finally, Lookup, Update };

  Kind kind = Kind::Call;
  /// That of the definition where nothing closer is known. Zero outside them all.
  uint32_t line = 0;
  /// The innermost definition that is running, or null.
  const Definition *definition = nullptr;
  /// Of a Call.
  const Operation *operation = nullptr;
  /// Of a Lookup or an Update.
  const Location *location = nullptr;
  /// A Call's argument, or the content that an Update writes.
  Value argument;
  /// What a Call returned or threw, or the exception of a Throw, Catch or Finally.
  Outcome outcome;
  Value stateBefore;
  Value stateAfter;
};

/// Runs terms of both languages, each by its own rules.
class Evaluator {
public:
  Evaluator(const Signature &signature, Interpretation &interpretation)
      : signature(signature), interpretation(interpretation) {}

  /// Throws LimitExceeded after `stepLimit` steps, and whatever the interpretation throws.
  Configuration evaluate(Term term, Configuration input);
  /// Evaluates the left side and then the right, and tells whether they agree().
  bool holds(const Equation &equation, const Configuration &input);

  /// For each call of evaluate(). Arithmetic on long numbers counts as many steps.
  uint64_t stepLimit = limits::evaluationSteps;
  /// If set, it is told of each event, and a `fn` runs as its located body.
  std::function<void(const Event &)> observer;

private:
  struct Position {
    const Definition *definition = nullptr;
    uint32_t line = 0;
    /// In a `fn`, where all that the user wrote is under Kind::At.
    bool elaborated = false;
  };

  void run(Term term);
  void runLeaf(Term term);
  void runForm(Term term);
  void runDefinition(const Definition &definition);
  void runHandler(Term term);
  void runBeforeFinally(Term attempt, uint32_t line);
  void runPair(Term term);
  void runAt(Position inner, Term body);
  void call(const Operation &operation);
  void calculateWith(Operator op);
  void raise(Outcome thrown);
  void lookup(const Location *name);
  void update(const Location *name);
  void spend(uint64_t steps);
  Event event(Event::Kind kind) const;
  void report(Event::Kind kind, uint32_t line) const;

  const Signature &signature;
  Interpretation &interpretation;
  Outcome current;
  Value state;
  Position position;
  uint64_t stepsLeft = 0;
};

/// Whether two results of running on `input` are as alike as `relation` asks.
bool agree(Relation relation, const Configuration &input, const Configuration &one,
           const Configuration &other);

} // namespace excc
