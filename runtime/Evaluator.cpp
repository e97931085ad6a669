#include "runtime/Evaluator.h"

#include "runtime/PackedValues.h"
#include "support/Error.h"
#include "support/Stack.h"

#include "llvm/Support/ErrorHandling.h"
#include "llvm/Support/MathExtras.h"

namespace excc {

namespace {
/// Abandons a run that is known never to end.
struct NeverEnds {};
} // namespace

static Value distribute(const Value &value) {
  Value inner = Value::pair(value.first(), value.second().payload());
  return value.second().isLeft() ? Value::left(std::move(inner)) : Value::right(std::move(inner));
}

static uint64_t limbs(const Natural &number) { return mpz_size(number.get_mpz_t()); }

Configuration Evaluator::evaluate(Term term, Configuration input) {
  current = std::move(input.outcome);
  state = std::move(input.state);
  position = {};
  stepsLeft = stepLimit;
  loopsEntered = 0;
  try {
    run(term);
  } catch (const NeverEnds &) {
    current = {.value = {}, .neverEnds = true};
  }
  return {std::move(current), std::move(state)};
}

bool Evaluator::holds(const Equation &equation, const Configuration &input) {
  const Configuration left = evaluate(equation.lhs, input);
  return agree(equation.relation, input, left, evaluate(equation.rhs, input));
}

void Evaluator::spend(uint64_t steps) {
  if (steps > stepsLeft)
    throw LimitExceeded("evaluation runs past the limit of " + std::to_string(stepLimit) +
                        " steps");
  stepsLeft -= steps;
}

Event Evaluator::event(Event::Kind kind) const {
  Event result;
  result.kind = kind;
  result.line = position.line;
  result.definition = position.definition;
  result.outcome = current;
  result.stateBefore = result.stateAfter = state;
  return result;
}

void Evaluator::report(Event::Kind kind, uint32_t line) const {
  if (!observer)
    return;
  Event happened = event(kind);
  happened.line = line;
  observer(happened);
}

void Evaluator::run(Term term) {
  llvm::SmallVector<Term, 8> pending{term};
  while (!pending.empty()) {
    Term next = pending.pop_back_val();
    spend(1);
    if (current.exception && !next->isCatcher())
      continue;
    if (next->is(Kind::Compose)) {
      pending.push_back(next->outer());
      pending.push_back(next->inner());
    } else if (next->isForm() || next->is(Kind::Reference)) {
      withStack([&] { runForm(next); });
    } else {
      runLeaf(next);
    }
  }
}

void Evaluator::runForm(Term term) {
  switch (term->kind) {
  case Kind::Reference:
    return runDefinition(*term->definition());
  case Kind::At:
    if (term->body()->is(Kind::Try) ||
        (term->body()->is(Kind::TryCore) && term->body()->catcher()->is(Kind::CatchCore)))
      return runBeforeFinally(term->body(), term->line());
    if (term->body()->is(Kind::Loop))
      return runLoop(term->body(), term->line());
    return runAt({position.definition, term->line(), false}, term->body());
  case Kind::Try:
    run(term->body());
    return runHandler(term);
  case Kind::CatchCore:
    return runHandler(term);
  case Kind::TryCore:
    run(term->body());
    return run(term->catcher());
  case Kind::Pair:
    return runPair(term);
  case Kind::Copair: {
    const bool left = current.value.isLeft();
    current.value = current.value.payload();
    return run(left ? term->left() : term->right());
  }
  case Kind::Loop:
    return runLoop(term, position.line);
  case Kind::If: {
    Value argument = current.value;
    run(term->condition());
    const bool isTrue = std::exchange(current.value, std::move(argument)).isLeft();
    return run(isTrue ? term->whenTrue() : term->whenFalse());
  }
  default:
    llvm_unreachable("not a form");
  }
}

void Evaluator::runDefinition(const Definition &definition) {
  const bool located = observer && definition.located;
  runAt({&definition, definition.line, located}, located ? definition.located : definition.body);
}

void Evaluator::runAt(Position inner, Term body) {
  const Position outer = std::exchange(position, inner);
  run(body);
  position = outer;
}

void Evaluator::runHandler(Term term) {
  if (!current.exception)
    return;
  spend(term->clauses().size() / 16);
  Term handler = term->handlerFor(current.exception);
  if (!handler)
    return;
  if (handler->is(Kind::At)) {
    report(Event::Kind::Catch, handler->line());
    handler = handler->body();
  } else if (!position.elaborated) {
    report(Event::Kind::Catch, position.line);
  }
  current.exception = nullptr;
  run(handler);
}

void Evaluator::runBeforeFinally(Term attempt, uint32_t line) {
  run(attempt->body());
  if (!current.exception)
    return;
  // A handler with a line of its own belongs to a clause that comes before the `finally`.
  if (Term handler = attempt->catcher()->handlerFor(current.exception);
      handler && !handler->is(Kind::At))
    report(Event::Kind::Finally, line);
  if (attempt->is(Kind::Try))
    runHandler(attempt);
  else
    run(attempt->catcher());
}

void Evaluator::runPair(Term term) {
  Value argument = current.value;
  run(term->left());
  if (current.exception)
    return;
  Value first = std::exchange(current.value, std::move(argument));
  run(term->right());
  if (!current.exception)
    current.value = Value::pair(std::move(first), std::move(current.value));
}

/// Brent's cycle detection: each round is compared with the last whose number plus one is a power
/// of two. A round is a function of the argument and the state, so meeting those again closes a
/// cycle.
void Evaluator::runLoop(Term loop, uint32_t line) {
  const uint64_t entry = loopsEntered++;
  auto reportRound = [&](Event::Kind kind, uint64_t round) {
    if (!observer)
      return;
    Event happened = event(kind);
    happened.line = line;
    happened.loop = loop;
    happened.entry = entry;
    happened.round = round;
    happened.argument = std::exchange(happened.outcome, {}).value;
    observer(happened);
  };
  Configuration saved;
  uint64_t savedRound = 0;
  for (uint64_t round = 0;; ++round) {
    if (round != 0 && current.value == saved.outcome.value && state == saved.state) {
      reportRound(Event::Kind::Repeat, savedRound);
      throw NeverEnds();
    }
    if (llvm::isPowerOf2_64(round + 1)) {
      saved = {current, state};
      savedRound = round;
    }
    reportRound(Event::Kind::Round, round);
    run(loop->body());
    if (current.exception)
      return;
    const bool isDone = current.value.isLeft();
    current.value = current.value.payload();
    if (isDone)
      return;
  }
}

void Evaluator::runLeaf(Term term) {
  Value &value = current.value;
  switch (term->kind) {
  case Kind::Id:
    return;
  case Kind::Terminal:
    value = {};
    return;
  case Kind::Some:
    spend(term->target->size);
    value = interpretation.some(term->target);
    return;
  case Kind::Number:
    spend(limbs(term->number()));
    value = Value::number(term->number());
    return;
  case Kind::Succ:
    spend(1 + limbs(value.asNumber()));
    value = Value::number(value.asNumber() + 1);
    return;
  case Kind::Pred:
    spend(1 + limbs(value.asNumber()));
    if (value.asNumber() != 0)
      value = Value::number(value.asNumber() - 1);
    return;
  case Kind::Arithmetic:
    return calculateWith(term->arithmetic());
  case Kind::Operation:
    return call(*term->operation());
  case Kind::Model:
    value = interpretation.apply(*term->operation(), value);
    return;
  case Kind::Throw:
    return raise({value, term->exception()});
  case Kind::Tag:
    return raise(unpackException(signature, term->exception(), value));
  case Kind::Untag:
    if (!term->exception()->isWhole() && term->exception() != current.exception)
      return;
    report(Event::Kind::Catch, position.line);
    current = {packException(signature, term->exception(), current), nullptr};
    return;
  case Kind::Lookup:
    return lookup(term->location());
  case Kind::Update:
    return update(term->location());
  case Kind::First:
    value = value.first();
    return;
  case Kind::Second:
    value = value.second();
    return;
  case Kind::Inl:
    value = Value::left(std::move(value));
    return;
  case Kind::Inr:
    value = Value::right(std::move(value));
    return;
  case Kind::Same:
    value = Value::truth(value.first() == value.second());
    return;
  case Kind::Dist:
    value = distribute(value);
    return;
  default:
    throw IllFormed("an ordinary value of an empty type was given");
  }
}

void Evaluator::calculateWith(Operator op) {
  const Natural &left = current.value.first().asNumber();
  const Natural &right = current.value.second().asNumber();
  const bool linear = op < Operator::Multiply || isComparison(op);
  spend((limbs(left) + limbs(right)) * (linear ? 1 : 8));
  Natural result = calculate(op, left, right);
  current.value = isComparison(op) ? Value::truth(result != 0) : Value::number(std::move(result));
}

void Evaluator::raise(Outcome thrown) {
  current = std::move(thrown);
  if (!position.elaborated)
    report(Event::Kind::Throw, position.line);
}

void Evaluator::lookup(const Location *name) {
  current.value = readLocation(signature, state, name);
  if (!observer)
    return;
  Event read = event(Event::Kind::Lookup);
  read.location = name;
  observer(read);
}

void Evaluator::update(const Location *name) {
  spend(llvm::Log2_64(signature.locations.size()) * uint64_t{2});
  Value content = std::exchange(current.value, {});
  Value before = std::exchange(state, writeLocation(signature, state, name, content));
  if (!observer)
    return;
  Event written = event(Event::Kind::Update);
  written.location = name;
  written.argument = std::move(content);
  written.stateBefore = std::move(before);
  observer(written);
}

void Evaluator::call(const Operation &operation) {
  Value argument = std::move(current.value);
  Value before = state;
  Value result = interpretation.apply(
      operation, operation.reads.empty()
                     ? argument
                     : Value::pair(argument, readLocations(signature, state, operation.reads)));
  if (!operation.writes.empty()) {
    state = writeLocations(signature, state, operation.writes, result.second());
    result = result.first();
  }
  if (operation.throws.empty())
    current.value = std::move(result);
  else if (result.isLeft())
    current.value = result.payload();
  else
    current = unpackException(signature, operation.throws, result.payload());
  if (!observer)
    return;
  Event called = event(Event::Kind::Call);
  called.operation = &operation;
  called.argument = std::move(argument);
  called.stateBefore = std::move(before);
  observer(called);
}

bool agree(Relation relation, const Configuration &input, const Configuration &one,
           const Configuration &other) {
  if (input.outcome.exception && !coversIncoming(relation))
    return true;
  if (one.outcome.neverEnds || other.outcome.neverEnds)
    return one.outcome.neverEnds == other.outcome.neverEnds;
  return one.outcome == other.outcome && (!coversFinalState(relation) || one.state == other.state);
}

} // namespace excc
