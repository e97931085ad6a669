// Terms in Coq. Proofs name every term once, so that the text is as small as the graph.
#pragma once

#include "passes/export/coq/Declarations.h"

namespace excc::coq {

/// Upper bounds on the decorations of a term.
struct Level {
  ExceptionDecoration exceptions;
  StateDecoration state;

  bool operator==(const Level &) const = default;
};

/// Each method gives an expression that can stand as an argument, and appends to `out` the
/// definitions that it needs.
class Terms {
public:
  Terms(Context &context, Declarations &declarations, std::string &out)
      : context(context), declarations(declarations), out(out) {}

  std::string name(Term term);
  /// The list of clauses of a `try` or a `catch-core`.
  std::string clauses(Term term);
  /// A proof that `term` is within `level`.
  std::string within(Level level, Term term);

private:
  std::string former(Term term);
  std::string operandsOf(Term term);
  /// The name of a tail of clauses().
  static std::string clausesFrom(Term term, size_t first);
  std::string decoration(Term term);
  std::string proveDecoration(Term term);
  std::string proveClauses(Term term);

  Context &context;
  Declarations &declarations;
  std::string &out;
  llvm::DenseSet<Term> named, decorated, listed;
};

} // namespace excc::coq
