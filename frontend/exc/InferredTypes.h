#pragma once

#include "frontend/exc/Source.h"
#include "ir/Term.h"

#include "llvm/ADT/DenseMap.h"

namespace excc {

/// What an editor shows on hover, by the offset of a name. It holds the declarations that were
/// checked without an error, even if others have one.
struct InferredTypes {
  /// Each `op`, `def` and `fn` where it is declared, and each name in a term.
  llvm::DenseMap<Offset, Term> terms;
  /// Each parameter and variable where it is bound.
  llvm::DenseMap<Offset, Type> variables;
};

} // namespace excc
