#include "frontend/exc/Scope.h"

#include "frontend/exc/Spelling.h"

namespace excc {
namespace {

llvm::StringRef noun(NameSpace space) {
  static constexpr std::array nouns = {"type", "exception", "location", "term", "label"};
  return nouns.at(static_cast<size_t>(space));
}

/// As in `f(x)` or `f(g(x)) === x`: an argument, or a single letter.
bool looksLikeVariable(llvm::StringRef text, Offset offset, llvm::StringRef name) {
  return name.size() == 1 || (text.take_front(offset).take_back() == "(" &&
                              text.substr(offset + name.size(), 1) == ")");
}

} // namespace

Scope::Scope(Context &context, Syntax &syntax, Reporter &reporter)
    : context(context), syntax(syntax), reporter(reporter),
      foreignSymbol(syntax.symbols.intern("Foreign").symbol) {
  std::vector<std::pair<Symbol, Type>> builtins{{foreignSymbol, context.foreignType()}};
  for (auto [name, type] : {std::pair{"Empty", context.emptyType()},
                            {"Unit", context.unitType()},
                            {"Bool", context.boolType()},
                            {"Nat", context.natType()}})
    builtins.emplace_back(syntax.symbols.intern(name).symbol, type);
  entries.resize(syntax.symbols.size());
  for (auto [symbol, type] : builtins)
    meaning(symbol).type = type;
  for (const Declaration &broken : syntax.broken)
    entries[broken.name].isBroken = true;
}

bool Scope::has(NameSpace space, Symbol symbol) const {
  return declaration(space, symbol) || (space == NameSpace::Type && entries[symbol].meaning.type) ||
         (space == NameSpace::Exception && symbol == foreignSymbol) ||
         (space == NameSpace::Term && symbols::isBuiltinTerm(symbol));
}

bool Scope::claim(NameSpace space, const Declaration &newcomer) {
  const Symbol name = newcomer.name;
  if (const Declaration *earlier = declaration(space, name)) {
    reporter.error(newcomer.nameOffset, noun(space) + " " + quoted(name) + " is declared twice");
    reporter.note(earlier->nameOffset, "the first declaration is here");
    return false;
  }
  if (has(space, name) && !symbols::takesName(name)) {
    reporter.error(newcomer.nameOffset,
                   quoted(name) + " is a built-in " + noun(space) + " and cannot be declared");
    return false;
  }
  entries[name].declarations.at(static_cast<size_t>(space)) = &newcomer;
  declared.at(static_cast<size_t>(space)).push_back(name);
  return true;
}

Type Scope::type(TypeIndex index) {
  llvm::SmallVector<Type, 8> stack;
  for (const Node &node : syntax.type(index)) {
    if (node.form == Form::Name) {
      stack.push_back(meaning(node.data).type);
      if (!stack.back())
        reportUnknown(NameSpace::Type, "type", node.data, node.offset);
      continue;
    }
    for (uint32_t i = 1; i < node.operands; ++i) {
      Type right = stack.pop_back_val();
      Type &left = stack.back();
      if (!left || !right)
        left = nullptr;
      else
        left = node.form == Form::Sum ? context.sum(left, right) : context.product(left, right);
    }
  }
  return stack.back();
}

Symbol Scope::onlyName(NameSpace space, Offset offset) {
  const std::vector<Symbol> &names = declared.at(static_cast<size_t>(space));
  if (names.size() == 1)
    return names.front();
  if (!names.empty())
    reporter.error(offset, "the file declares " + llvm::Twine(names.size()) + " " + noun(space) +
                               "s, so say which one is meant, as in '[" + text(names[0]) + "]'");
  else if (syntax.broken.empty())
    reporter.error(offset, "the file declares no " + noun(space) + "; add one, as in '" +
                               noun(space) + (space == NameSpace::Exception ? " E" : " x") +
                               " : Nat;'");
  return symbols::None;
}

const Exception *Scope::exception(Symbol symbol, Offset offset) {
  if (symbol == symbols::None)
    return meaning(onlyName(NameSpace::Exception, offset)).exception;
  if (!has(NameSpace::Exception, symbol))
    reportUnknown(NameSpace::Exception, "exception", symbol, offset);
  return meaning(symbol).exception;
}

const Location *Scope::location(Symbol symbol, Offset offset) {
  if (symbol == symbols::None)
    return meaning(onlyName(NameSpace::Location, offset)).location;
  if (!has(NameSpace::Location, symbol))
    reportUnknown(NameSpace::Location, "location", symbol, offset);
  return meaning(symbol).location;
}

Term Scope::term(Symbol symbol, Offset offset) {
  if (!declaration(NameSpace::Term, symbol))
    reportUnknown(NameSpace::Term, "name", symbol, offset);
  return meaning(symbol).term;
}

void Scope::reportUnknown(NameSpace space, llvm::StringRef what, Symbol symbol, Offset offset,
                          std::vector<llvm::StringRef> locals) {
  if (!entries[symbol].isBroken)
    reporter.error(offset, "unknown " + what + " " + quoted(symbol) +
                               adviceFor(space, symbol, offset, std::move(locals)));
}

bool Scope::isInEquation(Offset offset) const {
  const auto after = llvm::partition_point(
      syntax.declarations, [&](const Declaration &each) { return each.start <= offset; });
  return after != syntax.declarations.begin() &&
         (after[-1].keyword == TokenKind::KwAxiom || after[-1].keyword == TokenKind::KwCheck);
}

std::string Scope::adviceFor(NameSpace space, Symbol symbol, Offset offset,
                             std::vector<llvm::StringRef> locals) const {
  const std::string name = text(symbol).str();
  if (space == NameSpace::Term && has(NameSpace::Location, symbol))
    return "; it is a location, which a term reads with 'lookup[" + name + "]'";
  if (space == NameSpace::Term && has(NameSpace::Exception, symbol))
    return "; it is an exception, thrown by 'throw[" + name + "]' in a term and by 'throw " + name +
           "' in a function";
  if (space == NameSpace::Location && declaration(NameSpace::Term, symbol))
    return "; it is a term, which a function calls with '" + name + "(...)'";
  if (space == NameSpace::Type && !typeForWord(name).empty())
    return "; did you mean " + quote(typeForWord(name)) + "?";
  if (space != NameSpace::Type && !adviceForWord(name).empty())
    return "; " + adviceForWord(name).str();

  if (space == NameSpace::Term && !adviceForSubscript(name).empty())
    return "; " + adviceForSubscript(name);

  std::vector<llvm::StringRef> candidates = std::move(locals);
  for (Symbol other = 0; other < entries.size(); ++other)
    if (has(space, other))
      candidates.push_back(text(other));
  if (const llvm::StringRef meant = closestName(name, candidates); !meant.empty())
    return "; did you mean " + quote(meant) + "?";
  if (space == NameSpace::Exception &&
      (name == "Exception" || name == "Error" || name == "Throwable"))
    return "; declare it, or write 'catch _' to catch any exception";
  if (space == NameSpace::Term && isInEquation(offset) &&
      looksLikeVariable(syntax.text, offset, name))
    return "; " + adviceOnVariables.str();
  if (space == NameSpace::Type)
    return "; declare it with 'type " + name + ";', which makes it any non-empty set";
  return "";
}

Term Scope::number(const Node &literal) {
  const llvm::StringRef digits = syntax.text.substr(literal.offset, literal.data);
  unsigned long small = 0;
  return context.number(digits.getAsInteger(10, small) ? Natural(digits.str(), 10)
                                                       : Natural(small));
}

} // namespace excc
