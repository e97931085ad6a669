#pragma once

#include "passes/prove/Knowledge.h"
#include "passes/prove/counterexample/Counterexample.h"

namespace excc {

class Model;
struct Script;

/// The one way to a counterexample: replay in the runtime, on a model that satisfies every axiom.
class Refutation {
public:
  Refutation(Logic &logic, const Module &module, const Printer &printer, const Knowledge *knowledge,
             const Statement &check)
      : logic(logic), context(logic.context), module(module), printer(printer),
        knowledge(knowledge), check(check) {}

  /// Takes a model that the search drew from one path, with no regard for the axioms. True if the
  /// search need not go on.
  bool tryPath(Interpretation &model, const Configuration &input);
  /// These two make a few runs, for a file without axioms.
  void tryHabits();
  void tryRandomModels();
  /// Looks for a model of the axioms with small carriers.
  void trySmallModels(Budget &budget);

  std::optional<Counterexample> found;

private:
  bool differ(Interpretation &interpretation, const Configuration &input);
  bool tryModel(Model &model, const Configuration &input);
  void tell(Interpretation &interpretation, const Configuration &input);
  /// False if the sides do not differ on the script.
  bool tellShortly(Script script);
  std::string failingEquation(Interpretation &interpretation, const Configuration &input);

  Logic &logic;
  Context &context;
  const Module &module;
  const Printer &printer;
  const Knowledge *knowledge;
  const Statement &check;
};

} // namespace excc
