// Runs the generated parser, one declaration at a time, and recovers from its errors.
#include "frontend/exc/syntax/Parser.h"

#include "frontend/exc/syntax/ParserBase.h"
#include "frontend/exc/syntax/SyntaxAdvice.h"

#include <ExcParser.h>

namespace excc {
namespace {

class Driver {
public:
  /// Without a reporter, the first error ends the work.
  Driver(Syntax &syntax, Offset start, Reporter *reporter)
      : syntax(syntax), reporter(reporter), tokens(syntax, start), parser(&tokens) {}

  /// Whether it reached the end.
  bool run() {
    while (!parser.next().is(TokenKind::End)) {
      // People close a function with `};` out of habit.
      if (parser.next().is(TokenKind::Semicolon) && parser.last.is(TokenKind::RightBrace)) {
        parser.consume();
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
    first = parser.next();
    parser.depth = 0;
    parser.tree.beginDeclaration(first);
    try {
      parser.declaration();
      parser.tree.endDeclaration();
      return std::nullopt;
    } catch (const TokenMismatch &mismatch) {
      const std::vector<Lexeme> recent = recentTokens();
      return explain({recent, tokens.ahead(), mismatch.expected, reading(mismatch.rule)},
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
    reporter->error(error.offset, error.message);
    rememberName();
    if (parser.next().offset == first.offset)
      parser.consume();
    while (!parser.next().is(TokenKind::End) && !atDeclaration()) {
      // A comment that is never closed hides the rest of the file, which must not go unsaid.
      const llvm::StringRef skipped = tokens.ahead().text(parser.next());
      if (skipped.take_front(2) == "/*" && parser.next().offset != error.offset)
        reporter->error(parser.next().offset, explainInvalid(skipped));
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
  Reporter *reporter;
  LexerStream tokens;
  ExcParser parser;
  Lexeme first;
};

} // namespace

ParserBase::ParserBase(antlr4::TokenStream *input)
    : Parser(input), tree(static_cast<LexerStream *>(input)->syntax),
      _input(static_cast<LexerStream *>(input)) {
  _buildParseTrees = false;
}

void GiveUp::recoverInline(antlr4::Parser *parser) {
  TokenMismatch mismatch{{}, parser->getContext()->getRuleIndex()};
  for (const ssize_t kind : parser->getExpectedTokens().toList())
    if (kind > 0)
      mismatch.expected.push_back(static_cast<TokenKind>(kind));
  throw mismatch;
}

void parseDeclarations(Syntax &syntax, Offset start, Reporter &reporter) {
  Driver(syntax, start, &reporter).run();
}

bool tryToParseDeclarations(Syntax &syntax, Offset start) {
  return Driver(syntax, start, nullptr).run();
}

} // namespace excc
