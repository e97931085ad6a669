// Words for a syntax error: what was expected, or how to spell a habit from another language.
#pragma once

#include "frontend/exc/syntax/SyntaxBuilder.h"

namespace excc {

/// What the parser was reading.
enum class Reading : uint8_t { Declaration, Type, Term, Pattern, Function };

struct Unexpected {
  /// Reads the declaration from its first token.
  Lexer start;
  /// The declaration's last few tokens, ending with the one that is not allowed.
  llvm::ArrayRef<Lexeme> recent;
  /// Goes on after that one.
  Lexer ahead;
  llvm::ArrayRef<TokenKind> expected;
  Reading reading;
};

SyntaxError explain(const Unexpected &unexpected, llvm::StringRef source);

} // namespace excc
