#include "passes/prove/align/Entailment.h"

#include "support/Stack.h"

#include "llvm/Support/SaveAndRestore.h"

namespace excc {

static bool areBuiltAlike(Term one, Term other) {
  return (one->is(Kind::Pair) && other->is(Kind::Pair)) ||
         (isInjection(one) && isInjection(other) && one->outer() == other->outer());
}

Solver::Answer Entailment::ask(Guards guards, Term one, Term other) {
  if (!solver)
    solver.emplace(values, axioms);
  return lastAnswer = solver->check(guards, one, other);
}

std::optional<ProvedValue> Entailment::resolve(Guards guards, Term value, Term like) {
  if (value->is(Kind::If)) {
    const std::optional<bool> outcome = stated(guards, value->condition());
    if (!outcome || isInjection(value->condition()))
      return std::nullopt;
    Theorem assumed = values.fork(value->condition()).assuming(*outcome);
    return ProvedValue{*outcome ? value->whenTrue() : value->whenFalse(),
                       assumed ? values.logic.kernel.choose(value, assumed) : nullptr};
  }
  // A rethrown exception is taken apart and built again, and is then compared with the whole.
  if (!isInjection(like) || isInjection(value))
    return std::nullopt;
  const bool onLeft = endsIn(like, Kind::Inl);
  const Alternatives sides = values.alternatives(value);
  if (!sides.test || stated(guards, sides.test) != onLeft)
    return std::nullopt;
  return ProvedValue{values.inject(value->target, onLeft, sides.payload(onLeft)),
                     values.asInjection(value, onLeft, values.fork(sides.test).assuming(onLeft))};
}

bool Entailment::equal(Guards guards, Term one, Term other) {
  if (one == other)
    return true;
  if (other == values.constant(true) || other == values.constant(false))
    if (const std::optional<bool> outcome = stated(guards, one))
      return other == values.constant(*outcome);
  const llvm::SaveAndRestore<bool> withoutProofs(values.proving, false);
  return withStack([&] {
    if (areBuiltAlike(one, other))
      return one->is(Kind::Pair) ? equal(guards, one->left(), other->left()) &&
                                       equal(guards, one->right(), other->right())
                                 : equal(guards, one->inner(), other->inner());
    if (const std::optional<ProvedValue> plainer = resolve(guards, one, other))
      return equal(guards, plainer->value, other);
    if (const std::optional<ProvedValue> plainer = resolve(guards, other, one))
      return equal(guards, one, plainer->value);
    return ask(guards, one, other) == Solver::Valid;
  });
}

std::vector<Term> Entailment::thoseMet(Guards guards, Guards candidates, Term tuple) {
  std::vector<Term> applied;
  for (Term candidate : candidates)
    applied.push_back(values.apply(candidate, tuple, true).value);
  std::vector<Term> met;
  for (size_t next = 0; next < candidates.size(); ++next) {
    lastAnswer = Solver::Unknown;
    if (applied[next] && meets(guards, applied[next])) {
      met.push_back(candidates[next]);
    } else if (lastAnswer == Solver::Invalid && !axioms) {
      // One countermodel rules out many, at far less than a question for each.
      Countermodel &model = solver->model();
      for (Term &later : llvm::drop_begin(applied, next + 1))
        if (later && model.evaluate(later->left()) != model.evaluate(later->right()))
          later = nullptr;
    }
  }
  return met;
}

bool Entailment::contradict(Guards guards) {
  return ask(guards, values.constant(true), values.constant(false)) == Solver::Valid;
}

Theorem Entailment::proveEqual(Guards guards, Term one, Term other) {
  Logic &logic = values.logic;
  if (one == other || !values.proving)
    return nullptr;
  if (llvm::is_contained(guards, logic.context.pair(one, other)))
    return logic.kernel.guard(one, other);
  return withStack([&] {
    if (areBuiltAlike(one, other) && !one->is(Kind::Pair))
      return logic.inside(one->outer(), proveEqual(guards, one->inner(), other->inner()));
    if (areBuiltAlike(one, other)) {
      Theorem left = proveEqual(guards, one->left(), other->left());
      return logic.inPair(one->left(), left, one->right(),
                          proveEqual(guards, one->right(), other->right()));
    }
    if (const std::optional<ProvedValue> plainer = resolve(guards, one, other))
      return logic.chain(plainer->proof, proveEqual(guards, plainer->value, other));
    if (const std::optional<ProvedValue> plainer = resolve(guards, other, one))
      return logic.chain({proveEqual(guards, one, plainer->value), logic.flip(plainer->proof)});
    // Under axioms the solver is not complete, and need not find an instance twice.
    if (ask(guards, one, other) != Solver::Valid)
      throw Unconfirmed();
    return solver->prove();
  });
}

std::optional<bool> Entailment::stated(Guards guards, Term test) {
  if (isInjection(test))
    return test == values.constant(true);
  for (Term guard : guards)
    if (guard->left() == test)
      return guard->right() == values.constant(true);
  return std::nullopt;
}

std::optional<bool> Entailment::follows(Guards guards, Term test) {
  for (bool outcome : {true, false})
    if (ask(guards, test, values.constant(outcome)) == Solver::Valid)
      return outcome;
  return std::nullopt;
}

std::optional<TestOutcome> Entailment::decide(Guards guards, Term test) {
  if (const std::optional<bool> outcome = stated(guards, test))
    return TestOutcome{*outcome, proveEqual(guards, test, values.constant(*outcome))};
  if (const std::optional<bool> outcome = follows(guards, test))
    return TestOutcome{*outcome, values.proving ? solver->prove() : nullptr};
  return std::nullopt;
}

Countermodel *Entailment::countermodel(Guards guards, Term one, Term other) {
  return ask(guards, one, other) == Solver::Invalid ? &solver->model() : nullptr;
}

} // namespace excc
