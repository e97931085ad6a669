#pragma once

#include "ir/Printer.h"
#include "runtime/Evaluator.h"

#include <array>
#include <optional>

namespace excc {

/// Why a check fails, as text in the user's own names.
struct Counterexample {
  using Bindings = std::vector<std::pair<std::string, std::string>>;

  struct Step {
    /// Zero for a note that stands for steps left out.
    uint32_t line;
    std::string text;
    bool isFirstDifference = false;
  };
  struct Side {
    std::string name;
    std::vector<Step> steps;
    /// Also "never ends", or "goes on" for a run that was left after its first difference.
    std::string outcome;
    /// The locations at the end that differ between the sides.
    Bindings state;
  };

  /// A value, or `throw E(3)` for an incoming exception.
  std::string input;
  /// The input by the names of a function's parameters, where it has them.
  Bindings arguments;
  /// The start of the locations that play a part.
  Bindings state;
  /// What `some` is.
  Bindings choices;
  std::array<Side, 2> sides;
  std::string difference;
  /// In the paper's fragment, the pure equation that fails.
  std::string equation;
  /// Whether a side is a `fn`. Its author would not recognise `equation`, so the text leaves it
  /// out.
  bool isAboutFunctions = false;
  /// How the outcomes differ, if it is in more than a value. It stands for an absurd `equation`.
  std::string clash;
  /// Whether the text says what Foreign is.
  bool explainsForeign = false;
  /// Under axioms, the model of them.
  std::vector<std::string> model;

  /// Indented lines.
  std::string text() const;
  /// Applies `respell` to all text that holds values.
  void respell(llvm::function_ref<std::string(std::string)> respell);
};

/// Runs both sides of `check` in the runtime, as runBothSides() does. Nothing unless they differ.
/// `interpretation` satisfies `axioms`.
std::optional<Counterexample> replay(const Context &context, const Printer &printer,
                                     const Statement &check, Interpretation &interpretation,
                                     const Configuration &input, llvm::ArrayRef<Statement> axioms,
                                     uint64_t stepLimit = limits::evaluationSteps);

} // namespace excc
