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
  /// Round: a loop starts a round. Repeat: a loop's argument and the state are what they were when
  /// an earlier round started, so all events since that Round recur for ever. It is the last event.
  enum class Kind : uint8_t { Call, Throw, Catch, Finally, Lookup, Update, Round, Repeat };

  Kind kind = Kind::Call;
  /// That of the definition where nothing closer is known. Zero outside them all.
  uint32_t line = 0;
  /// The innermost definition that is running, or null.
  const Definition *definition = nullptr;
  /// Of a Call.
  const Operation *operation = nullptr;
  /// Of a Lookup or an Update.
  const Location *location = nullptr;
  /// Of a Round or a Repeat: the loop, how many times the run had entered any loop before it
  /// entered this one, and the round, from 0. That of a Repeat is the earlier round.
  Term loop = nullptr;
  uint64_t entry = 0;
  uint64_t round = 0;
  /// A Call's or a loop's argument, or the content that an Update writes.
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

  /// Throws LimitExceeded after `stepLimit` steps, and whatever the interpretation throws. Only a
  /// repeated state gives Outcome::neverEnds, and that state comes with it.
  Configuration evaluate(Term term, Configuration input);
  /// Evaluates the left side and then the right, and tells whether they agree().
  bool holds(const Equation &equation, const Configuration &input);
  /// By the latest evaluate(), also if it threw.
  uint64_t stepsTaken() const { return stepLimit - stepsLeft; }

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
  void runLoop(Term loop, uint32_t line);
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
  uint64_t loopsEntered = 0;
};

/// Whether two results of running on `input` are as alike as `relation` asks. Two runs that
/// never end agree here: only their events can show that they make different calls.
bool agree(Relation relation, const Configuration &input, const Configuration &one,
           const Configuration &other);

} // namespace excc
