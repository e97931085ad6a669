// Runs the generated parser, one declaration at a time, and recovers from its errors.
#include "frontend/exc/syntax/Parser.h"

#include "frontend/exc/syntax/CharacterAdvice.h"
#include "frontend/exc/syntax/ParserBase.h"
#include "frontend/exc/syntax/SyntaxAdvice.h"

#include <ExcParser.h>

namespace excc {
namespace {

/// A token that the grammar does not allow. `expected` are the kinds that it would.
struct TokenMismatch {
  std::vector<TokenKind> expected;
  size_t rule;
};

/// Leaves the parser at the first error, with what was expected there.
class GiveUp final : public antlr4::ANTLRErrorStrategy {
public:
  antlr4::Token *recoverInline(antlr4::Parser *parser) override {
    TokenMismatch mismatch{{}, parser->getContext()->getRuleIndex()};
    for (const ssize_t kind : parser->getExpectedTokens().toList())
      if (kind > 0)
        mismatch.expected.push_back(static_cast<TokenKind>(kind));
    throw mismatch;
  }
  void recover(antlr4::Parser *parser, std::exception_ptr /*error*/) override {
    recoverInline(parser);
  }
  void reportError(antlr4::Parser * /*parser*/,
                   const antlr4::RecognitionException & /*error*/) override {}
  void reportMatch(antlr4::Parser * /*parser*/) override {}
  void reset(antlr4::Parser * /*parser*/) override {}
  void sync(antlr4::Parser * /*parser*/) override {}
  bool inErrorRecoveryMode(antlr4::Parser * /*parser*/) override { return false; }
};

class Driver {
public:
  /// Without a reporter, the first error ends the work.
  Driver(Syntax &syntax, Offset start, Reporter *reporter)
      : syntax(syntax), reporter(reporter), tokens(syntax, start), parser(&tokens) {
    parser.setBuildParseTree(false);
    parser.setErrorHandler(std::make_shared<GiveUp>());
  }

  /// Whether it reached the end.
  bool run() {
    while (!tokens.current().is(TokenKind::End)) {
      // People close a function with `};` out of habit.
      if (tokens.current().is(TokenKind::Semicolon) &&
          tokens.previous().is(TokenKind::RightBrace)) {
        tokens.consume();
      } else if (const std::optional<SyntaxError> error = declaration()) {
        if (!reporter)
          return false;
        recover(*error);
      }
    }
    return true;
  }

private:
  std::optional<SyntaxError> declaration() {
    first = tokens.current();
    parser.getTreeTracker().reset();
    parser.tree.beginDeclaration(first);
    try {
      parser.declaration();
      parser.tree.endDeclaration();
      return std::nullopt;
    } catch (const TokenMismatch &mismatch) {
      const Lexer start(syntax.text, syntax.symbols, first.offset);
      Lexer lexer = start;
      const std::vector<Lexeme> recent = recentTokens(lexer);
      return explain({start, recent, lexer, mismatch.expected, reading(mismatch.rule)},
                     syntax.text);
    } catch (const SyntaxError &error) {
      return error;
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
  std::vector<Lexeme> recentTokens(Lexer &lexer) const {
    constexpr size_t kept = 64;
    std::vector<Lexeme> recent;
    for (Lexeme token = lexer.next(); token.offset < tokens.current().offset;
         token = lexer.next()) {
      if (recent.size() == 2 * kept)
        recent.erase(recent.begin(), recent.begin() + kept);
      recent.push_back(token);
    }
    recent.push_back(tokens.current());
    return recent;
  }

  void recover(const SyntaxError &error) {
    reporter->error(error.offset, error.message);
    rememberName();
    if (tokens.current().offset == first.offset)
      tokens.consume();
    while (!tokens.current().is(TokenKind::End) && !atDeclaration()) {
      // A comment that is never closed hides the rest of the file, which must not go unsaid.
      const llvm::StringRef skipped =
          syntax.text.substr(tokens.current().offset, tokens.current().length);
      if (skipped.take_front(2) == "/*" && tokens.current().offset != error.offset)
        reporter->error(tokens.current().offset, explainInvalid(skipped));
      tokens.consume();
    }
  }

  /// So that the uses of a broken declaration raise no further errors.
  void rememberName() {
    Lexer lexer(syntax.text, syntax.symbols, first.end());
    const Lexeme name = lexer.next();
    Declaration &broken = syntax.broken.emplace_back();
    broken.keyword = first.kind;
    broken.start = broken.nameOffset = first.offset;
    if (name.is(TokenKind::Name) && !first.isOneOf(TokenKind::KwAxiom, TokenKind::KwCheck)) {
      broken.name = name.data;
      broken.nameOffset = name.offset;
    }
  }

  /// A keyword that is only misused as a name starts no declaration.
  bool atDeclaration() {
    using enum TokenKind;
    const Lexeme &token = tokens.current();
    if (!token.startsDeclaration())
      return false;
    if (tokens.following().isOneOf(Name, Label))
      return true;
    return syntax.text[token.offset - 1] == '\n' ||
           (!first.is(KwFn) && tokens.previous().isOneOf(Semicolon, RightBrace));
  }

  Syntax &syntax;
  Reporter *reporter;
  LexerStream tokens;
  ExcParser parser;
  Lexeme first;
};

} // namespace

void parseDeclarations(Syntax &syntax, Offset start, Reporter &reporter) {
  Driver(syntax, start, &reporter).run();
}

bool tryToParseDeclarations(Syntax &syntax, Offset start) {
  return Driver(syntax, start, nullptr).run();
}

} // namespace excc
