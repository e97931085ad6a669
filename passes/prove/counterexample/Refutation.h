#pragma once

#include "passes/prove/Knowledge.h"
#include "passes/prove/counterexample/Counterexample.h"
#include "passes/prove/counterexample/SwarmTests.h"

namespace excc {

class Model;

/// The one way to a counterexample: replay in the runtime, on a model that satisfies every axiom.
class Refutation {
public:
  Refutation(Logic &logic, const Module &module, const Printer &printer, const Knowledge *knowledge,
             const Statement &check)
      : logic(logic), context(logic.context), module(module), printer(printer),
        knowledge(knowledge), check(check), schedule(check.equation) {}

  /// Takes a model that the search drew from one path, with no regard for the axioms. True if the
  /// search need not go on.
  bool tryPath(Interpretation &model, const Configuration &input);
  /// Runs the check on seeded tests, which costs far less than a proof; `thoroughly`, on many more
  /// and longer ones.
  void tryTests(bool thoroughly);
  /// Looks for a model of the axioms with small carriers.
  void trySmallModels(Budget &budget);

  std::optional<Counterexample> found;

private:
  Runs run(Interpretation &interpretation, const Configuration &input, uint64_t stepLimit);
  /// Runs the check in a model of the axioms that follows `model`, and keeps a counterexample if
  /// the sides differ.
  Runs refuteIn(Interpretation &model, const Configuration &input, uint64_t stepLimit);
  bool tryModel(Model &model, const Configuration &input, uint64_t stepLimit);
  void tryPathWithLoops(Interpretation &model, const Configuration &input);
  void keep(Interpretation &interpretation, const Configuration &input, uint64_t stepLimit);
  void keepShrunk(Script script);
  /// Whether any interpretation can be made a model of the axioms.
  bool hasModels() const;
  std::string failingEquation(Interpretation &interpretation, const Configuration &input);

  Logic &logic;
  Context &context;
  const Module &module;
  const Printer &printer;
  const Knowledge *knowledge;
  const Statement &check;
  SwarmSchedule schedule;
  uint64_t stepsOnPaths = 0;
};

} // namespace excc
