// The theorem `source === lowered`, by (lower) at each `throw` and `try`, and congruence elsewhere.
//
// (lower) takes the translation as the meaning of the two forms. What justifies that is derived
// without it, in Rules.h and LoweringCheck.h.
#pragma once

#include "passes/prove/derived/Logic.h"

#include "llvm/ADT/DenseMap.h"

namespace excc {

class LoweringProof {
public:
  explicit LoweringProof(Logic &logic) : logic(logic) {}

  /// Of two terms that LoweringCheck accepts, with all the definitions that they name. Null if they
  /// are one term.
  Theorem prove(Term source, Term lowered);

private:
  Theorem proveNode(Term source, Term lowered);

  Logic &logic;
  llvm::DenseMap<std::pair<Term, Term>, Theorem> known;
};

} // namespace excc
