#include "passes/prove/solver/Sat.h"

#include "passes/prove/solver/Resolution.h"

#include <cadical.hpp>
#include <exception>
#include <utility>

namespace excc::smt {

/// Logs what CaDiCaL learns, and stops it when the budget is spent.
class Sat::Engine final : public CaDiCaL::Learner, public CaDiCaL::Terminator {
public:
  explicit Engine(Sat &owner) : owner(owner) {
    // Inprocessing would derive clauses that a Learner is not told of.
    solver.configure("plain");
    // Each solution should be near the last, and cheap.
    solver.set("lucky", 0);
    solver.set("profile", 0);
    solver.set("quiet", 1);
    solver.connect_learner(this);
    solver.connect_terminator(this);
  }

  bool learning(int size) override {
    // A conflict takes about as long as this many steps of a proof.
    constexpr uint64_t workPerConflict = 64;
    ClauseLog &log = owner.clauses;
    log.entries.push_back({static_cast<uint32_t>(log.literals.size()), static_cast<uint32_t>(size),
                           ClauseLog::learned});
    unpaid += workPerConflict + size;
    return true;
  }

  void learn(int literal) override {
    if (literal != 0)
      owner.clauses.literals.push_back(owner.translate(literal));
  }

  bool terminate() override {
    try {
      owner.budget.spend(std::exchange(unpaid, 0));
    } catch (const OutOfBudget &) {
      stop = std::current_exception();
    }
    return stop != nullptr;
  }

  CaDiCaL::Solver solver;
  /// Thrown once CaDiCaL has returned.
  std::exception_ptr stop;

private:
  Sat &owner;
  uint64_t unpaid = 0;
};

Sat::Sat(Budget &budget) : budget(budget) {}
Sat::~Sat() = default;

Literal Sat::addVariable(bool usual) {
  usualValues.push_back(usual);
  return ++clauses.variableCount;
}

void Sat::add(llvm::ArrayRef<Literal> clause) {
  clauses.entries.push_back({static_cast<uint32_t>(clauses.literals.size()),
                             static_cast<uint32_t>(clause.size()), givenCount++});
  clauses.literals.insert(clauses.literals.end(), clause.begin(), clause.end());
}

bool Sat::solve() {
  // CaDiCaL assigns this many variables in the time of one step of a proof.
  constexpr int variablesPerStep = 8;
  constexpr int satisfiable = 10;
  budget.spend(1 + clauses.variableCount / variablesPerStep);
  // Starting CaDiCaL takes longer than all the rest of an easy question.
  if (!engine && isRefutedByPropagation(clauses, budget))
    return false;
  if (!engine)
    engine = std::make_unique<Engine>(*this);
  CaDiCaL::Solver &solver = engine->solver;
  for (; entriesSeen < clauses.entries.size(); ++entriesSeen) {
    for (Literal literal : clauses.literalsOf(clauses.entries[entriesSeen]))
      solver.add(translate(literal));
    solver.add(0);
  }
  const int status = solver.solve();
  if (engine->stop)
    std::rethrow_exception(engine->stop);
  entriesSeen = clauses.entries.size();
  variablesSolved = status == satisfiable ? solver.vars() : 0;
  if (status != satisfiable)
    engine.reset();
  return status == satisfiable;
}

std::optional<bool> Sat::value(Literal variable) const {
  if (variable > variablesSolved)
    return std::nullopt;
  return (engine->solver.val(variable) > 0) == usualValues[variable];
}

} // namespace excc::smt
