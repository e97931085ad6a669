#pragma once

#include "frontend/exc/syntax/Lexer.h"
#include "frontend/exc/syntax/Syntax.h"

#include <antlr4-runtime.h>

namespace excc {

/// The lexer as ANTLR's token stream. An LL(1) parser never looks past one token nor goes back, so
/// this holds a single token and recycles it.
class LexerStream final : public antlr4::TokenStream {
public:
  LexerStream(Syntax &syntax, Offset start)
      : syntax(syntax), lexer(syntax.text, syntax.symbols, start) {
    consume();
  }

  Syntax &syntax;

  const Lexeme &current() const { return token.lexeme; }
  /// A lexer that goes on after current().
  Lexer ahead() const { return lexer; }

  void consume() override {
    token.lexeme = lexer.next();
    ++token.index;
  }
  size_t LA(ssize_t /*distance*/) override { return token.getType(); }
  antlr4::Token *LT(ssize_t /*distance*/) override { return &token; }
  size_t index() override { return token.index; }
  std::string getSourceName() const override { return UNKNOWN_SOURCE_NAME; }
  antlr4::TokenSource *getTokenSource() const override { return nullptr; }

  // Only prediction and parse trees call these.
  ssize_t mark() override { unsupported(); }
  void release(ssize_t /*marker*/) override { unsupported(); }
  void seek(size_t /*index*/) override { unsupported(); }
  size_t size() override { unsupported(); }
  antlr4::Token *get(size_t /*index*/) const override { unsupported(); }
  std::string getText() override { unsupported(); }
  std::string getText(const antlr4::misc::Interval & /*range*/) override { unsupported(); }
  std::string getText(antlr4::RuleContext * /*rule*/) override { unsupported(); }
  std::string getText(antlr4::Token * /*start*/, antlr4::Token * /*stop*/) override {
    unsupported();
  }

private:
  /// Lines and columns are left to the Reporter, which works them out from offsets.
  struct Token final : antlr4::Token {
    Lexeme lexeme;
    size_t index = 0;

    size_t getType() const override { return static_cast<size_t>(lexeme.kind); }
    size_t getTokenIndex() const override { return index; }
    size_t getStartIndex() const override { return lexeme.offset; }
    size_t getStopIndex() const override { return lexeme.end() - 1; }
    size_t getChannel() const override { return DEFAULT_CHANNEL; }
    size_t getLine() const override { return 0; }
    size_t getCharPositionInLine() const override { return 0; }
    std::string getText() const override { return spelling(lexeme.kind).str(); }
    std::string toString() const override { return getText(); }
    antlr4::TokenSource *getTokenSource() const override { return nullptr; }
    antlr4::CharStream *getInputStream() const override { return nullptr; }
  };

  [[noreturn]] static void unsupported() {
    throw antlr4::UnsupportedOperationException("the grammar must be LL(1)");
  }

  Lexer lexer;
  Token token;
};

} // namespace excc
