#include "ir/Formula.h"

#include "support/Stack.h"

#include "llvm/ADT/DenseMap.h"

namespace excc {
namespace {

enum Precedence : uint8_t { Comparing, Adding, Multiplying, Atomic };

Precedence precedenceOf(Operator op) {
  if (isComparison(op))
    return Comparing;
  return op == Operator::Add || op == Operator::Subtract ? Adding : Multiplying;
}

class FormulaPrinter {
public:
  explicit FormulaPrinter(llvm::ArrayRef<Term> guards) {
    for (Term guard : guards)
      for (Term side : operandsInFact(guard->left()))
        count(side);
  }

  /// The comparison in `guard`, turned so that it holds where the guard is met, or where it is not.
  void comparison(std::string &out, Term guard, bool met) {
    const Operator op = guard->left()->outer()->arithmetic();
    const bool asWritten = guard->right()->outer()->is(Kind::Inl) == met;
    binary(out, guard->left(), asWritten ? op : opposite(op));
  }

  /// A `let` for each large part that is used twice, without which the text could be exponential.
  std::string bindings;

private:
  struct Use {
    unsigned count = 0;
    /// Operators and operands, written out, up to `large`.
    unsigned size = 1;
    std::string name;
  };
  static constexpr unsigned large = 16;

  unsigned count(Term term) {
    if (uses[term].count++ == 0) {
      unsigned size = 1;
      for (Term part : operandsInFact(term))
        size += withStack([&] { return count(part); });
      uses[term].size = std::min(size, large);
    }
    return uses[term].size;
  }

  void binary(std::string &out, Term term, Operator op) {
    const Precedence level = precedenceOf(op);
    number(out, term->inner()->left(), level);
    out += " " + spelling(op).str() + " ";
    number(out, term->inner()->right(), static_cast<Precedence>(level + 1));
  }

  void number(std::string &out, Term term, Precedence least) {
    Use &use = uses[term];
    if (use.name.empty() && operandsInFact(term).empty()) {
      const bool numeral = term->is(Kind::Compose) && term->outer()->is(Kind::Number);
      use.name = numeral ? term->outer()->number().get_str() : variableInFact(variableCount++);
    } else if (use.name.empty() && use.count > 1 && use.size == large) {
      std::string value;
      withStack([&] { compound(value, term, Comparing); });
      use.name = "t_" + std::to_string(++bindingCount);
      bindings += "let " + use.name + " = " + value + "; ";
    }
    if (use.name.empty())
      withStack([&] { compound(out, term, least); });
    else
      out += use.name;
  }

  void compound(std::string &out, Term term, Precedence least) {
    Term function = term->outer();
    if (!function->is(Kind::Arithmetic)) {
      out += function->is(Kind::Succ) ? "succ(" : "pred(";
      number(out, term->inner(), Comparing);
      out += ")";
      return;
    }
    const bool enclosed = precedenceOf(function->arithmetic()) < least;
    out += enclosed ? "(" : "";
    binary(out, term, function->arithmetic());
    out += enclosed ? ")" : "";
  }

  /// Complete after construction, so references into it stay valid.
  llvm::DenseMap<Term, Use> uses;
  unsigned variableCount = 0;
  unsigned bindingCount = 0;
};

} // namespace

llvm::SmallVector<Term, 2> operandsInFact(Term term) {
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
