// Terms in Coq. Proofs name every term once, so that the text is as small as the graph.
#pragma once

#include "passes/export/coq/Level.h"
#include "passes/export/coq/StandIns.h"

namespace excc::coq {

/// Each method gives an expression that can stand as an argument, and appends to `out` the
/// definitions that it needs.
class Terms {
public:
  Terms(Declarations &declarations, StandIns &standIns, std::string &out)
      : declarations(declarations), standIns(standIns), out(out) {}

  std::string name(Term term);
  /// The list of clauses of a `try` or a `catch-core`.
  std::string clauses(Term term);
  /// A proof that `term` is within `level`.
  std::string within(Level level, Term term);

  /// `Plus`, `IsLess`, …
  static std::string name(Operator op);

private:
  std::string former(Term term);
  std::string operandsOf(Term term);
  /// The name of a tail of clauses().
  std::string clausesFrom(Term term, size_t first);
  /// `Definition name`, with the stand-ins that `term` holds as its parameters.
  std::string head(const std::string &name, Term term);
  std::string decoration(Term term);
  std::string proveDecoration(Term term);
  std::string proveClauses(Term term);

  Declarations &declarations;
  StandIns &standIns;
  std::string &out;
  llvm::DenseSet<Term> named, decorated, listed;
};

} // namespace excc::coq
