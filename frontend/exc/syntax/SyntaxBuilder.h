#pragma once

#include "frontend/exc/syntax/Lexer.h"
#include "frontend/exc/syntax/Syntax.h"
#include "support/Limits.h"

namespace excc {

/// Abandons the declaration that is being parsed.
struct SyntaxError {
  Offset offset;
  std::string message;
};

[[noreturn]] inline void fail(const Lexeme &token, const llvm::Twine &message) {
  throw SyntaxError{token.offset, message.str()};
}

/// What the grammar's actions call.
class SyntaxBuilder {
public:
  explicit SyntaxBuilder(Syntax &syntax) : syntax(syntax) {}

  void beginDeclaration(const Lexeme &keyword);
  void endDeclaration();
  /// Gives `token`, unless it is `_`.
  static const Lexeme &named(const Lexeme &token);
  void name(const Lexeme &token);
  void weak() { current.isWeak = true; }
  void declaredType() { current.type = nextType(); }

  TypeIndex nextType() const { return static_cast<TypeIndex>(syntax.typeEnds.size()); }
  void typeName(const Lexeme &token);
  void typeNode(Form form, const Lexeme &first, uint32_t operands);
  void endType() { syntax.typeEnds.push_back(static_cast<uint32_t>(syntax.typeNodes.size())); }

  void add(Form form, const Lexeme &token, uint32_t operands = 0, uint32_t data = 0) {
    if (nodes.size() == maxNodes || operands > limits::termSize)
      failTooLarge();
    nodes.push_back({form, operands, token.offset, data});
  }
  void leaf(Form form, const Lexeme &token) { add(form, token, 0, token.data); }
  void truth(const Lexeme &token) { add(Form::Truth, token, 0, token.is(TokenKind::KwTrue)); }
  void number(const Lexeme &token);
  /// Puts `[name]` on the name that was added last.
  void subscript(const Lexeme &name);
  void power(const Lexeme &exponent);
  /// One operand in parentheses is no tuple.
  void tuple(const Lexeme &first, uint32_t count);
  void handler(const Lexeme &keyword, llvm::ArrayRef<Lexeme> names, uint32_t index);
  void catchCore(const Lexeme &keyword, llvm::ArrayRef<Lexeme> names, uint32_t handlers);
  void clausePattern(const Lexeme &name, uint32_t count);
  void clause(const Lexeme &name, llvm::ArrayRef<Lexeme> alternatives);
  /// Names the loop that was added last.
  void labelLoop(const Lexeme &label) { nodes.back().data = label.data; }
  /// `break` or `continue`. Without a label, `label` is a default Lexeme.
  void jump(const Lexeme &keyword, const Lexeme &label);
  /// A chain of `else if`, with the `if` of each link.
  void conditional(llvm::ArrayRef<Lexeme> tests, bool hasElse);
  /// Takes back the name before the `=` of an assignment.
  Lexeme takeTarget(const Lexeme &assign);
  /// The statement before `blockEnd` has no `;`, so it must be an expression.
  void requireValue(const Lexeme &blockEnd) const;

  size_t pendingOperators() const { return operators.size(); }
  /// Hides the operators of the enclosing expression.
  void openOperators() { operators.emplace_back(); }
  void prefix(const Lexeme &token) { operators.push_back(token); }
  void binary(const Lexeme &token);
  void flushOperators(size_t remaining);

private:
  /// No term within the limit needs more, and Node::operands can count this far.
  static constexpr size_t maxNodes = size_t{3} * limits::termSize;
  static_assert(maxNodes < 1 << 24);

  [[noreturn]] void failTooLarge() const;
  void applyOperator();

  Syntax &syntax;
  Declaration current;
  std::vector<Node> nodes;
  std::vector<Lexeme> operators;
};

} // namespace excc
