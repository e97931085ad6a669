#pragma once

#include "frontend/syntax/LexerStream.h"
#include "frontend/syntax/SyntaxBuilder.h"
#include "ir/Stack.h"

/// Starts a recursive rule. Where the stack is nearly full, the rule starts again on another.
#define EXCC_ENSURE_STACK(rule)                                                                    \
  if (stackIsLow()) {                                                                              \
    exitRule();                                                                                    \
    return withStack([this] { return rule(); });                                                   \
  }

namespace excc {

/// A token that the grammar does not allow. `expected` are the kinds that it would.
struct Mismatch {
  std::vector<TokenKind> expected;
  size_t rule;
};

/// The generated parser's base class: ANTLR's parser without a parse tree, and what actions use.
class ParserBase : public antlr4::Parser {
public:
  /// `input` is a LexerStream.
  explicit ParserBase(antlr4::TokenStream *input);

  SyntaxBuilder tree;
  Lexeme last;
  uint32_t depth = 0;

  const Lexeme &next() const { return tokens.current(); }

  antlr4::Token *consume() final {
    last = next();
    tokens.consume();
    return tokens.LT(1);
  }
  antlr4::Token *match(size_t kind) final {
    if (tokens.LA(1) != kind)
      throw Mismatch{{static_cast<TokenKind>(kind)}, _ctx->getRuleIndex()};
    return consume();
  }
  void enterRule(antlr4::ParserRuleContext *rule, size_t state, size_t /*index*/) final {
    setState(state);
    _ctx = rule;
  }
  void enterOuterAlt(antlr4::ParserRuleContext * /*rule*/, size_t /*alternative*/) final {}
  /// Hides the runtime's, which spends a dynamic_cast on each rule.
  void exitRule() {
    setState(_ctx->invokingState);
    _ctx = static_cast<antlr4::ParserRuleContext *>(_ctx->parent);
  }

protected:
  void enter() {
    if (++depth > limits::nesting)
      fail(last, "nesting is past the limit of " + llvm::Twine(limits::nesting) + " levels");
  }
  void leave() { --depth; }
  static bool stackIsLow() {
    // Lower than withStack's own frame can be, so that withStack agrees.
    constexpr uintptr_t slack = 16 << 10;
    return reinterpret_cast<uintptr_t>(__builtin_frame_address(0)) + slack <= detail::stackFloor;
  }

  /// Keeps only the contexts of the rules that are still running.
  class ContextStack {
  public:
    template <class Rule> Rule *createInstance(antlr4::ParserRuleContext *parent, size_t state) {
      while (!live.empty() && live.back().get() != parent)
        live.pop_back();
      auto rule = std::make_unique<Rule>(parent, state);
      Rule *result = rule.get();
      live.push_back(std::move(rule));
      return result;
    }

  private:
    std::vector<std::unique_ptr<antlr4::ParserRuleContext>> live;
  };
  /// Hides the runtime's tracker, which keeps every context until the parser dies.
  ContextStack _tracker; // NOLINT(readability-identifier-naming): the generated code names it.

private:
  LexerStream &tokens;
};

} // namespace excc
