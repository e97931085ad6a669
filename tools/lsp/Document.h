#pragma once

#include "frontend/exc/Frontend.h"
#include "frontend/exc/syntax/Lexer.h"
#include "frontend/exc/syntax/Syntax.h"
#include "tools/lsp/Positions.h"

namespace excc::lsp {

/// One version of an open file, parsed and type-checked as far as its errors allow.
class Document {
public:
  Document(std::string uri, std::string text);

  const std::string uri;
  const std::string text;
  const Source source;
  const Positions positions;
  Context context;
  InferredTypes types;
  ParseResult parsed;
  Syntax syntax;
  /// In source order, with those that have a syntax error.
  std::vector<const Declaration *> declarations;

  /// The declaration that starts last, at or before `offset`. Null before the first.
  const Declaration *declarationAt(Offset offset) const;
  /// From its keyword to its last token.
  Span spanOf(const Declaration &declaration);
  Lexer lexerAt(Offset offset) { return {syntax.text, syntax.symbols, offset}; }
  Span tokenAt(Offset start) { return {start, lexerAt(start).next().end()}; }
  llvm::StringRef textOf(Span span) const { return syntax.text.slice(span.begin, span.end); }
  json::Object location(Span span) const {
    return json::Object{{"uri", uri}, {"range", positions.range(span)}};
  }

private:
  std::vector<const Declaration *>::const_iterator firstAfter(Offset offset) const;
};

} // namespace excc::lsp
