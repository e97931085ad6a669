#include "frontend/exc/syntax/SyntaxBuilder.h"

#include "llvm/ADT/STLExtras.h"

namespace excc {
namespace {

enum class Precedence : uint8_t { Boundary, Return, Or, And, Comparison, Sum, Product, Not };

Precedence precedence(const Lexeme &token) {
  using enum TokenKind;
  if (token.isOneOf(Star, Slash, Percent))
    return Precedence::Product;
  if (token.isOneOf(Plus, Minus))
    return Precedence::Sum;
  if (token.isArithmetic())
    return Precedence::Comparison;
  if (token.isOneOf(And, Or))
    return token.is(And) ? Precedence::And : Precedence::Or;
  if (token.isOneOf(Not, KwReturn))
    return token.is(Not) ? Precedence::Not : Precedence::Return;
  return Precedence::Boundary;
}

} // namespace

void SyntaxBuilder::beginDeclaration(const Lexeme &keyword) {
  current = {};
  current.keyword = keyword.kind;
  current.start = current.nameOffset = keyword.offset;
  nodes.clear();
  operators.clear();
  // An error may have left half a type.
  syntax.typeNodes.resize(syntax.typeEnds.empty() ? 0 : syntax.typeEnds.back());
}

void SyntaxBuilder::endDeclaration() {
  if (!nodes.empty())
    current.body = llvm::ArrayRef<Node>(nodes).copy(syntax.arena);
  syntax.declarations.push_back(current);
}

const Lexeme &SyntaxBuilder::named(const Lexeme &token) {
  if (token.data == symbols::Wildcard)
    fail(token, "'_' is a keyword and cannot be used as a name");
  return token;
}

void SyntaxBuilder::name(const Lexeme &token) {
  current.name = named(token).data;
  current.nameOffset = token.offset;
}

void SyntaxBuilder::typeName(const Lexeme &token) {
  const size_t start = syntax.typeEnds.empty() ? 0 : syntax.typeEnds.back();
  if (syntax.typeNodes.size() - start > size_t{2} * limits::typeSize)
    fail(token, "this type is past the limit of " + llvm::Twine(limits::typeSize) + " components");
  syntax.typeNodes.push_back({Form::Name, 0, token.offset, token.data});
}

void SyntaxBuilder::typeNode(Form form, const Lexeme &first, uint32_t operands) {
  if (operands > 1)
    syntax.typeNodes.push_back({form, operands, first.offset, 0});
}

void SyntaxBuilder::failTooLarge() const {
  throw SyntaxError{current.nameOffset, "this declaration is past the limit of " +
                                            std::to_string(limits::termSize) +
                                            " factors and forms"};
}

void SyntaxBuilder::number(const Lexeme &token) {
  if (token.length > limits::literalDigits)
    fail(token,
         "this number is past the limit of " + llvm::Twine(limits::literalDigits) + " digits");
  add(Form::Number, token, 0, token.length);
}

void SyntaxBuilder::subscript(const Lexeme &name) {
  const Node head = nodes.back();
  nodes.pop_back();
  leaf(Form::Subscript, name);
  add(Form::Indexed, {TokenKind::Name, head.offset}, 1, head.data);
}

void SyntaxBuilder::power(const Lexeme &exponent) {
  uint32_t value = 0;
  if (syntax.text.substr(exponent.offset, exponent.length).getAsInteger(10, value) ||
      value > limits::exponent)
    fail(exponent, "this exponent is past the limit of " + llvm::Twine(limits::exponent));
  add(Form::Power, exponent, 1, value);
}

void SyntaxBuilder::tuple(const Lexeme &first, uint32_t count) {
  if (count != 1)
    add(Form::Tuple, first, count);
}

void SyntaxBuilder::handler(const Lexeme &keyword, llvm::ArrayRef<Lexeme> names, uint32_t index) {
  if (index < names.size())
    add(Form::Clause, names[index], 1, names[index].data);
  else
    add(Form::Clause, keyword, 1, symbols::None);
}

void SyntaxBuilder::catchCore(const Lexeme &keyword, llvm::ArrayRef<Lexeme> names,
                              uint32_t handlers) {
  if (names.empty() && handlers > 1)
    fail(keyword, "several handlers need their names, as in 'catch-core[E, F](b, c)'");
  if (!names.empty() && handlers != names.size())
    fail(keyword, "'catch-core' needs one handler for each name: " + llvm::Twine(names.size()) +
                      ", not " + llvm::Twine(handlers));
  add(Form::CatchCore, keyword, handlers);
}

void SyntaxBuilder::clausePattern(const Lexeme &name, uint32_t count) {
  if (name.data == symbols::Wildcard)
    fail(name, "'catch _' takes no pattern, since the names that it catches differ in type");
  tuple(name, count);
}

void SyntaxBuilder::clause(const Lexeme &name, llvm::ArrayRef<Lexeme> alternatives) {
  for (const Lexeme &other : alternatives) {
    if (name.data == symbols::Wildcard || other.data == symbols::Wildcard)
      fail(name.data == symbols::Wildcard ? name : other,
           "'catch _' takes every name, so it stands alone, without '|'");
    leaf(Form::Alternative, other);
  }
  add(Form::Clause, name, 2 + static_cast<uint32_t>(alternatives.size()), name.data);
}

void SyntaxBuilder::jump(const Lexeme &keyword, const Lexeme &label) {
  add(keyword.is(TokenKind::KwBreak) ? Form::Break : Form::Continue,
      label.is(TokenKind::Name) ? label : keyword, 0, label.data);
}

void SyntaxBuilder::conditional(llvm::ArrayRef<Lexeme> tests, bool hasElse) {
  for (const Lexeme &test : llvm::reverse(tests)) {
    add(Form::If, test, hasElse ? 3 : 2);
    hasElse = true;
  }
}

Lexeme SyntaxBuilder::takeTarget(const Lexeme &assign) {
  const Node target = nodes.back();
  if (target.form != Form::Name)
    fail(assign,
         "only a 'var' or a location can be assigned to; write '==' to compare, or 'let' to bind");
  nodes.pop_back();
  return {TokenKind::Name, target.offset, 0, target.data};
}

void SyntaxBuilder::requireValue(const Lexeme &blockEnd) const {
  if (nodes.back().form == Form::Assign)
    fail(blockEnd, "expected ';' after the assignment");
}

void SyntaxBuilder::binary(const Lexeme &token) {
  const Precedence level = precedence(token);
  while (precedence(operators.back()) >= level) {
    if (level == Precedence::Comparison && precedence(operators.back()) == level)
      fail(token, "comparisons do not chain; write 'a < b && b < c', or add parentheses");
    applyOperator();
  }
  operators.push_back(token);
}

void SyntaxBuilder::flushOperators(size_t remaining) {
  while (operators.size() > remaining + 1)
    applyOperator();
  operators.pop_back();
}

void SyntaxBuilder::applyOperator() {
  const Lexeme token = operators.back();
  operators.pop_back();
  if (token.isArithmetic())
    add(Form::Arithmetic, token, 2, static_cast<uint32_t>(token.arithmetic()));
  else if (token.isBinary())
    add(token.is(TokenKind::And) ? Form::And : Form::Or, token, 2);
  else
    add(token.is(TokenKind::Not) ? Form::Not : Form::Return, token, 1);
}

} // namespace excc
