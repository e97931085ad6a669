#include "passes/prove/counterexample/Runs.h"

#include "support/Error.h"

namespace excc {
namespace {

/// The calls of a run that write the outside world. Those of a run that never ends are a lasso: the
/// last `period` of them recur for ever.
class CallLog final : public Interpretation {
public:
  /// The operation, with its argument and the state that it sees.
  using Call = std::pair<const Operation *, Value>;

  explicit CallLog(Interpretation &inner) : inner(inner) {}

  Value apply(const Operation &operation, const Value &input) override {
    Value result = inner.apply(operation, input);
    if (operation.writesWorld())
      calls.emplace_back(&operation, input);
    return result;
  }
  Value some(Type type) override { return inner.some(type); }

  /// Null past the end.
  const Call *at(size_t index) const {
    if (index < calls.size())
      return &calls[index];
    return period == 0 ? nullptr : &calls[calls.size() - period + (index - calls.size()) % period];
  }

  std::vector<Call> calls;
  size_t period = 0;

private:
  Interpretation &inner;
};

/// Runs `term`, which never ends, again, and watches its rounds.
void findPeriod(const Signature &signature, Term term, const Configuration &input, CallLog &log) {
  log.calls.clear();
  llvm::DenseMap<std::pair<uint64_t, uint64_t>, size_t> callsBeforeRound;
  Evaluator evaluator(signature, log);
  evaluator.stepLimit = UINT64_MAX;
  evaluator.observer = [&](const Event &event) {
    if (event.kind == Event::Kind::Round)
      callsBeforeRound[{event.entry, event.round}] = log.calls.size();
    else if (event.kind == Event::Kind::Repeat)
      log.period = log.calls.size() - callsBeforeRound.lookup({event.entry, event.round});
  };
  evaluator.evaluate(term, input);
}

std::optional<size_t> firstDifferentCall(const Runs &runs, const CallLog &left,
                                         const CallLog &right) {
  // Two periodic sequences that agree for the sum of their periods are equal (Fine and Wilf).
  const size_t enough =
      std::max(left.calls.size(), right.calls.size()) + left.period + right.period;
  for (size_t index = 0; index < enough; ++index) {
    const CallLog::Call *one = left.at(index);
    const CallLog::Call *other = right.at(index);
    if ((!one && !runs.ends[0]) || (!other && !runs.ends[1]) || (!one && !other))
      break;
    if (!one || !other || *one != *other)
      return index;
  }
  return std::nullopt;
}

} // namespace

bool callsAreObservable(llvm::ArrayRef<Statement> axioms) {
  auto changesStateByCall = [](Term side) {
    return side->has(HasEffectfulOperation) && side->isModifier();
  };
  return llvm::none_of(axioms, [&](const Statement &axiom) {
    return changesStateByCall(axiom.equation.lhs) || changesStateByCall(axiom.equation.rhs);
  });
}

uint64_t stepsOfAShortRun(const Equation &equation) {
  const uint64_t size = std::max(equation.lhs->unfoldedSize, equation.rhs->unfoldedSize);
  return std::min<uint64_t>(2000 + 4 * size, limits::termSize);
}

Runs runBothSides(const Signature &signature, const Equation &equation,
                  Interpretation &interpretation, const Configuration &input,
                  const RunOptions &options) {
  const bool comparesCalls = holdsLoop(equation) && options.callsAreObservable &&
                             coversFinalState(equation.relation) &&
                             (!input.outcome.exception || coversIncoming(equation.relation));
  const std::array terms{equation.lhs, equation.rhs};
  std::array logs{CallLog(interpretation), CallLog(interpretation)};
  Runs runs;
  for (const size_t side : {0, 1}) {
    Evaluator evaluator(signature, comparesCalls ? logs[side] : interpretation);
    evaluator.stepLimit = options.stepLimit;
    try {
      runs.ends[side] = evaluator.evaluate(terms[side], input);
    } catch (const LimitExceeded &) {
      if (!holdsLoop(equation))
        throw;
    }
    runs.steps += evaluator.stepsTaken();
    if (runs.ends[side] && runs.ends[side]->outcome.neverEnds && !logs[side].calls.empty())
      findPeriod(signature, terms[side], input, logs[side]);
    if (side == 0 && options.betweenSides)
      options.betweenSides();
  }
  runs.sharedCalls = firstDifferentCall(runs, logs[0], logs[1]);
  runs.differ = runs.sharedCalls || (!runs.wasCutOff() && !agree(equation.relation, input,
                                                                 *runs.ends[0], *runs.ends[1]));
  return runs;
}

} // namespace excc
