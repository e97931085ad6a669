// The structured IR: what a front end makes of a function. It is a typed tree of expressions, with
// variables, labelled exits and handlers. Builder.h makes it, and Elaborate.h turns it into a term.
#pragma once

#include "ir/Term.h"

namespace excc::structured {

/// A piece of source text. Lines and columns count from 1; line 0 marks what no user wrote.
struct Span {
  uint32_t line = 0;
  uint32_t column = 0;
  /// Offsets into the text, in the front end's own unit.
  uint32_t begin = 0;
  uint32_t end = 0;

  explicit operator bool() const { return line != 0; }
};

/// Bound in exactly one place: as a parameter, or by a `let`, an arm or a clause. Any may be
/// assigned.
struct Variable;
/// Names one labelled block or loop.
struct Label;
/// An expression, a pattern or a clause. Each is used in one place only: the IR is a tree.
struct Expr;

/// It lives as long as its Builder.
struct Function {
  /// A pattern for the argument.
  Expr *parameter = nullptr;
  Expr *body = nullptr;
  /// Where `return` goes.
  Label *exit = nullptr;
};

} // namespace excc::structured
