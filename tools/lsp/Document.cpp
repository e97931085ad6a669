#include "tools/lsp/Document.h"

#include "support/Limits.h"

namespace excc::lsp {

Document::Document(std::string uri, std::string text)
    : uri(std::move(uri)), text(std::move(text)), source(this->text), positions(this->text, source),
      parsed(parseModule(context, this->uri, this->text, 1, SourceDetail::Lines, &types)) {
  syntax.text = source.text();
  if (this->text.size() > limits::fileBytes)
    return;
  // parseModule keeps no syntax tree. It has reported what this finds again.
  try {
    Reporter unread(this->uri, source);
    parseSyntax(syntax, unread, 1);
  } catch (const TooManyErrors &) {
    // The declarations before that point are known.
  }
  for (const Declaration &declaration : syntax.declarations)
    declarations.push_back(&declaration);
  for (const Declaration &declaration : syntax.broken)
    declarations.push_back(&declaration);
  llvm::sort(declarations, [](auto *one, auto *other) { return one->start < other->start; });
}

std::vector<const Declaration *>::const_iterator Document::firstAfter(Offset offset) const {
  return llvm::partition_point(declarations, [&](auto *each) { return each->start <= offset; });
}

const Declaration *Document::declarationAt(Offset offset) const {
  const auto after = firstAfter(offset);
  return after == declarations.begin() ? nullptr : after[-1];
}

Span Document::spanOf(const Declaration &declaration) {
  const auto after = firstAfter(declaration.start);
  const size_t limit = after == declarations.end() ? syntax.text.size() : (*after)->start;
  Span span{declaration.start, declaration.start};
  Lexer lexer = lexerAt(declaration.start);
  for (Lexeme token = lexer.next(); token.offset < limit; token = lexer.next())
    span.end = token.end();
  return span;
}

} // namespace excc::lsp
