#include "ir/Formula.h"

#include "ir/Binding.h"
#include "ir/SharedParts.h"

namespace excc {
namespace {

class FormulaPrinter {
public:
  explicit FormulaPrinter(llvm::ArrayRef<Term> guards) {
    for (Term guard : guards)
      for (Term side : operandsInFact(guard->left()))
        shared.add(side, operandsInFact);
  }

  /// The comparison in `guard`, turned so that it holds where the guard is met, or where it is not.
  void comparison(std::string &out, Term guard, bool met) {
    const Operator op = guard->left()->outer()->arithmetic();
    const bool asWritten = guard->right()->outer()->is(Kind::Inl) == met;
    binary(out, guard->left(), asWritten ? op : opposite(op));
  }

  /// A `let` for each large part that is used twice.
  std::string bindings;

private:
  static constexpr unsigned large = 16;

  void binary(std::string &out, Term term, Operator op) {
    number(out, term->inner()->left(), bindingOf(op));
    out += " " + spelling(op).str() + " ";
    number(out, term->inner()->right(), tighter(bindingOf(op)));
  }

  void number(std::string &out, Term term, Binding least) {
    std::string name = names.lookup(term);
    if (name.empty() && operandsInFact(term).empty()) {
      const bool numeral = endsIn(term, Kind::Number);
      name = numeral ? term->outer()->number().get_str() : variableInFact(variableCount++);
    } else if (name.empty() && shared.needsName(term)) {
      std::string value;
      withStack([&] { compound(value, term, Binding::Comparing); });
      name = "t_" + std::to_string(++bindingCount);
      bindings += "let " + name + " = " + value + "; ";
    }
    if (name.empty())
      withStack([&] { compound(out, term, least); });
    else
      out += names[term] = name;
  }

  void compound(std::string &out, Term term, Binding least) {
    Term function = term->outer();
    if (!function->is(Kind::Arithmetic)) {
      out += function->is(Kind::Succ) ? "succ(" : "pred(";
      number(out, term->inner(), Binding::Comparing);
      out += ")";
      return;
    }
    const bool enclosed = bindingOf(function->arithmetic()) < least;
    out += enclosed ? "(" : "";
    binary(out, term, function->arithmetic());
    out += enclosed ? ")" : "";
  }

  SharedParts shared{large};
  llvm::DenseMap<Term, std::string> names;
  unsigned variableCount = 0;
  unsigned bindingCount = 0;
};

} // namespace

llvm::SmallVector<Term, 3> operandsInFact(Term term) {
  if (term->is(Kind::Id))
    return {};
  if (term->outer()->is(Kind::Arithmetic))
    return {term->inner()->left(), term->inner()->right()};
  if (term->outer()->is(Kind::Succ) || term->outer()->is(Kind::Pred))
    return {term->inner()};
  return {};
}

std::string variableInFact(unsigned index) {
  constexpr unsigned letters = 26;
  const std::string letter(1, static_cast<char>('a' + index % letters));
  return index < letters ? letter : letter + std::to_string(index / letters);
}

std::string printTrustedFact(llvm::ArrayRef<Term> guards) {
  FormulaPrinter printer(guards);
  std::string fact;
  if (guards.size() == 1) {
    printer.comparison(fact, guards.front(), false);
  } else {
    for (Term guard : guards) {
      fact += fact.empty() ? "!(" : " && ";
      printer.comparison(fact, guard, true);
    }
    fact += ")";
  }
  return printer.bindings.empty() ? fact : "{ " + printer.bindings + fact + " }";
}

} // namespace excc
