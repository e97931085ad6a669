// Runs the generated parser, one declaration at a time, and recovers from its errors.
#include "frontend/syntax/ParserBase.h"
#include "frontend/syntax/SyntaxAdvice.h"

#include <ExcParser.h>

namespace excc {
namespace {

/// Gives up at the first error, and so has nothing to do while there is none.
class GiveUp final : public antlr4::ANTLRErrorStrategy {
public:
  void reset(antlr4::Parser * /*parser*/) override {}
  void sync(antlr4::Parser * /*parser*/) override {}
  void reportMatch(antlr4::Parser * /*parser*/) override {}
  bool inErrorRecoveryMode(antlr4::Parser * /*parser*/) override { return false; }
  antlr4::Token *recoverInline(antlr4::Parser *parser) override { throw mismatch(*parser); }
  void recover(antlr4::Parser *parser, std::exception_ptr /*error*/) override {
    throw mismatch(*parser);
  }
  void reportError(antlr4::Parser *parser,
                   const antlr4::RecognitionException & /*error*/) override {
    throw mismatch(*parser);
  }

private:
  static TokenMismatch mismatch(antlr4::Parser &parser) {
    TokenMismatch result{{}, parser.getContext()->getRuleIndex()};
    for (const ssize_t kind : parser.getExpectedTokens().toList())
      if (kind > 0)
        result.expected.push_back(static_cast<TokenKind>(kind));
    return result;
  }
};

class Driver {
public:
  Driver(Syntax &syntax, Reporter &reporter)
      : syntax(syntax), reporter(reporter), tokens(syntax), parser(&tokens) {}

  void run() {
    while (!parser.next().is(TokenKind::End)) {
      // People close a function with `};` out of habit.
      if (parser.next().is(TokenKind::Semicolon) && parser.last.is(TokenKind::RightBrace))
        parser.consume();
      else
        declaration();
    }
  }

private:
  void declaration() {
    first = parser.next();
    parser.depth = 0;
    parser.tree.beginDeclaration(first);
    try {
      parser.declaration();
      parser.tree.endDeclaration();
    } catch (const TokenMismatch &mismatch) {
      const std::vector<Lexeme> recent = recentTokens();
      recover(explain({recent, tokens.ahead(), mismatch.expected, reading(mismatch.rule)},
                      syntax.text));
    } catch (const SyntaxError &error) {
      recover(error);
    }
  }

  Reading reading(size_t rule) const {
    if (rule == ExcParser::RuleTypeAtom)
      return Reading::Type;
    if (rule == ExcParser::RulePattern)
      return Reading::Pattern;
    if (first.is(TokenKind::KwFn))
      return Reading::Function;
    return rule >= ExcParser::RuleTerm ? Reading::Term : Reading::Declaration;
  }

  /// Lexes the declaration again, since the stream keeps no history.
  std::vector<Lexeme> recentTokens() const {
    constexpr size_t kept = 64;
    std::vector<Lexeme> recent;
    Lexer lexer(syntax.text, syntax.symbols, first.offset);
    for (Lexeme token = lexer.next(); token.offset < parser.next().offset; token = lexer.next()) {
      if (recent.size() == 2 * kept)
        recent.erase(recent.begin(), recent.begin() + kept);
      recent.push_back(token);
    }
    recent.push_back(parser.next());
    return recent;
  }

  void recover(const SyntaxError &error) {
    reporter.error(error.offset, error.message);
    rememberName();
    if (parser.next().offset == first.offset)
      parser.consume();
    while (!parser.next().is(TokenKind::End) && !atDeclaration()) {
      // A comment that is never closed hides the rest of the file, which must not go unsaid.
      const llvm::StringRef skipped = tokens.ahead().text(parser.next());
      if (skipped.take_front(2) == "/*" && parser.next().offset != error.offset)
        reporter.error(parser.next().offset, explainInvalid(skipped));
      parser.consume();
    }
  }

  /// So that the uses of a broken declaration raise no further errors.
  void rememberName() {
    Lexer lexer(syntax.text, syntax.symbols, first.end());
    const Lexeme name = lexer.next();
    Declaration &broken = syntax.broken.emplace_back();
    broken.keyword = first.kind;
    if (name.is(TokenKind::Name) && !first.isOneOf(TokenKind::KwAxiom, TokenKind::KwCheck))
      broken.name = name.data;
  }

  /// A keyword that is only misused as a name starts no declaration.
  bool atDeclaration() const {
    using enum TokenKind;
    const Lexeme &token = parser.next();
    if (!token.startsDeclaration())
      return false;
    if (tokens.ahead().next().isOneOf(Name, Label))
      return true;
    return syntax.text[token.offset - 1] == '\n' ||
           (!first.is(KwFn) && parser.last.isOneOf(Semicolon, RightBrace));
  }

  Syntax &syntax;
  Reporter &reporter;
  LexerStream tokens;
  ExcParser parser;
  Lexeme first;
};

} // namespace

ParserBase::ParserBase(antlr4::TokenStream *input)
    : Parser(input), tree(static_cast<LexerStream *>(input)->syntax),
      tokens(*static_cast<LexerStream *>(input)) {
  _buildParseTrees = false;
  _errHandler = std::make_shared<GiveUp>();
}

void parseSyntax(Syntax &syntax, Reporter &reporter) { Driver(syntax, reporter).run(); }

} // namespace excc
