#include "runtime/ValueText.h"

#include "ir/Limits.h"
#include "ir/Printer.h"
#include "ir/Stack.h"

#include "llvm/ADT/StringExtras.h"

namespace excc {
namespace {

void appendValue(std::string &text, const Value &value, Type type);

/// `(a, b, c)` for a right-nested product, `()` for Unit, else `(a)`.
void appendArguments(std::string &text, const Value &value, Type type) {
  text += '(';
  if (!type->is(TypeKind::Unit)) {
    const Value *rest = &value;
    for (; type->is(TypeKind::Product); type = type->right, rest = &rest->second()) {
      appendValue(text, rest->first(), type->left);
      text += ", ";
    }
    appendValue(text, *rest, type);
  }
  text += ')';
}

void appendValue(std::string &text, const Value &value, Type type) {
  requireOutputFits(text.size());
  if (type->is(TypeKind::Nat)) {
    text += value.asNumber().get_str();
  } else if (type->is(TypeKind::Abstract)) {
    text += type->name.ltrim('#').str() + "#" + std::to_string(value.identity());
  } else if (type->isBool()) {
    text += value.isLeft() ? "true" : "false";
  } else if (type->is(TypeKind::Sum)) {
    text += value.isLeft() ? "inl(" : "inr(";
    withStack(
        [&] { appendValue(text, value.payload(), value.isLeft() ? type->left : type->right); });
    text += ')';
  } else {
    withStack([&] { appendArguments(text, value, type); });
  }
}

/// Reads by the type that is wanted, so that an error can say what should stand at its place.
class ValueParser {
public:
  explicit ValueParser(llvm::StringRef text) : rest(text) {}

  Value whole(Type type) {
    Value result = components(type);
    if (!rest.trim().empty())
      fail("the end of the value");
    return result;
  }

private:
  [[noreturn]] void fail(const std::string &expected) const {
    const llvm::StringRef found = rest.trim();
    throw BadValue("expected " + expected + ", but found " +
                   (found.empty() ? "nothing" : "'" + found.take_front(30).str() + "'"));
  }
  bool take(llvm::StringRef token) {
    rest = rest.ltrim();
    return rest.consume_front(token);
  }
  void expect(llvm::StringRef token) {
    if (!take(token))
      fail("'" + token.str() + "'");
  }

  /// What stands between parentheses.
  Value components(Type type) {
    if (type->is(TypeKind::Unit) && (rest.ltrim().empty() || rest.ltrim().front() == ')'))
      return {};
    if (!type->is(TypeKind::Product) || isOneGroup())
      return value(type);
    Value first = value(type->left);
    if (!take(","))
      fail("',' and a value of type " + printType(type->right));
    return Value::pair(std::move(first), withStack([&] { return lastComponents(type->right); }));
  }
  Value lastComponents(Type type) {
    return type->is(TypeKind::Product) ? components(type) : value(type);
  }
  /// Whether a parenthesis opens here and no comma follows its partner.
  bool isOneGroup() const {
    const llvm::StringRef text = rest.ltrim();
    size_t depth = 0;
    for (size_t i = 0; i < text.size() && text.front() == '('; ++i) {
      depth += text[i] == '(' ? 1 : 0;
      if (text[i] == ')' && --depth == 0)
        return text.drop_front(i + 1).ltrim().take_front() != ",";
    }
    return !text.empty() && text.front() == '(';
  }

  Value group(Type type) {
    Value result = withStack([&] { return components(type); });
    expect(")");
    return result;
  }

  Value value(Type type) {
    if (take("("))
      return group(type);
    if (type->is(TypeKind::Nat))
      return Value::number(number());
    if (type->is(TypeKind::Sum))
      return injection(type);
    if (!type->is(TypeKind::Abstract))
      fail(type->is(TypeKind::Unit) ? "'()'" : "a value of type " + printType(type));
    const std::string prefix = type->name.str() + "#";
    uint64_t identity = 0;
    if (!take(prefix) || rest.consumeInteger(10, identity))
      fail("a value such as '" + prefix + "0'");
    return Value::element(type, identity);
  }

  Natural number() {
    const llvm::StringRef digits = rest.take_while(llvm::isDigit);
    if (digits.empty())
      fail("a natural number");
    if (digits.size() > limits::literalDigits)
      throw BadValue("a number is past the limit of " + std::to_string(limits::literalDigits) +
                     " digits");
    rest = rest.drop_front(digits.size());
    return Natural(digits.str(), 10);
  }

  Value injection(Type type) {
    if (type->isBool() && take("true"))
      return Value::truth(true);
    if (type->isBool() && take("false"))
      return Value::truth(false);
    const bool left = take("inl");
    if (!left && !take("inr"))
      fail(type->isBool() ? "'true' or 'false'" : "'inl(...)' or 'inr(...)'");
    expect("(");
    return left ? Value::left(group(type->left)) : Value::right(group(type->right));
  }

  llvm::StringRef rest;
};

} // namespace

std::string printValue(const Value &value, Type type) {
  std::string text;
  appendValue(text, value, type);
  return text;
}

std::string printCall(llvm::StringRef name, const Value &argument, Type type) {
  std::string text = name.str();
  appendArguments(text, argument, type);
  return text;
}

std::string printException(const Outcome &thrown) {
  const Exception &name = *thrown.exception;
  return name.type->is(TypeKind::Unit) ? name.name : printCall(name.name, thrown.value, name.type);
}

std::string printOutcome(const Outcome &outcome, Type type) {
  return outcome.exception ? "throw " + printException(outcome) : printValue(outcome.value, type);
}

Value parseValue(llvm::StringRef text, Type type) { return ValueParser(text).whole(type); }

} // namespace excc
