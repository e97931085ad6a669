#pragma once

#include "frontend/exc/InferredTypes.h"
#include "frontend/exc/syntax/Syntax.h"
#include "ir/Context.h"

#include <array>

namespace excc {

enum class NameSpace : uint8_t { Type, Exception, Location, Term, Label };

/// The file's names. A look-up that gives null has reported why, unless the declaration itself was
/// in error and has been reported before.
class Scope {
public:
  /// What a symbol stands for in each name space.
  struct Meaning {
    Type type = nullptr;
    const Exception *exception = nullptr;
    const Location *location = nullptr;
    Term term = nullptr;
  };

  Scope(Context &context, Syntax &syntax, Reporter &reporter);

  Context &context;
  const Syntax &syntax;
  Reporter &reporter;
  /// Null unless an editor asks.
  InferredTypes *inferred = nullptr;

  /// Gives the declaration its name, unless that is taken.
  bool claim(NameSpace space, const Declaration &declaration);
  Meaning &meaning(Symbol symbol) { return entries[symbol].meaning; }
  const Declaration *declaration(NameSpace space, Symbol symbol) const {
    return entries[symbol].declarations.at(static_cast<size_t>(space));
  }

  Type type(TypeIndex index);
  /// These two take symbols::None for a name that was left out.
  const Exception *exception(Symbol symbol, Offset offset);
  const Location *location(Symbol symbol, Offset offset);
  Term term(Symbol symbol, Offset offset);
  /// Reports a name that is not among those of `space`, nor among `locals`.
  void reportUnknown(NameSpace space, llvm::StringRef what, Symbol symbol, Offset offset,
                     std::vector<llvm::StringRef> locals = {});

  Term number(const Node &literal);
  llvm::StringRef text(Symbol symbol) const { return syntax.symbols.text(symbol); }
  std::string quoted(Symbol symbol) const { return quote(text(symbol)); }
  Symbol foreign() const { return foreignSymbol; }

private:
  static constexpr size_t spaceCount = 5;
  struct Entry {
    Meaning meaning;
    std::array<const Declaration *, spaceCount> declarations{};
    /// Named by a declaration that could not be parsed.
    bool isBroken = false;
  };

  bool has(NameSpace space, Symbol symbol) const;
  Symbol onlyName(NameSpace space, Offset offset);
  bool isInEquation(Offset offset) const;
  std::string adviceFor(NameSpace space, Symbol symbol, Offset offset,
                        std::vector<llvm::StringRef> locals) const;

  std::vector<Entry> entries;
  std::array<std::vector<Symbol>, spaceCount> declared;
  Symbol foreignSymbol;
};

} // namespace excc
