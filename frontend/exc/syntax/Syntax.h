// A file as parsed. Trees are stored flat, in postfix order: a node follows its operands.
#pragma once

#include "frontend/exc/Reporter.h"
#include "frontend/exc/syntax/Symbols.h"
#include "support/Arena.h"

#include "llvm/ADT/ArrayRef.h"

#include <deque>

namespace excc {

/// Each comment gives a node's operands, then its `data`.
enum class Form : uint8_t {
  // Types, terms and expressions.
  Name,       ///< -; a symbol
  Number,     ///< -; its digits' count
  Truth,      ///< -; 0 or 1
  Arithmetic, ///< none in a term, two in an expression; an Operator
  Throw,      ///< none in a term, the argument in an expression; the exception
  Try,        ///< the body, then clauses
  Clause,     ///< the handler, in an expression between a pattern and Alternatives; the exception
  Tuple,      ///< the parts of a product type, a pair, a tuple or a pattern
  Loop,       ///< a term or a block; its label or None

  // Types only.
  Sum,

  // Terms only.
  Compose,    ///< the factors, as written
  Power,      ///< the term; the exponent
  Annotation, ///< the term; the first of its two types
  Indexed,    ///< a Subscript; the symbol before `[`
  Subscript,  ///< -; the symbol inside `[ ]`
  Initial,
  Terminal,
  Copair,
  CatchCore, ///< clauses
  TryCore,

  // Expressions only.
  Call, ///< the argument; the callee
  Not,
  And,
  Or,
  If,      ///< the condition and one or two branches
  Finally, ///< the guarded expression and the block
  Rethrow,
  Return,      ///< the value
  Block,       ///< statements; 1 if the last gives the block's value
  Let,         ///< a pattern and a value; a type or noType
  Var,         ///< a Bind and a value; a type or noType
  Assign,      ///< the value; the variable or location
  Bind,        ///< -; the symbol that a pattern binds
  Parameter,   ///< a Bind; its type
  Alternative, ///< -; an exception after a `|` of a clause
  While,       ///< the condition and a block; its label or None
  Labelled,    ///< a block; its label
  Break,       ///< -; a label or None
  Continue,    ///< -; a label or None

  // The effects of an operation. Each has a symbol, which is None for a bare keyword.
  Throws,
  Reads,
  Writes,
};

inline bool holdsSymbol(Form form) {
  using enum Form;
  return form == Name || form == Throw || form == Clause || form == Indexed || form == Subscript ||
         form == Call || form == Assign || form == Bind || form == Loop || form >= Alternative;
}
inline bool holdsType(Form form) {
  return form == Form::Annotation || form == Form::Let || form == Form::Var ||
         form == Form::Parameter;
}

struct Node {
  Form form : 8;
  uint32_t operands : 24;
  Offset offset;
  uint32_t data;
};

/// A place in Syntax::typeEnds.
using TypeIndex = uint32_t;
constexpr TypeIndex noType = UINT32_MAX;

struct Declaration {
  /// One of the keywords that start a declaration.
  TokenKind keyword = TokenKind::End;
  bool isWeak = false;
  Offset start = 0;
  /// The name or label, if there is one.
  Symbol name = symbols::None;
  Offset nameOffset = 0;
  /// An exception's or location's type, a function's result, or the first of an operation's two.
  TypeIndex type = noType;
  /// A term; the two sides of an equation; a function's parameters and block; effects; or the
  /// Name of the exception that this one extends.
  llvm::ArrayRef<Node> body;
};

struct Syntax {
  llvm::StringRef text;
  Symbols symbols;
  std::deque<Declaration> declarations;
  /// Those with a syntax error, of which only the keyword, the name and their places are known.
  std::vector<Declaration> broken;
  std::vector<Node> typeNodes;
  std::vector<uint32_t> typeEnds;
  Arena arena;

  llvm::ArrayRef<Node> type(TypeIndex index) const {
    const uint32_t start = index == 0 ? 0 : typeEnds[index - 1];
    return llvm::ArrayRef<Node>(typeNodes).slice(start, typeEnds[index] - start);
  }
};

/// Fills `syntax` from its `text`, on up to `threads` threads, or on all cores for 0.
void parseSyntax(Syntax &syntax, Reporter &reporter, unsigned threads);

} // namespace excc
