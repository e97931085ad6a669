#include "passes/prove/solver/NumberFacts.h"

#include "ir/Packing.h"
#include "support/Stack.h"

#include "llvm/Support/SaveAndRestore.h"

namespace excc {

/// How many calculations a quick check looks into.
constexpr size_t nearby = 24;

using Node = NumberProblem::Node;

/// Connects a problem's formula with the values in the program that it was drawn from.
class NumberFacts::Instance {
public:
  Instance(Valuation &valuation, const NumberProblem &problem, Term inProgress)
      : valuation(valuation), logic(valuation.values.logic), context(logic.context),
        problem(problem), inProgress(inProgress), arguments(problem.variableCount) {}

  /// `value === the node's formula, over arguments`.
  ProvedValue link(Term value, uint32_t place) {
    if (auto known = links.find({value, place}); known != links.end())
      return known->second;
    const ProvedValue linked = withStack([&] { return makeLink(value, problem.nodes[place]); });
    return links[{value, place}] = linked;
  }

  /// The fact as it is trusted, applied to the arguments that link() found.
  Theorem appliedFact() {
    Term tuple = foldPacked(
        llvm::ArrayRef<Term>(arguments), [](Term argument) { return argument; },
        [&](Term left, Term right) { return context.pair(left, right); });
    Type numbers = tuple->target;
    std::vector<Term> formulas;
    for (const Node &node : problem.nodes) {
      if (node.form == Node::Variable)
        formulas.push_back(variable(numbers, node.left));
      else
        formulas.push_back(context.compose(
            node.origin->outer(), node.form == Node::Numeral ? context.terminal(numbers)
                                  : node.form == Node::Unary
                                      ? formulas[node.left]
                                      : context.pair(formulas[node.left], formulas[node.right])));
    }
    llvm::SmallVector<Term, 4> guards;
    for (const auto &[place, outcome] : problem.goals)
      guards.push_back(context.pair(formulas[place], logic.constant(outcome, numbers)));
    return valuation.values.instantiate(logic.kernel.trust(guards), tuple);
  }

private:
  Term variable(Type numbers, uint32_t index) {
    Term part = context.id(numbers);
    for (bool left : packedPath(index, problem.variableCount))
      part =
          context.compose(left ? context.first(part->target) : context.second(part->target), part);
    return part;
  }

  Theorem assume(Term one, Term other) {
    return one == other ? nullptr : logic.kernel.guard(one, other);
  }

  ProvedValue makeLink(Term value, const Node &node) {
    if (node.form == Node::Numeral)
      return {node.origin, assume(value, node.origin)};
    if (node.form == Node::Variable) {
      Term &argument = arguments[node.left];
      argument = argument ? argument : value;
      return {argument, assume(value, argument)};
    }
    Term head = value == inProgress || value->target->isBool() ? value : valuation.head(value).term;
    Term operands = head->inner();
    ProvedValue inner = link(node.form == Node::Unary ? operands : operands->left(), node.left);
    if (node.form == Node::Binary) {
      const ProvedValue right = link(operands->right(), node.right);
      inner = {context.pair(inner.value, right.value),
               logic.inPair(operands->left(), inner.proof, operands->right(), right.proof)};
    }
    const ProvedValue result = valuation.values.apply(head->outer(), inner.value);
    return {result.value, logic.chain({assume(value, head),
                                       logic.inside(head->outer(), inner.proof), result.proof})};
  }

  Valuation &valuation;
  Logic &logic;
  Context &context;
  const NumberProblem &problem;
  Term inProgress;
  std::vector<Term> arguments;
  llvm::DenseMap<std::pair<Term, uint32_t>, ProvedValue> links;
};

/// The grounds of the calculations and numerals that the comparisons reach through no join.
llvm::DenseSet<Term> NumberFacts::writtenIn(llvm::ArrayRef<Source> sources) {
  llvm::DenseSet<Term> written;
  llvm::SmallVector<Term, 16> pending;
  for (const Source &source : sources)
    pending.push_back(source.comparison);
  for (size_t next = 0; next < std::min(pending.size(), 4 * nearby); ++next) {
    Term value = pending[next];
    if (isNumeral(value))
      written.insert(value);
    if (!isCalculation(value))
      continue;
    llvm::append_range(pending, operandsOf(value));
    if (value->target->isBool())
      continue;
    Term known = valuation.knownGround(value);
    written.insert(
        known ? known
              : logic.context.compose(value->outer(), valuation.ground(value->inner()).term));
  }
  return written;
}

NumberProblem NumberFacts::problemOf(llvm::ArrayRef<Source> sources, size_t calculationsToOpen) {
  llvm::SmallVector<Constraint, 8> constraints;
  for (const Source &source : sources)
    constraints.push_back(source.constraint);
  if (!valuation.abstractsJoins || checkingPath)
    return {constraints, calculationsToOpen};
  const llvm::DenseSet<Term> written = writtenIn(sources);
  return {constraints, calculationsToOpen, &written};
}

std::optional<NumberFacts::Source> NumberFacts::sourceAt(Level level) {
  const Trail::Decision &decision = valuation.trail.at(level);
  if (!isCalculation(decision.subject))
    return std::nullopt;
  return Source{
      {decision.subject, decision.outcome}, valuation.head(sumOf(decision.test)).term, level};
}

/// `comparison === true` or `false`, as the source has it.
Theorem NumberFacts::outcomeOf(const Source &source) {
  Term test = values.observe(Observer::IsLeft, source.comparison);
  Theorem decided = source.level == 0
                        ? logic.kernel.guard(test, values.constant(source.constraint.outcome))
                        : valuation.assume(valuation.trail.at(source.level));
  if (Term written = decided->lhs->inner(); written != source.comparison)
    decided = logic.chain(
        {logic.flip(logic.inside(test->outer(), logic.kernel.guard(written, source.comparison))),
         decided});
  return values.asInjection(source.comparison, source.constraint.outcome, decided);
}

bool NumberFacts::unsolvable(llvm::ArrayRef<Source> sources, size_t calculationsToOpen) {
  return solver.solve(problemOf(sources, calculationsToOpen)).result == NumberAnswer::Unsolvable;
}

NumberProblem NumberFacts::leastOpened(llvm::ArrayRef<Source> sources, size_t atMost) {
  for (size_t opened = 0;; opened = std::min(atMost, opened + 1 + opened / 4)) {
    NumberProblem problem = problemOf(sources, opened);
    if (opened == atMost || problem.fullyOpened ||
        solver.solve(problem).result == NumberAnswer::Unsolvable)
      return problem;
  }
}

Theorem NumberFacts::conflict(llvm::ArrayRef<Source> sources, size_t atMost, Term inProgress) {
  const NumberProblem problem = leastOpened(sources, atMost);
  Instance instance(valuation, problem, inProgress);
  llvm::SmallVector<Theorem, 4> guardsHold;
  for (auto [source, goal] : llvm::zip(sources, problem.goals))
    guardsHold.push_back(logic.chain(
        {logic.flip(instance.link(source.comparison, goal.first).proof), outcomeOf(source)}));
  // A comparison of numerals has been computed, and needs no solver.
  for (Theorem holds : guardsHold)
    if (isInjection(holds->lhs) && holds->lhs != holds->rhs)
      return values.contradiction(holds);
  Theorem contradiction = instance.appliedFact();
  for (Theorem holds : guardsHold)
    if (llvm::is_contained(contradiction->guards(), logic.context.pair(holds->lhs, holds->rhs)))
      contradiction = logic.kernel.cut(holds, contradiction);
  return contradiction;
}

/// Drops the oldest constraints first: recent ones are the likeliest to hold on other paths too.
Conflict NumberFacts::smallestConflict(std::vector<Source> sources, size_t atMost) {
  constexpr size_t worthShrinking = 32;
  for (size_t index = 0; sources.size() > 1 && index < sources.size();) {
    if (sources.size() > worthShrinking)
      break;
    std::vector<Source> fewer = sources;
    fewer.erase(fewer.begin() + static_cast<ptrdiff_t>(index));
    if (unsolvable(fewer, atMost))
      sources = std::move(fewer);
    else
      ++index;
  }
  return {conflict(sources, atMost), sources.front().level};
}

Conflict NumberFacts::recentConflict() {
  constexpr Level decisionsBack = 32;
  constexpr size_t mostConstraints = 6;
  const Level level = valuation.trail.level();
  const std::optional<Source> last = sourceAt(level);
  if (!last)
    return {};
  llvm::DenseSet<Term> mentioned;
  auto related = [&](const Source &source) {
    const NumberProblem problem = problemOf(source, nearby);
    if (!mentioned.empty() && llvm::none_of(problem.nodes, [&](const Node &node) {
          return mentioned.count(node.origin);
        }))
      return false;
    for (const Node &node : problem.nodes)
      if (node.form != Node::Numeral)
        mentioned.insert(node.origin);
    return true;
  };
  std::vector<Source> window;
  for (Level at = level; at > 0 && level - at < decisionsBack && window.size() < mostConstraints;
       --at)
    if (const std::optional<Source> source = sourceAt(at);
        source && valuation.trail.levelOf(source->constraint.comparison) == at && related(*source))
      window.insert(window.begin(), *source);
  if (problemOf(window, nearby).guess())
    return {};
  for (size_t count : {size_t{1}, size_t{2}, window.size()}) {
    const auto recent = llvm::ArrayRef<Source>(window).take_back(count);
    if (unsolvable(recent, nearby))
      return smallestConflict(recent, nearby);
  }
  return {};
}

/// The last few, and those in the last few conflicts: one early test often rules out many paths.
std::vector<NumberFacts::Source> NumberFacts::likelyCulprits(llvm::ArrayRef<Source> sources) const {
  constexpr size_t few = 4;
  std::vector<Source> likely;
  for (const Source &source : sources) {
    const auto blamed = lastBlamed.find(source.constraint.comparison);
    if (sources.end() - &source <= ptrdiff_t{few} ||
        (blamed != lastBlamed.end() && pathConflicts - blamed->second <= few))
      likely.push_back(source);
  }
  return likely;
}

NumberFacts::Verdict NumberFacts::checkPath() {
  const llvm::SaveAndRestore<bool> checking(checkingPath, true);
  std::vector<Source> sources;
  for (Level level = 1; level <= valuation.trail.level(); ++level)
    if (const std::optional<Source> source = sourceAt(level);
        source && valuation.trail.at(level).previous == 0)
      sources.push_back(*source);
  if (std::vector<Source> few = likelyCulprits(sources);
      2 * few.size() < sources.size() && unsolvable(few, NumberProblem::openAll))
    sources = std::move(few);
  const NumberProblem problem = problemOf(sources, NumberProblem::openAll);
  const NumberAnswer &answer = solver.solve(problem);
  Verdict verdict;
  if (answer.result == NumberAnswer::Unsolvable) {
    std::vector<Source> core;
    for (size_t place : answer.core) {
      core.push_back(sources[place]);
      lastBlamed[sources[place].constraint.comparison] = pathConflicts;
    }
    ++pathConflicts;
    verdict.conflict = smallestConflict(std::move(core), NumberProblem::openAll).contradiction;
  } else if (answer.result == NumberAnswer::Solvable) {
    verdict.solution.emplace();
    for (const Node &node : problem.nodes)
      if (node.form == Node::Variable)
        (*verdict.solution)[node.origin] = answer.solution[node.left];
  }
  return verdict;
}

/// `comparison === true`, for a comparison that no numbers make false.
Theorem NumberFacts::cannotFail(const Source &failing, Term inProgress) {
  Kernel &kernel = logic.kernel;
  const Fork fork = values.fork(values.observe(Observer::IsLeft, failing.comparison));
  Theorem holds = values.asInjection(failing.comparison, true, fork.assuming(true));
  Theorem otherwise = kernel.absurd(conflict(failing, nearby, inProgress), holds->lhs, holds->rhs);
  return kernel.cases(fork.test, holds, kernel.exceptionEq1(otherwise));
}

Theorem NumberFacts::identity(Term calculation, Term ground, Term other) {
  Term grounded = values.equality(ground, valuation.ground(other).term);
  const Source failing{{grounded, false}, values.equality(calculation, other)};
  if (!unsolvable(failing, nearby))
    return nullptr;
  return logic.kernel.equalNumbers(cannotFail(failing, calculation));
}

Theorem NumberFacts::equalsItself(Term number) {
  Term comparison = values.equality(number, number);
  if (isNumeral(number))
    return values.apply(comparison->outer(), comparison->inner()).proof;
  return cannotFail({{comparison, false}, comparison}, nullptr);
}

} // namespace excc
