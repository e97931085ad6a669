#pragma once

#include "frontend/exc/syntax/Lexer.h"
#include "frontend/exc/syntax/Syntax.h"

#include <antlr4-runtime.h>

#include <deque>

namespace excc {

/// The lexer as an ANTLR token stream. As the runtime's UnbufferedTokenStream does, it looks ahead
/// any distance, and can go back only to a mark. Unlike that one, it makes no allocation for
/// each token.
class LexerStream final : public antlr4::TokenStream {
public:
  LexerStream(Syntax &syntax, Offset start);

  Syntax &syntax;

  const Lexeme &current() const { return here->lexeme; }
  /// The token that was consumed last. At the start, an End.
  const Lexeme &previous() const { return behind->lexeme; }
  /// The token after current().
  const Lexeme &following() { return fetch(here->index + 1).lexeme; }

  void consume() override {
    behind = here;
    here = here->index + 1 == lexed ? &lex() : &buffered(here->index + 1);
  }
  size_t LA(ssize_t distance) override {
    return distance == 1 ? here->getType() : typeAt(distance);
  }
  antlr4::Token *LT(ssize_t distance) override {
    return distance == 1 ? here : (distance == -1 ? behind : tokenAt(distance));
  }
  antlr4::Token *get(size_t index) const override;
  ssize_t mark() override;
  void release(ssize_t /*marker*/) override { --marks; }
  size_t index() override { return here->index; }
  void seek(size_t index) override;
  /// Throws, as the size of an unbuffered stream is not known.
  size_t size() override;

  std::string getText() override { return syntax.text.str(); }
  std::string getText(const antlr4::misc::Interval &range) override;
  std::string getText(antlr4::RuleContext *rule) override;
  std::string getText(antlr4::Token *start, antlr4::Token *stop) override;
  std::string getSourceName() const override { return UNKNOWN_SOURCE_NAME; }
  antlr4::TokenSource *getTokenSource() const override { return nullptr; }

private:
  /// Lines and columns are left to the Reporter, which works them out from offsets.
  struct Token final : antlr4::Token {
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

    Lexeme lexeme;
    size_t index = 0;
  };

  Token &lex() {
    if (lexed - (marks == 0 ? behind->index : firstMarked) == ringSize)
      grow();
    Token &token = *ring[lexed & (ringSize - 1)];
    token.lexeme = lexer.next();
    token.index = lexed++;
    return token;
  }
  /// Lexes as far as `index`.
  Token &fetch(size_t index);
  Token &buffered(size_t index) const;
  void grow();
  Token *tokenAt(ssize_t distance);
  size_t typeAt(ssize_t distance);

  Lexer lexer;
  /// Tokens never move, as the parser keeps pointers to them.
  std::deque<Token> storage;
  /// A ring buffer of the latest tokens, by index. Its size is a power of two.
  std::vector<Token *> ring;
  size_t ringSize = 1;
  /// The index of the next token to be lexed. Index 0 stands before the first.
  size_t lexed = 1;
  ssize_t marks = 0;
  size_t firstMarked = 0;
  Token *behind;
  Token *here;
};

} // namespace excc
