// How `excc reduce` shows the pure equations of a check.
#pragma once

#include "ir/Printer.h"
#include "passes/reduce/Reduction.h"

namespace excc {

struct EquationText {
  /// Terms that read back, and their type.
  std::string lhs;
  std::string rhs;
  std::string type;
  /// For people, in wrapped lines: over variables where the check names a `fn` or the equation has
  /// cases, and else as a check.
  std::string whole;
};

/// Throws LimitExceeded if one is too large to write out.
std::vector<EquationText> printConsequences(Logic &logic, const Printer &printer,
                                            const Equation &check,
                                            const Consequences &consequences);

} // namespace excc
