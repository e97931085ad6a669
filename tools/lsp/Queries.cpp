#include "tools/lsp/Queries.h"

#include "ir/Printer.h"
#include "tools/lsp/Resolve.h"

namespace excc::lsp {
namespace {

using enum TokenKind;

/// A type may have a million parts, and a declaration any length.
std::string abridged(llvm::StringRef text) {
  constexpr size_t longest = 1000;
  return text.size() <= longest ? text.str() : json::fixUTF8(text.take_front(longest)) + " ...";
}

std::string codeBlock(llvm::StringRef code) { return "```exc\n" + abridged(code) + "\n```"; }

std::string decorations(Term term) {
  return ("\n\nexceptions: " + spelling(term->exceptions) + "; state: " + spelling(term->state) +
          (term->loops ? "; may not end" : ""))
      .str();
}

/// A declaration's tokens before its body, on one line and without comments.
std::string heading(Document &document, const Declaration &declaration) {
  const Span span = document.spanOf(declaration);
  std::string text;
  Lexer lexer = document.lexerAt(span.begin);
  Offset previousEnd = span.begin;
  for (Lexeme token = lexer.next();
       token.offset < span.end && !token.isOneOf(Semicolon, LeftBrace, Assign, Invalid);
       token = lexer.next()) {
    text += token.offset == previousEnd ? "" : " ";
    text += lexer.text(token);
    previousEnd = token.end();
  }
  return text;
}

std::string describe(Document &document, const Declaration &declaration) {
  Term term = document.types.terms.lookup(declaration.nameOffset);
  std::string text = heading(document, declaration);
  if (term && declaration.keyword == KwDef)
    text =
        ("def " + document.syntax.symbols.text(declaration.name) + " : " + printArrow(term)).str();
  return codeBlock(text) + (term ? decorations(term) : "");
}

std::string describe(Document &document, const Reference &reference) {
  if (reference.declaration)
    return describe(document, *reference.declaration);
  const std::string name = document.textOf({reference.word.offset, reference.word.end()}).str();
  if (Type type = reference.target ? document.types.variables.lookup(*reference.target) : nullptr)
    return codeBlock(name + " : " + printType(type));
  if (Term term = document.types.terms.lookup(reference.word.offset))
    return codeBlock(name + " : " + printArrow(term)) + decorations(term);
  return "";
}

enum class SymbolKind : uint8_t {
  Class = 5,
  Function = 12,
  Variable = 13,
  Boolean = 17,
  Event = 24
};

SymbolKind kindOf(TokenKind keyword) {
  switch (keyword) {
  case KwType:
    return SymbolKind::Class;
  case KwException:
    return SymbolKind::Event;
  case KwLocation:
    return SymbolKind::Variable;
  case KwAxiom:
  case KwCheck:
    return SymbolKind::Boolean;
  default:
    return SymbolKind::Function;
  }
}

} // namespace

json::Value hover(Document &document, Position position) {
  const auto reference = resolve(document, document.positions.offsetOf(position));
  const std::string text = reference ? describe(document, *reference) : "";
  if (text.empty())
    return nullptr;
  return json::Object{
      {"contents", json::Object{{"kind", "markdown"}, {"value", text}}},
      {"range", document.positions.range({reference->word.offset, reference->word.end()})}};
}

json::Value definition(Document &document, Position position) {
  const auto reference = resolve(document, document.positions.offsetOf(position));
  if (!reference || !reference->target)
    return nullptr;
  return document.location(document.tokenAt(*reference->target));
}

json::Value documentSymbols(Document &document, bool takesHierarchy) {
  json::Array list;
  for (const Declaration *declaration : document.declarations) {
    const bool isEquation = declaration->keyword == KwAxiom || declaration->keyword == KwCheck;
    if (declaration->name == symbols::None && !isEquation)
      continue;
    const std::string name =
        declaration->name != symbols::None
            ? document.syntax.symbols.text(declaration->name).str()
            : "line " + std::to_string(document.source.lineOf(declaration->start));
    json::Object symbol{{"name", name}, {"kind", static_cast<int>(kindOf(declaration->keyword))}};
    const Span span = document.spanOf(*declaration);
    if (takesHierarchy) {
      Term term = document.types.terms.lookup(declaration->nameOffset);
      symbol["detail"] = term ? abridged(printArrow(term)) : spelling(declaration->keyword).str();
      symbol["range"] = document.positions.range(span);
      symbol["selectionRange"] =
          document.positions.range(document.tokenAt(declaration->nameOffset));
    } else {
      symbol["location"] = document.location(span);
    }
    list.push_back(std::move(symbol));
  }
  return list;
}

} // namespace excc::lsp
