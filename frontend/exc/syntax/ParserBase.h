#pragma once

#include "frontend/exc/syntax/LexerStream.h"
#include "frontend/exc/syntax/SyntaxBuilder.h"
#include "support/Stack.h"

#include "llvm/ADT/ScopeExit.h"
#include "llvm/Support/RecyclingAllocator.h"

/// Starts a recursive rule. Where the stack is nearly full, the rule starts again on another.
#define EXCC_ENSURE_STACK(rule)                                                                    \
  if (stackIsLow()) {                                                                              \
    exitRule();                                                                                    \
    return withStack([this] { return rule(); });                                                   \
  }

namespace excc {

/// A token that the grammar does not allow. `expected` are the kinds that it would.
struct TokenMismatch {
  std::vector<TokenKind> expected;
  size_t rule;
};

/// The error strategy: it throws TokenMismatch at the first error, and so has nothing to do while
/// there is none. It is no ANTLRErrorStrategy, since that would cost a virtual call for each token.
struct GiveUp {
  static void sync(antlr4::Parser * /*parser*/) {}
  static void reportMatch(antlr4::Parser * /*parser*/) {}
  [[noreturn]] static void recoverInline(antlr4::Parser *parser);
  static void reportError(antlr4::Parser *parser, const antlr4::RecognitionException & /*error*/) {
    recoverInline(parser);
  }
  static void recover(antlr4::Parser *parser, const std::exception_ptr & /*error*/) {
    recoverInline(parser);
  }
};

inline constexpr GiveUp giveUp;

/// The generated parser's base class: ANTLR's parser without a parse tree, and what actions use.
class ParserBase : public antlr4::Parser {
public:
  /// `input` is a LexerStream.
  explicit ParserBase(antlr4::TokenStream *input);

  SyntaxBuilder tree;
  Lexeme last;
  uint32_t depth = 0;

  const Lexeme &next() const { return _input->current(); }

  antlr4::Token *consume() final {
    last = next();
    _input->consume();
    return _input->LT(1);
  }
  antlr4::Token *match(size_t kind) final {
    if (_input->LA(1) != kind)
      throw TokenMismatch{{static_cast<TokenKind>(kind)}, _ctx->getRuleIndex()};
    return consume();
  }
  size_t getState() const final { return atnState; }
  /// Hides the runtime's, which is not inline.
  void setState(size_t state) { atnState = state; }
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

  /// Hides the runtime's, which copies a std::function three times for each rule.
  template <class Action> static auto finally(Action action) {
    return llvm::make_scope_exit(std::move(action));
  }

  /// Keeps only the contexts of the rules that are still running, and reuses their memory.
  class ContextStack {
  public:
    ContextStack() = default;
    ContextStack(const ContextStack &) = delete;
    ContextStack &operator=(const ContextStack &) = delete;
    ~ContextStack() { popTo(nullptr); }

    template <class Rule> Rule *createInstance(antlr4::ParserRuleContext *parent, size_t state) {
      popTo(parent);
      Rule *rule = new (memory.Allocate<Rule>()) Rule(parent, state);
      top = rule;
      return rule;
    }

  private:
    void popTo(antlr4::ParserRuleContext *kept) {
      while (top != kept) {
        auto *finished = std::exchange(top, static_cast<antlr4::ParserRuleContext *>(top->parent));
        finished->~ParserRuleContext();
        memory.Deallocate(finished);
      }
    }

    llvm::RecyclingAllocator<llvm::BumpPtrAllocator, antlr4::ParserRuleContext> memory;
    antlr4::ParserRuleContext *top = nullptr;
  };
  // NOLINTBEGIN(readability-identifier-naming): these hide what the generated code names.
  /// The runtime's tracker keeps every context until the parser dies.
  ContextStack _tracker;
  LexerStream *_input;
  static constexpr const GiveUp *_errHandler = &giveUp;
  // NOLINTEND(readability-identifier-naming)

private:
  size_t atnState = antlr4::atn::ATNState::INVALID_STATE_NUMBER;
};

} // namespace excc
