#include "frontend/exc/syntax/SignatureAdvice.h"

#include "frontend/exc/Spelling.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

namespace excc {
namespace {

using enum TokenKind;
using Tokens = llvm::ArrayRef<Lexeme>;

class SignatureReader {
public:
  explicit SignatureReader(const Lexer &lexer) : lexer(lexer) {}

  std::string respell() {
    const std::vector<Lexeme> head = readUntil(LeftParen);
    if (!stop.is(LeftParen) || head.size() < 2 || !head.back().is(Name) || !readParameters())
      return "";
    const std::string name = lexer.text(head.back()).str();
    if (head.front().is(KwException))
      return "exception " + name + (parameters.empty() ? "" : " : " + product()) + ";";
    if (head.front().is(KwOp))
      return operation(name);
    if (!llvm::all_of(head, [](const Lexeme &word) { return word.is(Name); }))
      return "";
    return function(name, spell(head[head.size() - 2]));
  }

private:
  struct Parameter {
    std::string name;
    std::string type;
    bool isCompound;
  };

  /// Leaves in `stop` the token after those it gives: one of `kinds` outside parentheses, or one
  /// that ends a signature.
  template <class... Kinds> std::vector<Lexeme> readUntil(Kinds... kinds) {
    std::vector<Lexeme> tokens;
    for (int depth = 0;; tokens.push_back(stop)) {
      stop = budget-- > 0 ? lexer.next() : Lexeme{};
      if (stop.isOneOf(End, Invalid, Semicolon, LeftBrace) ||
          (depth == 0 && stop.isOneOf(kinds...)))
        return tokens;
      depth += stop.is(LeftParen) ? 1 : (stop.is(RightParen) ? -1 : 0);
    }
  }

  bool readParameters() {
    do {
      const std::vector<Lexeme> tokens = readUntil(Comma, RightParen);
      Tokens type = tokens;
      if (type.empty())
        continue;
      std::string name;
      if (type.size() > 2 && type[1].is(Colon)) {
        name = lexer.text(type.front());
        type = type.drop_front(2);
      } else if (type.size() == 2 && type[0].is(Name) && type[1].is(Name)) {
        name = lexer.text(type.back());
        type = type.drop_back();
      }
      parameters.push_back({name, spell(type), type.size() > 1 && !type.back().is(RightParen)});
    } while (stop.is(Comma));
    return stop.is(RightParen);
  }

  std::string spell(Tokens tokens) const {
    std::string text;
    for (const Lexeme &token : tokens) {
      if (!text.empty() && text.back() != '(' && !token.isOneOf(RightParen, Comma))
        text += ' ';
      const llvm::StringRef ours = typeForWord(lexer.text(token));
      text += ours.empty() ? lexer.text(token) : ours;
    }
    return text;
  }

  std::string product() const {
    std::vector<std::string> parts;
    for (const Parameter &each : parameters)
      parts.push_back(each.isCompound && parameters.size() > 1 ? "(" + each.type + ")" : each.type);
    return parts.empty() ? "Unit" : llvm::join(parts, " * ");
  }

  std::string operation(const std::string &name) {
    const std::vector<Lexeme> rest =
        readUntil(KwType, KwException, KwLocation, KwOp, KwDef, KwFn, KwAxiom, KwCheck);
    const bool hasResult = !rest.empty() && rest.front().isOneOf(Arrow, Colon);
    const std::string end = hasResult ? spell(Tokens(rest).drop_front())
                                      : (rest.empty() ? "Unit" : "Unit " + spell(rest));
    return "op " + name + " : " + product() + " -> " + end + ";";
  }

  std::string function(const std::string &name, const std::string &result) {
    readUntil(End);
    if (stop.is(Semicolon))
      return "op " + name + " : " + product() + " -> " + result + ";";
    std::vector<std::string> list;
    for (const Parameter &each : parameters)
      list.push_back(each.name.empty() ? each.type + ": Nat" : each.name + ": " + each.type);
    return "fn " + name + "(" + llvm::join(list, ", ") + ")" +
           (result == "Unit" ? "" : " -> " + result) + " { ... }";
  }

  Lexer lexer;
  /// Tokens, so that a message stays short.
  int budget = 100;
  Lexeme stop;
  std::vector<Parameter> parameters;
};

} // namespace

std::string respellSignature(Lexer lexer) { return SignatureReader(lexer).respell(); }

} // namespace excc
