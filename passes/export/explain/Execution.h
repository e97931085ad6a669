// Recognises, within a derivation, an equation that was proved by running both of its sides.
#pragma once

#include "kernel/Theorem.h"

#include <array>
#include <optional>

namespace excc {

/// One side, run on an arbitrary argument and state.
struct SymbolicRun {
  Term program = nullptr;
  /// Null if there was nothing to run.
  Theorem proof = nullptr;
  /// The result; if `mayThrow`, a sum of the result and the exception.
  Term value = nullptr;
  /// Null if neither side uses the state.
  Term state = nullptr;
  bool mayThrow = false;
};

struct Execution {
  std::array<SymbolicRun, 2> runs;
  /// The pure equation between the runs' values or, if `comparesStates`, `<value, state>`.
  Theorem agreement = nullptr;
  bool comparesStates = false;
  Relation relation = Relation::Strong;
};

/// Nothing unless `theorem` has the shape that PureImage::lift gives.
std::optional<Execution> asExecution(Theorem theorem);

/// Whether `term` has the form that Values.h describes, as far as a glance at its top can tell.
bool looksLikeValue(Term term);

/// Without the steps at its root that only change the relation.
Theorem inAnyRelation(Theorem theorem);

} // namespace excc
