// Symbolic values as a programmer writes them: in the names of the variables, locations and calls.
#pragma once

#include "ir/Binding.h"
#include "passes/export/explain/Notation.h"
#include "passes/export/explain/Origins.h"
#include "passes/prove/symbolic/Values.h"

#include <functional>

namespace excc {

/// Each method gives a formula of bounded length. What is longer gets a name, such as `$v1`.
class Pointful {
public:
  /// Takes the prose that introduces a name, before any formula that uses it is returned.
  using Introduce = std::function<void(std::string)>;

  Pointful(Values &values, Origins &origins, Notation &notation, Introduce introduce)
      : values(values), origins(origins), notation(notation), introduce(std::move(introduce)) {}

  /// Those that the program gives to values.
  llvm::DenseMap<Term, std::string> variables;

  std::string value(Term value) { return show(value).text; }
  std::string condition(Term test, bool outcome) { return showCondition(test, outcome).text; }
  /// `x = 1, y = 2`, for those of `names` that an assignment has changed.
  std::string changesIn(Term state, PackedNames names);
  std::string call(Term call);
  /// In parentheses.
  std::string arguments(Term call);

private:
  using enum Binding;

  struct Text {
    std::string text;
    Binding binding = Atom;

    std::string within(Binding least) const { return binding < least ? "(" + text + ")" : text; }
    /// As the arguments of a call.
    std::string listed() const { return binding == Tuple ? text : "(" + text + ")"; }
  };

  Text show(Term value);
  /// `what` is Exceptions or State, for a value that packs `names`, or else Other.
  Text show(Term value, Origin::What what, PackedNames names);
  Text showCondition(Term test, bool outcome);
  Text spell(Term value);
  bool hasNamedParts(Term tuple);
  Text spellApplication(Term function, Term argument);
  Text spellOrigin(const Origin &origin);
  Text spellException(Term value, PackedNames names);
  Text spellState(Term value, PackedNames names);
  std::string eitherOf(PackedNames names) const;
  bool narrows(Term test, bool outcome, Term other);
  Text spellSideTest(Term sum, bool onLeft);
  Text spellConditional(Term value, Origin::What what, PackedNames names);
  Text infix(Term function, const Text &left, const Text &right, bool outcome = true);
  std::string subjectOf(const Origin &origin);
  Text shortened(const Text &text, char letter);

  Values &values;
  Origins &origins;
  Notation &notation;
  Introduce introduce;
  llvm::DenseMap<std::tuple<Term, unsigned, const void *, size_t>, Text> texts;
  llvm::DenseMap<Term, std::string> calls;
  llvm::StringMap<unsigned> callsAlike;
  llvm::StringMap<std::string> shortNames;
  std::map<char, unsigned> nameCounts;
};

} // namespace excc
