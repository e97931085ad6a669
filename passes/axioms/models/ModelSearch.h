// Small models of axioms, found by Z3. Every equation here is between pure terms.
#pragma once

#include "passes/axioms/models/TableModel.h"
#include "support/Budget.h"

#include <memory>

namespace excc {

struct FoundModel {
  /// Null if none was found.
  std::unique_ptr<TableModel> model;
  /// An argument on which the sides of the goal differ.
  Value input;

  explicit operator bool() const { return model != nullptr; }
};

constexpr unsigned defaultLargestCarrier = 8;

/// A model in which each axiom holds on every argument and `goal`, if there is one, fails. Carriers
/// and numbers are kept small, and operations throw only where they must. Gives up when the budget
/// is out, whose unit takes about as long as that of a Completion. Between paths over abstract
/// types, it tries carriers of up to four times `largestCarrier`.
FoundModel findModel(Context &context, llvm::ArrayRef<Equation> axioms,
                     const std::optional<Equation> &goal, Budget &budget,
                     unsigned largestCarrier = defaultLargestCarrier);

} // namespace excc
