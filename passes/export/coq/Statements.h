// Terms and equations written out, as a reader of the source would know them.
#pragma once

#include "ir/Module.h"
#include "passes/export/coq/Terms.h"

namespace excc::coq {

/// A term too large to read is given by its name in Terms.
class Statements {
public:
  Statements(Declarations &declarations, Terms &terms) : declarations(declarations), terms(terms) {}

  /// `term X Y`
  std::string arrow(Term term);
  /// For a place where Coq knows its type.
  std::string term(Term term);
  std::string equation(const Equation &equation);

private:
  /// When Coq's unification finds one end of a term's type.
  enum Known : uint8_t { Never, FromOtherEnd, Always };
  struct Ends {
    Known source;
    Known target;
  };

  Ends endsOf(Term term);
  Ends endsOfForm(Term term);
  std::string writtenOut(Term term);
  std::string annotated(Term term, const std::string &text);

  Declarations &declarations;
  Terms &terms;
  llvm::DenseMap<Term, Ends> ends;
};

} // namespace excc::coq
