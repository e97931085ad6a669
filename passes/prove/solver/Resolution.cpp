// Reverse unit propagation (Goldberg and Novikov, 2003), which turns each learned clause into a
// chain of resolutions. Only the chains that the empty clause needs reach the kernel.
#include "passes/prove/solver/Resolution.h"

#include "support/Stack.h"

#include <stdexcept>

namespace excc::smt {
namespace {

/// A clause of the log, or one derived here: a unit, or the empty clause.
using ClauseId = uint32_t;
constexpr ClauseId noClause = UINT32_MAX;

/// A premise, and the literal of it that is resolved away. The first of a chain has none.
struct Link {
  ClauseId clause;
  Literal pivot;
};

class UnitPropagation {
public:
  UnitPropagation(const ClauseLog &log, Budget &budget)
      : chains(log.entries.size()), log(log), budget(budget), literals(log.literals),
        variables(log.variableCount + 1), watches(2 * variables.size()) {}

  /// Empty for a clause that was given.
  std::vector<std::vector<Link>> chains;

  /// Gives the empty clause, if that follows.
  ClauseId refute() {
    for (ClauseId id = 0; id < log.entries.size(); ++id) {
      if (llvm::any_of(clause(id), [&](Literal literal) { return valueOf(literal) > 0; }))
        continue;
      if (log.entries[id].origin == ClauseLog::learned)
        derive(id);
      if (const ClauseId conflict = attach(id); conflict != noClause)
        return addChain(analyse(conflict, 0));
    }
    return noClause;
  }

private:
  struct Variable {
    int8_t value = 0;
    bool isSeen = false;
    /// For one that holds with nothing assumed, its unit clause.
    ClauseId unit = noClause;
    ClauseId reason = noClause;
  };
  struct Watch {
    ClauseId clause;
    /// While this literal holds, the clause need not be looked at.
    Literal blocker;
  };

  llvm::MutableArrayRef<Literal> clause(ClauseId id) {
    return {literals.data() + log.entries[id].start, log.entries[id].size};
  }
  Variable &variableOf(Literal literal) { return variables[std::abs(literal)]; }
  int valueOf(Literal literal) {
    return literal > 0 ? variables[literal].value : -variables[-literal].value;
  }
  std::vector<Watch> &watchesOf(Literal literal) {
    return watches[2 * static_cast<size_t>(std::abs(literal)) + (literal < 0 ? 1 : 0)];
  }

  void assign(Literal literal, ClauseId reason) {
    variableOf(literal).value = literal > 0 ? 1 : -1;
    variableOf(literal).reason = reason;
    trail.push_back(literal);
  }

  ClauseId addChain(std::vector<Link> chain) {
    chains.push_back(std::move(chain));
    return chains.size() - 1;
  }

  void derive(ClauseId id) {
    for (Literal literal : clause(id))
      if (valueOf(literal) == 0)
        assign(-literal, noClause);
    const ClauseId conflict = propagate();
    if (conflict == noClause)
      throw std::logic_error("a clause that the SAT solver learned does not follow");
    chains[id] = analyse(conflict, 0);
    for (; trail.size() > fixedCount; trail.pop_back())
      variableOf(trail.back()).value = 0;
  }

  /// Gives a clause that fails with nothing assumed, if there is one now.
  ClauseId attach(ClauseId id) {
    const llvm::MutableArrayRef<Literal> own = clause(id);
    size_t open = 0;
    for (Literal &literal : own)
      if (valueOf(literal) == 0)
        std::swap(own[open++], literal);
    if (open == 0)
      return id;
    if (open > 1) {
      watchesOf(own[0]).push_back({id, own[1]});
      watchesOf(own[1]).push_back({id, own[0]});
      return noClause;
    }
    assign(own[0], id);
    const ClauseId conflict = propagate();
    while (fixedCount < trail.size()) {
      const Literal fixed = trail[fixedCount++];
      Variable &variable = variableOf(fixed);
      variable.unit = clause(variable.reason).size() == 1
                          ? variable.reason
                          : addChain(analyse(variable.reason, fixed));
    }
    return conflict;
  }

  /// With two watched literals. Gives a clause that fails, if one does.
  ClauseId propagate() {
    ClauseId conflict = noClause;
    for (size_t next = fixedCount; next < trail.size() && conflict == noClause; ++next) {
      const Literal failed = -trail[next];
      llvm::erase_if(watchesOf(failed), [&](Watch &watch) {
        if (conflict != noClause || valueOf(watch.blocker) > 0)
          return false;
        const llvm::MutableArrayRef<Literal> own = clause(watch.clause);
        if (own[0] == failed)
          std::swap(own[0], own[1]);
        watch.blocker = own[0];
        if (valueOf(own[0]) > 0)
          return false;
        for (Literal &other : own.drop_front(2)) {
          if (valueOf(other) >= 0) {
            std::swap(own[1], other);
            watchesOf(own[1]).push_back(watch);
            return true;
          }
        }
        if (valueOf(own[0]) < 0)
          conflict = watch.clause;
        else
          assign(own[0], watch.clause);
        return false;
      });
    }
    return conflict;
  }

  /// Resolves away each literal of `start` that was propagated, except `kept`.
  std::vector<Link> analyse(ClauseId start, Literal kept) {
    std::vector<Link> chain{{start, 0}};
    llvm::SmallVector<Literal, 32> seen;
    auto see = [&](ClauseId id) {
      for (Literal literal : clause(id))
        if (literal != kept && !std::exchange(variableOf(literal).isSeen, true))
          seen.push_back(-literal);
    };
    see(start);
    for (size_t at = kept != 0 ? 0 : trail.size(); at > fixedCount; --at) {
      const Variable &variable = variableOf(trail[at - 1]);
      if (variable.isSeen && variable.reason != noClause) {
        chain.push_back({variable.reason, trail[at - 1]});
        see(variable.reason);
      }
    }
    for (Literal literal : seen) {
      variableOf(literal).isSeen = false;
      if (variableOf(literal).unit != noClause)
        chain.push_back({variableOf(literal).unit, literal});
    }
    budget.spend(1);
    return chain;
  }

  const ClauseLog &log;
  Budget &budget;
  /// Those of the log, with the two watched ones of each clause first.
  std::vector<Literal> literals;
  std::vector<Variable> variables;
  std::vector<std::vector<Watch>> watches;
  std::vector<Literal> trail;
  /// How much of the trail holds with nothing assumed.
  size_t fixedCount = 0;
};

} // namespace

bool isRefutedByPropagation(const ClauseLog &log, Budget &budget) {
  return UnitPropagation(log, budget).refute() != noClause;
}

Theorem replayRefutation(Logic &logic, const ClauseLog &log,
                         llvm::function_ref<Theorem(uint32_t origin)> given,
                         llvm::function_ref<Term(Literal)> guardOf) {
  UnitPropagation propagation(log, logic.budget);
  const ClauseId empty = propagation.refute();
  if (empty == noClause)
    throw std::logic_error("the SAT solver's proof does not end in a conflict");
  std::vector<Theorem> theorems(propagation.chains.size());
  auto prove = [&](auto &self, ClauseId id) -> Theorem {
    if (theorems[id])
      return theorems[id];
    if (propagation.chains[id].empty())
      return theorems[id] = given(log.entries[id].origin);
    llvm::SmallVector<Theorem, 8> premises;
    llvm::SmallVector<Term, 8> pivots;
    for (const Link &link : propagation.chains[id]) {
      premises.push_back(withStack([&] { return self(self, link.clause); }));
      if (link.pivot != 0)
        pivots.push_back(guardOf(-link.pivot));
    }
    logic.budget.spend();
    return theorems[id] = pivots.empty() ? premises[0] : logic.kernel.resolve(premises, pivots);
  };
  return prove(prove, empty);
}

} // namespace excc::smt
