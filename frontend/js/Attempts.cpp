#include "frontend/js/Attempts.h"

#include "frontend/js/Bindings.h"

#include <set>
#include <unordered_set>

namespace excc::js {
namespace {

/// What decides how a call enters and leaves the body.
std::tuple<unsigned, bool, bool> sortOf(const Function &function) {
  const Node *constructed = classConstructedBy(function);
  return {function.node->flags & (Node::Async | Node::Generator), constructed != nullptr,
          constructed && constructed->children[1]};
}

/// The first effect of `one` that has no like in `other`.
std::optional<Place> strayEffect(const Translation &one, const Translation &other) {
  std::unordered_set<size_t> theirs;
  for (const auto &[hash, place] : other.effects)
    theirs.insert(hash);
  for (const auto &[hash, place] : one.effects)
    if (!theirs.contains(hash))
      return place;
  return std::nullopt;
}

} // namespace

struct Attempts::Trial {
  Attempt attempt;
  unsigned consulted = 0;
  /// Its place among the functions.
  size_t index = 0;
};

Attempts::Trial Attempts::prepare(const Linkage &linkage, const Function &function,
                                  unsigned assumptions) {
  const Function &partner = *linkage.partnerOf(function);
  Trial trial;
  Attempt &attempt = trial.attempt;
  attempt.assumptions = assumptions;
  if (sortOf(function) != sortOf(partner)) {
    attempt.obstacle = {"only one of the two is async, a generator or a class's constructor",
                        function.node->place};
    return trial;
  }
  const Translation before = translate(model, linkage, *files.before, function, assumptions);
  const Translation after = translate(model, linkage, *files.after, partner, assumptions);
  trial.consulted = before.consulted | after.consulted;
  attempt.uses = before.uses;
  // Asked for alone, a pair has no other verdict beside it that would show a wrong pairing.
  if (options.function)
    attempt.uses.insert(before.owners.begin(), before.owners.end());
  for (const Function *used : after.uses)
    attempt.uses.insert(linkage.partnerOf(*used));
  if (before.body && after.body)
    attempt.equation = {before.body, after.body};

  if (before.obstacle || after.obstacle) {
    attempt.obstacleInAfter = !before.obstacle || (before.body && !after.body);
    attempt.obstacle = *(attempt.obstacleInAfter ? after : before).obstacle;
    return trial;
  }
  std::optional<Place> place = strayEffect(before, after);
  attempt.obstacleInAfter = !place && (place = strayEffect(after, before));
  attempt.obstacle = {"the two functions differ in the model",
                      place.value_or(function.node->place)};
  return trial;
}

void Attempts::decide(llvm::MutableArrayRef<Trial> trials) {
  Module module;
  module.operations = model.operations;
  std::set<std::pair<Term, Term>> asked;
  for (const Trial &trial : trials) {
    const Equation &equation = trial.attempt.equation;
    const std::pair sides(equation.lhs, equation.rhs);
    if (equation.lhs && !decided.contains(sides) && asked.insert(sides).second)
      module.checks.push_back({"", equation, 0});
  }
  const size_t total = decided.size() + module.checks.size();
  size_t next = 0;
  if (!module.checks.empty())
    options.prove(model.context, module, [&](CheckResult result) {
      const Equation &equation = module.checks[next++].equation;
      decided[{equation.lhs, equation.rhs}] = std::move(result);
      if (options.progress)
        options.progress(decided.size(), total);
    });
  for (Trial &trial : trials) {
    Attempt &attempt = trial.attempt;
    if (attempt.equation.lhs)
      attempt.result = decided.at({attempt.equation.lhs, attempt.equation.rhs});
    if (!attempt.result.gaveUp.empty())
      attempt.obstacle.reason = attempt.result.gaveUp;
  }
}

std::vector<Attempt> Attempts::run(const Linkage &linkage,
                                   llvm::ArrayRef<const Function *> functions) {
  std::vector<Attempt> best(functions.size());
  std::vector<unsigned> consulted(functions.size());
  // Tries each function under the assumptions that `choose` gives it, if any.
  auto round = [&](auto choose) {
    std::vector<Trial> trials;
    for (size_t index = 0; index < functions.size(); ++index) {
      if (const std::optional<unsigned> assumptions = choose(best[index], consulted[index])) {
        trials.push_back(prepare(linkage, *functions[index], *assumptions));
        trials.back().index = index;
      }
    }
    decide(trials);
    for (Trial &trial : trials) {
      consulted[trial.index] |= trial.consulted;
      trial.attempt.assumptions &= trial.consulted;
      if (trial.attempt.result.proved || !best[trial.index].result.proved)
        best[trial.index] = std::move(trial.attempt);
    }
  };
  using Choice = std::optional<unsigned>;
  round([](const Attempt &, unsigned) { return Choice(0); });
  if (options.strict)
    return best;
  // The commonest need first. Each set makes the checks smaller in one way and harder in another.
  for (const unsigned set :
       {unsigned{StableNames}, unsigned{StableNames | PureConversions}, allAssumptions})
    round([&](const Attempt &attempt, unsigned relevant) {
      const bool isNew = (set & relevant) != attempt.assumptions;
      return attempt.equation.lhs && !attempt.result.proved && isNew ? Choice(set) : Choice();
    });
  // The last one added was needed. Those before it may not be.
  for (const unsigned spare : {PureConversions, StableNames})
    round([&](const Attempt &attempt, unsigned) {
      const bool maySpare = (attempt.assumptions & spare) && attempt.assumptions >= 2 * spare;
      return attempt.result.proved && maySpare ? Choice(attempt.assumptions & ~spare) : Choice();
    });
  return best;
}

} // namespace excc::js
