// Where printed text needs a type annotation to read back as the term that it came from.
#pragma once

#include "ir/Module.h"

#include "llvm/ADT/DenseSet.h"

namespace excc {

/// A subterm's place in a written-out term: the number of factors and forms before it.
using Place = uint64_t;

struct Annotations {
  /// The leaves to annotate. The right side of an equation is numbered on from the left.
  llvm::DenseSet<Place> leaves;
  /// Whether an equation's type is open, so that its left side needs one.
  bool wholeLhs = false;
};

/// For a term whose own type is given.
Annotations findAnnotations(Term term);
Annotations findAnnotations(const Equation &equation);

} // namespace excc
