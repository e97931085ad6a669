#include "frontend/exc/syntax/LexerStream.h"

namespace excc {

LexerStream::LexerStream(Syntax &syntax, Offset start)
    : syntax(syntax), lexer(syntax.text, syntax.symbols, start), storage(1), ring{&storage.front()},
      behind(ring.front()), here(&lex()) {}

LexerStream::Token &LexerStream::buffered(size_t index) const {
  Token &token = *ring[index & (ringSize - 1)];
  if (token.index != index)
    throw antlr4::IndexOutOfBoundsException("the token is not in the buffer");
  return token;
}

LexerStream::Token &LexerStream::fetch(size_t index) {
  while (lexed <= index)
    lex();
  return buffered(index);
}

LLVM_ATTRIBUTE_NOINLINE void LexerStream::grow() {
  std::vector<Token *> larger(2 * ringSize);
  for (Token *token : ring)
    larger[token->index & (larger.size() - 1)] = token;
  for (Token *&token : larger)
    if (!token)
      token = &storage.emplace_back();
  ring = std::move(larger);
  ringSize = ring.size();
}

LLVM_ATTRIBUTE_NOINLINE LexerStream::Token *LexerStream::tokenAt(ssize_t distance) {
  const ssize_t index = static_cast<ssize_t>(here->index) + distance - (distance > 0 ? 1 : 0);
  return distance == 0 || index < 0 ? nullptr : &fetch(static_cast<size_t>(index));
}

LLVM_ATTRIBUTE_NOINLINE size_t LexerStream::typeAt(ssize_t distance) {
  const Token *token = tokenAt(distance);
  return token ? token->getType() : antlr4::Token::INVALID_TYPE;
}

ssize_t LexerStream::mark() {
  if (marks == 0)
    firstMarked = behind->index;
  return ++marks;
}

antlr4::Token *LexerStream::get(size_t index) const { return &buffered(index); }

void LexerStream::seek(size_t index) {
  here = &fetch(index);
  behind = &buffered(index - 1);
}

size_t LexerStream::size() {
  throw antlr4::UnsupportedOperationException("an unbuffered stream does not know its size");
}

std::string LexerStream::getText(const antlr4::misc::Interval &range) {
  return getText(get(static_cast<size_t>(range.a)), get(static_cast<size_t>(range.b)));
}

std::string LexerStream::getText(antlr4::RuleContext *rule) {
  return getText(rule->getSourceInterval());
}

std::string LexerStream::getText(antlr4::Token *start, antlr4::Token *stop) {
  return syntax.text.slice(start->getStartIndex(), stop->getStopIndex() + 1).str();
}

} // namespace excc
