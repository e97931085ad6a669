#include "frontend/exc/syntax/SyntaxAdvice.h"

#include "frontend/exc/Spelling.h"
#include "frontend/exc/syntax/CharacterAdvice.h"
#include "frontend/exc/syntax/SignatureAdvice.h"

#include "llvm/ADT/StringExtras.h"

namespace excc {
namespace {

using enum TokenKind;
using Advice = std::optional<SyntaxError>;

bool closes(TokenKind kind) {
  return kind == Comma || kind == Bar || kind == RightParen || kind == RightBracket ||
         kind == LeftBrace;
}

class Explainer {
public:
  Explainer(const Unexpected &error, llvm::StringRef source)
      : error(error), source(source), first(Lexer(error.start).next()), found(before(0)),
        previous(before(1)) {
    Lexer ahead = error.ahead;
    for (Lexeme &token : following)
      token = ahead.next();
  }

  SyntaxError explain() const {
    if (text(found) == "'" && (previous.isOneOf(KwBreak, KwContinue) || following[1].is(Colon)))
      return {found.offset, "a label is a plain name, without a quote"};
    if (found.is(Invalid))
      return {found.offset, explainInvalid(text(found)) + adviceForInvalid()};
    for (auto rule :
         {&Explainer::keyword, &Explainer::foreignWord, &Explainer::severalNames,
          &Explainer::clause, &Explainer::throwing, &Explainer::equality, &Explainer::signature,
          &Explainer::declarationShape, &Explainer::typeShape, &Explainer::statementShape,
          &Explainer::expressionShape, &Explainer::equationShape, &Explainer::termShape,
          &Explainer::missingSemicolon})
      if (Advice advice = (this->*rule)())
        return *advice;
    if (found.is(End))
      return {previous.end(), "expected " + expectation() + ", but the file ends"};
    return {found.offset, "expected " + expectation() + ", found " + quote(text(found))};
  }

private:
  Lexeme before(size_t distance) const {
    return distance < error.recent.size() ? error.recent.rbegin()[static_cast<long>(distance)]
                                          : Lexeme{};
  }
  llvm::StringRef text(const Lexeme &token) const { return error.ahead.text(token); }
  bool expects(TokenKind kind) const { return llvm::is_contained(error.expected, kind); }
  bool expectsOnly(TokenKind kind) const { return error.expected.size() == 1 && expects(kind); }
  bool inFunction() const { return error.reading == Reading::Function; }
  bool inEquation() const { return first.isOneOf(KwAxiom, KwCheck); }
  bool sameLine(const Lexeme &one, const Lexeme &other) const {
    return !source.slice(one.offset, other.offset).contains('\n');
  }
  static Advice at(const Lexeme &token, const llvm::Twine &message) {
    return SyntaxError{token.offset, message.str()};
  }

  std::string expectation() const {
    if (expects(KwDef))
      return "a declaration";
    if (expects(Section))
      return "a term";
    if (expects(KwLet))
      return "a statement or '}'";
    if (expects(KwRethrow))
      return "an expression";
    if (expects(Name) && expects(LeftParen))
      return error.reading == Reading::Pattern ? "a pattern" : "a type";
    if (expects(Strong))
      return "'===' or '~'";
    if (expects(Semicolon))
      return "';'";
    if (expectsOnly(Name) || expectsOnly(Number))
      return expects(Name) ? "a name" : "a number";
    if (expectsOnly(Colon))
      return "':' and a type";
    if (expectsOnly(RightBrace))
      return found.is(End) || found.startsDeclaration() ? "'}'" : "a statement or '}'";
    if (expects(Greater) && !inFunction())
      return "'>'";
    // After an optional part, all that may follow is expected. Only what closes is worth naming.
    const bool isCrowded = error.expected.size() > 3;
    std::vector<std::string> options;
    for (const TokenKind kind : error.expected)
      if (!isCrowded || closes(kind))
        options.push_back(kind == Name ? "a name" : quote(spelling(kind)));
    return llvm::join(options, " or ");
  }

  /// For a character whose meaning depends on its place: `s⁶`, `x₁`, `∀`.
  std::string adviceForInvalid() const {
    const llvm::StringRef rest = source.substr(found.offset);
    const std::string base =
        previous.is(Name) && previous.end() == found.offset ? text(previous).str() : "f";
    if (const std::string power = shiftedDigits(rest, true); !power.empty())
      return inFunction() ? "; a function has no powers, so multiply with '*'"
                          : "; write " + quote(base + "^" + power);
    if (const std::string index = shiftedDigits(rest, false); !index.empty())
      return "; write " + quote(base + index);
    if (text(found) == "∀")
      return "; " + adviceOnVariables.str();
    return "";
  }

  Advice keywordAsName(const Lexeme &word) const {
    return at(word, quote(text(word)) + " is a keyword and cannot be used as a name");
  }

  Advice keyword() const {
    if (found.is(Colon) && previous.isKeyword() && before(2).isOneOf(KwAxiom, KwCheck))
      return keywordAsName(previous);
    if (!found.isKeyword())
      return {};
    const std::string word = quote(text(found));
    const bool isDeclared = previous.isOneOf(KwAxiom, KwCheck, LeftParen) && following[0].is(Colon);
    const bool wantsName = expects(Name) && !expects(Number) && !previous.is(KwThrow);
    const bool isUsed =
        found.startsDeclaration() && expects(Number) && !following[0].isOneOf(Name, Label);
    if (isDeclared || isUsed || (wantsName && sameLine(previous, found)))
      return keywordAsName(found);
    if (!found.is(Reserved))
      return {};
    if (text(found) == "match")
      return at(found, "'match' is reserved; write 'if', or take a sum apart with '[f | g]'");
    if (text(found) == "import")
      return at(found, word + " is a keyword kept for later, and has no meaning yet");
    return at(found, "'for' is reserved; write 'var i = 0; while i < n { ... i = i + 1; }'");
  }

  /// `raise E`, `throw new E()`, `try_core(a, k)`: the parser stops at the word or soon after.
  Advice foreignWord() const {
    for (size_t distance = 0; distance < error.recent.size(); ++distance) {
      const Lexeme word = before(distance);
      if (!word.is(Name) || adviceForWord(text(word)).empty())
        continue;
      const bool isApplied = distance > 1 && sameLine(word, found) &&
                             before(distance - 1).isOneOf(LeftParen, LeftBracket);
      if (distance == 0 || isApplied || (distance == 1 && !before(2).is(KwLet)) ||
          text(word) == "mut")
        return at(word, quote(text(word)) + " is not a keyword; " + adviceForWord(text(word)));
    }
    return {};
  }

  /// `catch A, B`, `catch A(x), B(x)`, `catch (A | B e)`, `catch[A, B]`
  Advice severalNames() const {
    auto separates = [](const Lexeme &token) { return token.isOneOf(Bar, Or, Comma); };
    const bool isInParentheses = previous.is(KwCatch) && found.is(LeftParen) &&
                                 following[0].is(Name) && separates(following[1]);
    const bool isAfterName =
        inFunction() ? before(2).is(KwCatch) || (before(5).is(KwCatch) && previous.is(RightParen))
                     : before(3).is(KwCatch) && before(2).is(LeftBracket);
    if (!isInParentheses && !(isAfterName && separates(found)))
      return {};
    return at(isInParentheses ? following[1] : found,
              inFunction() ? "write a clause for several names as 'catch A | B(x) { ... }'"
                           : "write one clause for each name, as in 'catch[A] (f) catch[B] (g)'");
  }

  Advice clause() const {
    if (!inFunction()) {
      if (previous.is(KwCatch) && text(found) == "_")
        return at(found,
                  "'catch _' belongs in a 'fn'; a term has 'catch[E] (handler)' for each name");
      if (previous.is(KwCatch) && found.is(Name))
        return at(found, "in a term, write 'catch[" + text(found) + "] (handler)'");
      if (before(3).is(KwCatch) && previous.is(Name) && found.is(Name))
        return at(previous, "in a term, write 'catch[" + text(previous) + "] (handler)'");
      return {};
    }
    auto spelledAs = [&](const Lexeme &name, const Lexeme &variable) {
      return at(found, "write this clause as 'catch " + text(name) + "(" + text(variable) + ")'");
    };
    if (before(2).is(KwCatch) && found.is(Name))
      return spelledAs(previous,
                       text(found) == "as" && following[0].is(Name) ? following[0] : found);
    if (previous.is(KwCatch) && found.is(LeftParen) && following[0].is(Name)) {
      if (following[1].is(Name))
        return spelledAs(following[0], following[1]);
      if (following[1].is(Colon) && following[2].is(Name))
        return spelledAs(following[2], following[0]);
      if (following[1].is(RightParen) &&
          llvm::toLower(text(following[0])[0]) != text(following[0])[0])
        return at(found, "write this clause as 'catch " + text(following[0]) + "'");
      if (following[1].is(RightParen))
        return at(found,
                  "write 'catch _ { ... }' to catch any exception, and 'rethrow' for 'throw " +
                      text(following[0]) + "'; only 'catch E(" + text(following[0]) +
                      ")' binds a value");
    }
    if (previous.is(KwCatch))
      return at(found, "write 'catch E(x) { ... }' for one name, or 'catch _ { ... }' for any");
    if (expects(KwCatch) && expects(KwFinally))
      return at(found, "expected 'catch' or 'finally' after the block of 'try'");
    if (found.isOneOf(KwCatch, KwFinally) && previous.is(RightBrace))
      return at(found, quote(text(found)) + " must follow a 'try' block or a 'catch' clause");
    return {};
  }

  Advice throwing() const {
    if (!previous.is(KwThrow))
      return {};
    if (!inFunction())
      return found.is(Name) ? at(found, "in a term, write 'throw[E] . x', with the exception's "
                                        "name in brackets")
                            : Advice();
    if (found.isOneOf(Semicolon, BlockEnd))
      return at(previous, "write 'rethrow' to raise the caught exception again");
    return at(found, "expected an exception's name; in a function, write 'throw E(x)'");
  }

  Advice equality() const {
    const bool isEquality = found.isOneOf(Assign, Equal) || (found.is(NotEqual) && !inFunction());
    if (expects(Strong) && isEquality)
      return at(found,
                "an equation is written with '===' (or '~' if weak), not " + quote(text(found)));
    if (inFunction() && found.is(Strong))
      return at(found, "write '==' to compare values; '===' is for checks and axioms");
    if (inFunction() && found.is(Assign) && previous.end() == found.offset) {
      if (previous.is(NotEqual))
        return at(previous, "write '!=', not '!=='");
      if (previous.isArithmetic())
        return at(previous,
                  "there is no '" + text(previous) + "='; write 'x = x " + text(previous) + " 1;'");
    }
    if (found.is(Assign) && following[0].is(Greater) && expects(Arrow))
      return at(found, "write '->', not '=>'");
    if (found.is(Assign) && previous.is(Colon))
      return at(previous, "write '=', not ':='");
    if (inFunction() && found.is(Assign) && (expects(LeftBrace) || expects(RightParen)) &&
        !before(2).is(Arrow))
      return at(found, "write '==' to compare; an assignment is a statement of its own");
    return {};
  }

  Advice signature() const {
    const bool isOurs = found.is(LeftParen) && before(2).isOneOf(KwOp, KwException);
    const bool isForeign = expects(KwDef) && found.is(Name) && closestKeyword().empty();
    if (const std::string meant = isOurs || isForeign ? respellSignature(error.start) : "";
        !meant.empty())
      return at(found, "write '" + meant + "'");
    if (inFunction() && expects(LeftBrace) && found.isOneOf(KwThrows, KwReads, KwWrites))
      return at(found, "the effects of a 'fn' are inferred, so leave out " + quote(text(found)) +
                           "; only an 'op' declares them");
    if (first.is(KwOp) && expects(Arrow) && found.isOneOf(Semicolon, KwThrows, KwReads, KwWrites) &&
        error.recent.size() > 3 && error.recent.front().is(KwOp))
      return at(found, "an 'op' is a function; for a constant, write 'op " + text(error.recent[1]) +
                           " : Unit -> " + source.slice(error.recent[3].offset, previous.end()) +
                           "'");
    return {};
  }

  llvm::StringRef closestKeyword() const {
    return closestName(text(found),
                       {"type", "exception", "location", "op", "def", "fn", "axiom", "check"});
  }

  Advice declarationShape() const {
    if (expects(KwDef) && found.is(Name) && !closestKeyword().empty())
      return at(found, "expected a declaration; did you mean " + quote(closestKeyword()) + "?");
    if (expects(KwDef) && found.is(KwLet))
      return at(found, "outside a function, write 'def name = term;'");
    if (expects(KwDef) && found.is(Minus) && following[0].is(Minus))
      return at(found, "a comment starts with '//'");
    if (found.is(LeftParen) && before(2).is(KwDef))
      return at(found, "a 'def' has no parameters; write 'fn " + text(previous) +
                           "(x: Nat) -> Nat { ... }'");
    if (expects(KwDef) && found.isOneOf(KwTry, KwIf, KwVar, KwWhile, KwLoop, KwReturn, KwThrow))
      return at(found,
                "a statement belongs in a function: 'fn name() { " + text(found) + " ... }'");
    if (expects(KwDef) && text(found) == "class")
      return at(found, "there are no classes; write 'type T;', or 'exception B extends A;'");
    if (first.is(KwException) &&
        (found.is(KwExtends) || (before(2).is(KwExtends) && found.is(Colon))))
      return at(found, "an exception carries what its parent does; write 'exception B extends A;'");
    if (before(2).is(KwExtends) && found.is(Comma))
      return at(found, "an exception extends only one other");
    if (found.is(KwThrow) && first.is(KwOp) && sameLine(previous, found))
      return at(found, "the effect is written 'throws'");
    if (found.is(Colon) && previous.is(RightParen) && expects(LeftBrace))
      return at(found, "write '->' before the result type, and '{ ... }' around a block");
    if (found.is(Colon) && expects(LeftBrace))
      return at(found, "a block is written '{ ... }'");
    if (found.is(Name) && previous.is(Name) && expectsOnly(Colon) && inFunction())
      return at(previous, "write this parameter as '" + text(found) + ": " + text(previous) + "'");
    return {};
  }

  Advice typeShape() const {
    if (error.reading == Reading::Type && (text(found) == "0" || text(found) == "1"))
      return at(found, "this type is written " + quote(text(found) == "0" ? "Empty" : "Unit"));
    if (found.is(Arrow) && first.is(KwOp) && expects(Semicolon))
      return at(found, "several arguments are one product; write 'A * B -> C'");
    if (found.is(RightParen) && error.reading == Reading::Type && previous.is(LeftParen))
      return at(previous, "the type of '()' is written 'Unit'");
    if (found.is(Comma) && error.reading == Reading::Type)
      return at(found, "a product type is written 'A * B'");
    return {};
  }

  Advice statementShape() const {
    if (!inFunction())
      return {};
    const bool startsAtPrevious = before(2).isOneOf(LeftBrace, RightBrace, Semicolon);
    if (startsAtPrevious && previous.is(Name) && found.is(Name) && following[0].is(Assign))
      return at(previous, "write 'let " + text(found) + " = ...;', or 'var' if it changes");
    if (before(2).is(Label) && following[0].is(Assign))
      return at(before(2), "write 'let' or 'var' before " + quote(text(before(2))));
    if (before(2).is(Label))
      return at(found, "only a loop or a block can have a label");
    if (previous.is(KwVar) && found.is(LeftParen))
      return at(found, "a 'var' has one name; only 'let' takes a pattern");
    if (expects(Assign) && found.is(Semicolon))
      return at(found, "expected '='; a variable needs a value from the start");
    if (previous.is(KwBreak) && sameLine(previous, found) &&
        found.isOneOf(Number, KwTrue, KwFalse, LeftParen))
      return at(found, "'break' takes no value; assign it to a 'var', or write 'return'");
    return {};
  }

  /// A `.` in a function.
  std::string adviceForDot() const {
    if (following[0].is(Number))
      return previous.is(Number)
                 ? "there are only natural numbers"
                 : "take a tuple apart with 'fst(t)', 'snd(t)' or 'let (a, b) = t;'";
    if (!previous.is(Name) || !following[0].is(Name) || previous.end() != found.offset)
      return "in a function, write a call as 'g(f(x))'; '.' composes terms";
    const bool hasArguments = following[1].is(LeftParen) && !following[2].is(RightParen);
    return "there are no fields or methods; declare " + quote(text(following[0])) +
           " as an 'op', and write " +
           quote(
               (text(following[0]) + "(" + text(previous) + (hasArguments ? ", ...)" : ")")).str());
  }

  Advice expressionShape() const {
    if (!inFunction())
      return {};
    if (found.is(Plus) && previous.is(Plus))
      return at(previous, "there is no '++'; write 'x = x + 1;'");
    if (found.is(Minus) && (expects(Number) || previous.is(LeftParen)))
      return at(found, "there are no negative numbers");
    if (found.isBinary() && previous.is(RightBrace) && (expects(KwLet) || expectsOnly(RightBrace)))
      return at(found, "the '}' before " + quote(text(found)) +
                           " ends a statement; put the block, 'if' or 'try' in parentheses");
    if (found.is(Bar))
      return at(found, "write '||'");
    if (found.is(Dot))
      return at(found, adviceForDot());
    if (found.is(KwElse) && previous.is(Semicolon))
      return at(found, "'else' must follow the block of an 'if'");
    return {};
  }

  /// `forall x. f(x) === x`, `f(x, y) === g(x, y)`, `f() === g()`
  Advice equationShape() const {
    if (!inEquation())
      return {};
    for (const Lexeme &word : error.recent.take_front(4))
      if (word.is(Name) && text(word) == "forall")
        return at(word, adviceOnVariables);
    const bool isCall = (found.is(Comma) && before(2).is(LeftParen) && before(3).is(Name)) ||
                        (found.is(RightParen) && previous.is(LeftParen) && before(2).is(Name));
    if (!isCall)
      return {};
    const Lexeme callee = before(found.is(Comma) ? 3 : 2);
    return at(
        callee,
        "an equation compares two functions on all arguments, so write just " +
            quote(text(callee)) +
            (found.is(Comma) ? "; to apply it, write '" + text(callee).str() + " . <f, g>'" : ""));
  }

  Advice termShape() const {
    if (error.reading != Reading::Term && error.reading != Reading::Declaration)
      return {};
    if (found.is(Section))
      return at(found, "an operator needs parentheses of its own here: '(" + text(found) + ")'");
    if (expects(Section) && found.is(RightParen) && previous.is(LeftParen))
      return at(previous, "expected a term; the term that gives '()' is '<>'");
    if (found.isOneOf(KwIf, KwLet, KwVar, KwWhile, KwBreak, KwContinue, KwReturn, KwRethrow,
                      KwFinally) ||
        (found.is(LeftBrace) && (previous.isOneOf(KwTry, KwLoop) || expects(Section))))
      return at(found, quote(text(found)) + " belongs in a 'fn'; a term is written like "
                                            "'try (f . g) catch[E] (h)'");
    if (found.is(Name) && text(found)[0] == '_' && previous.end() == found.offset &&
        previous.isOneOf(RightBracket, Greater))
      return at(found, "types are inferred, so leave out " + quote(text(found)) +
                           ", or annotate the term as in '(f : X -> Y)'");
    const bool followsFactor = before(2).isOneOf(Dot, Assign, LeftParen, LeftBracket, Bar, Less,
                                                 Comma, Strong, Weak, KwAxiom, KwCheck) ||
                               before(3).is(Label);
    if (found.is(Name) && previous.is(Name) && sameLine(previous, found) && followsFactor &&
        (inEquation() || first.is(KwDef)))
      return at(found,
                "expected '.' between " + quote(text(previous)) + " and " + quote(text(found)));
    return {};
  }

  Advice missingSemicolon() const {
    if (!expects(Semicolon) || expects(KwLet))
      return {};
    if (!sameLine(previous, found) || found.isKeyword() || found.isOneOf(End, BlockEnd))
      return SyntaxError{previous.end(), "expected ';' after " + quote(text(previous))};
    return {};
  }

  const Unexpected &error;
  llvm::StringRef source;
  Lexeme first;
  Lexeme found;
  Lexeme previous;
  std::array<Lexeme, 3> following;
};

} // namespace

SyntaxError explain(const Unexpected &unexpected, llvm::StringRef source) {
  return Explainer(unexpected, source).explain();
}

} // namespace excc
