#pragma once

#include "frontend/exc/syntax/LexerStream.h"
#include "frontend/exc/syntax/SyntaxBuilder.h"
#include "support/Stack.h"

/// Starts a recursive rule. Where the stack is nearly full, the rule starts again on another.
#define EXCC_ENSURE_STACK(rule)                                                                    \
  if (stackIsLow()) {                                                                              \
    exitRule();                                                                                    \
    return withStack([this] { return rule(); });                                                   \
  }

namespace excc {

/// The base class of the generated parser: what the grammar's actions use.
class ParserBase : public antlr4::Parser {
public:
  /// `input` is a LexerStream.
  explicit ParserBase(antlr4::TokenStream *input)
      : Parser(input), tree(dynamic_cast<LexerStream &>(*input).syntax),
        tokens(dynamic_cast<LexerStream &>(*input)) {}

  SyntaxBuilder tree;

  /// With no parse tree and no listeners, a token that fits has only to be passed.
  antlr4::Token *match(size_t kind) final {
    if (tokens.LA(1) != kind)
      return Parser::match(kind);
    tokens.consume();
    return tokens.LT(-1);
  }

protected:
  const Lexeme &next() const { return tokens.current(); }
  const Lexeme &last() const { return tokens.previous(); }

  void resetDepth() { depth = 0; }
  void enter() {
    if (++depth > limits::nesting)
      fail(last(), "nesting is past the limit of " + llvm::Twine(limits::nesting) + " levels");
  }
  void leave() { --depth; }
  static bool stackIsLow() {
    // Lower than withStack's own frame can be, so that withStack agrees.
    constexpr uintptr_t slack = 16 << 10;
    return reinterpret_cast<uintptr_t>(__builtin_frame_address(0)) + slack <= detail::stackFloor;
  }

  /// The runtime keeps the context of every rule, even if it builds no parse tree. A rule that
  /// reads a long list gives those that it calls a tracker of their own, to free them as it goes.
  class Subrules {
  public:
    explicit Subrules(Parser &parser)
        : tracker(parser.getTreeTracker()), outer(std::exchange(tracker, {})) {}
    Subrules(const Subrules &) = delete;
    Subrules &operator=(const Subrules &) = delete;
    ~Subrules() {
      release();
      tracker = std::move(outer);
    }

    void release() { tracker.reset(); }

  private:
    antlr4::tree::ParseTreeTracker &tracker;
    antlr4::tree::ParseTreeTracker outer;
  };

private:
  LexerStream &tokens;
  uint32_t depth = 0;
};

} // namespace excc
