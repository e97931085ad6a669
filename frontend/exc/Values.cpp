// Values as a command line gives them. The expected type leads the reading.
#include "frontend/exc/Frontend.h"
#include "frontend/exc/Spelling.h"
#include "frontend/exc/Unifier.h"
#include "frontend/exc/syntax/CharacterAdvice.h"
#include "frontend/exc/syntax/SyntaxBuilder.h"
#include "support/Stack.h"

namespace excc {
namespace {

using enum TokenKind;

class ValueReader {
public:
  ValueReader(Context &context, llvm::StringRef text) : context(context), lexer(text, words) {
    advance();
  }

  Term value(Type type) {
    if (++depth > limits::nesting)
      fail(token, "nesting is past the limit of " + llvm::Twine(limits::nesting) + " levels");
    Term result = withStack([&] { return token.is(LeftParen) ? parenthesised(type) : atom(type); });
    --depth;
    return result;
  }

  const Exception *exceptionName() {
    accept(KwThrow);
    if (!token.is(Name))
      unexpected("an exception, as in 'E(3)'");
    const llvm::StringRef name = words.text(token.data);
    std::vector<llvm::StringRef> names;
    for (const Exception *exception : context.signature().exceptions) {
      if (exception->name == name) {
        advance();
        return exception;
      }
      names.push_back(exception->name);
    }
    const llvm::StringRef meant = closestName(name, names);
    fail(token, "unknown exception " + quote(name) +
                    (meant.empty() ? "" : "; did you mean " + quote(meant) + "?"));
  }

  Term parameter(const Exception &exception) {
    if (token.is(End) && exception.type->is(TypeKind::Unit))
      return unit();
    if (!token.is(LeftParen))
      unexpected("'(' and the " + print(exception.type) + " that " + quote(exception.name) +
                 " carries");
    return value(exception.type);
  }

  void finish() const {
    if (!token.is(End))
      unexpected("the end of the value");
  }

private:
  Term unit() { return context.id(context.unitType()); }

  Term atom(Type type) {
    const Lexeme first = token;
    const bool isName = first.is(Name);
    if (type->is(TypeKind::Nat) && accept(Number)) {
      if (first.length > limits::literalDigits)
        fail(first,
             "the number is past the limit of " + llvm::Twine(limits::literalDigits) + " digits");
      return context.number(Natural(lexer.text(first).str(), 10));
    }
    if (type->isBool() && (accept(KwTrue) || accept(KwFalse)))
      return context.truth(first.is(KwTrue));
    if (type->is(TypeKind::Abstract) && isName)
      return element(type);
    if (!type->is(TypeKind::Sum) || !isName ||
        (first.data != symbols::Inl && first.data != symbols::Inr))
      unexpected(describe(type));
    advance();
    if (!token.is(LeftParen))
      unexpected("'('");
    Term injection = first.data == symbols::Inl ? context.inl(type) : context.inr(type);
    return context.compose(injection, value(injection->source));
  }

  /// `some`, or `T#0` as it is printed.
  Term element(Type type) {
    const Lexeme first = token;
    if (first.data != symbols::Some && words.text(first.data) != type->name)
      unexpected(describe(type));
    advance();
    if (first.data == symbols::Some)
      return context.some(type);
    for (const llvm::StringRef part : {"#", "0"}) {
      if (lexer.text(token) != part)
        fail(first, "the only value of the abstract type " + print(type) +
                        " that can be given is 'some', also written '" + type->name + "#0'");
      advance();
    }
    return context.some(type);
  }

  /// `(a, b, c)` is `(a, (b, c))`, and `(a)` is `a`.
  Term parenthesised(Type type) {
    advance();
    if (type->is(TypeKind::Unit) && accept(RightParen))
      return unit();
    llvm::SmallVector<Term, 4> parts;
    for (; type->is(TypeKind::Product) && commaFollowsValue(); type = type->right) {
      parts.push_back(value(type->left));
      if (!accept(Comma))
        unexpected("','");
    }
    Term result = value(type);
    if (!accept(RightParen))
      unexpected("')' after the last " + print(type));
    for (Term part : llvm::reverse(parts))
      result = context.pair(part, result);
    return result;
  }

  bool commaFollowsValue() const {
    Lexer ahead = lexer;
    int open = 0;
    for (Lexeme next = token; !next.is(End) && open >= 0; next = ahead.next()) {
      if (next.is(Comma) && open == 0)
        return true;
      open += next.is(LeftParen) - next.is(RightParen);
    }
    return false;
  }

  std::string print(Type type) const { return "'" + Unifier(context).print(type) + "'"; }

  std::string describe(Type type) const {
    const std::string start = "a value of type " + print(type);
    switch (type->kind) {
    case TypeKind::Empty:
      return start + ", which has none";
    case TypeKind::Unit:
      return start + ", written ()";
    case TypeKind::Nat:
      return start + ", such as 3";
    case TypeKind::Abstract:
      return start + ", which is abstract and written 'some'";
    case TypeKind::Product:
      return start + ", written (a, b)";
    default:
      return start + (type->isBool() ? ", true or false" : ", written inl(a) or inr(b)");
    }
  }

  [[noreturn]] void unexpected(const std::string &wanted) const {
    if (token.is(Invalid))
      fail(token, explainInvalid(lexer.text(token)));
    fail(token, "expected " + wanted + ", but found " +
                    (token.is(End) ? "nothing" : quote(lexer.text(token))));
  }

  void advance() { token = lexer.next(); }
  bool accept(TokenKind kind) {
    const bool isThere = token.is(kind);
    if (isThere)
      advance();
    return isThere;
  }

  Context &context;
  Symbols words;
  Lexer lexer;
  Lexeme token;
  uint32_t depth = 0;
};

ParsedValue read(Context &context, llvm::StringRef text,
                 llvm::function_ref<void(ValueReader &, ParsedValue &)> fill) {
  const Source source(text);
  if (source.problem())
    return {nullptr, nullptr, "the value is not valid UTF-8"};
  try {
    ValueReader reader(context, source.text());
    ParsedValue result;
    fill(reader, result);
    reader.finish();
    return result;
  } catch (const SyntaxError &error) {
    return {nullptr, nullptr, error.message};
  }
}

} // namespace

ParsedValue parseValue(Context &context, llvm::StringRef text, Type expected) {
  return read(context, text, [&](ValueReader &reader, ParsedValue &result) {
    result.value = reader.value(expected);
  });
}

ParsedValue parseRaised(Context &context, llvm::StringRef text) {
  return read(context, text, [](ValueReader &reader, ParsedValue &result) {
    result.exception = reader.exceptionName();
    result.value = reader.parameter(*result.exception);
  });
}

} // namespace excc
