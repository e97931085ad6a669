#include "passes/export/coq/Facts.h"

#include "support/Stack.h"

#include <array>

namespace excc::coq {
namespace {

/// Past this, writing a fact out for `lia` could take exponential room.
constexpr uint64_t mostFactors = 20'000;

bool isRequired(Term guard) { return guard->right()->outer()->is(Kind::Inl); }

class Formula {
public:
  /// What must hold of the numbers for `guard` to be met. It follows `comparison_is`.
  std::string condition(Term guard) {
    static constexpr std::array symbols = {" = ", " <> ", " < ", " <= ", " > ", " >= "};
    const Operator written = guard->left()->outer()->arithmetic();
    const Operator op = isRequired(guard) ? written : opposite(written);
    return binary(guard->left(),
                  symbols.at(static_cast<size_t>(op) - static_cast<size_t>(Operator::Equal)));
  }

  /// Each with a space before it: the variables, and the parts of `x'0` that they stand for.
  std::string variables, components;

private:
  std::string binary(Term term, const char *symbol) {
    const std::string left = withStack([&] { return number(term->inner()->left()); });
    return left + symbol + withStack([&] { return number(term->inner()->right()); });
  }

  std::string number(Term term) {
    static constexpr std::array symbols = {" + ", " - ", " * ", " / ", " mod "};
    switch (term->is(Kind::Id) ? Kind::Id : term->outer()->kind) {
    case Kind::Number:
      return numeral(term->outer()->number());
    case Kind::Succ:
    case Kind::Pred:
      return call(term->outer()->is(Kind::Succ) ? "N.succ" : "N.pred",
                  withStack([&] { return number(term->inner()); }));
    case Kind::Arithmetic:
      return "(" + binary(term, symbols.at(static_cast<size_t>(term->outer()->arithmetic()))) + ")";
    default:
      return variable(term);
    }
  }

  std::string variable(Term term) {
    constexpr unsigned letters = 26;
    const auto [entry, isNew] = numbers.try_emplace(term, numbers.size());
    std::string name = entry->second < letters
                           ? std::string(1, static_cast<char>('a' + entry->second))
                           : numbered('v', entry->second);
    if (isNew) {
      variables += " " + name;
      size_t depth = 0;
      for (; !term->is(Kind::Id); term = term->inner(), ++depth)
        components += term->outer()->is(Kind::First) ? " (Datatypes.fst" : " (Datatypes.snd";
      components += " x'0" + std::string(depth, ')');
    }
    return name;
  }

  llvm::DenseMap<Term, unsigned> numbers;
};

} // namespace

std::string proveFact(Declarations &declarations, Terms &terms, std::string &out,
                      llvm::ArrayRef<Term> guards, uint32_t number) {
  std::string lemma = numbered('k', number);
  std::string unmet =
      "forall (x'0 : " + declarations.type(guards.front()->source) + ") (s'0 : @State M'0), ";
  uint64_t size = 0;
  for (Term guard : guards) {
    const std::string test = terms.name(guard->left());
    unmet += declarations.instance("guard_met", {guard->source}) + " " + test + " " +
             terms.name(guard->right()) + " x'0 s'0 -> ";
    size += guard->size;
  }
  unmet += "False";
  if (size > mostFactors) {
    out += "Hypothesis " + lemma + " : " + unmet + ".\n";
    return lemma;
  }

  Formula formula;
  std::string fact;
  std::string introduced;
  std::string found;
  for (size_t index = 0; index < guards.size(); ++index) {
    fact += formula.condition(guards[index]) + " -> ";
    introduced += " " + numbered('g', index);
    found +=
        " " + call(isRequired(guards[index]) ? "found_true" : "found_false", numbered('g', index));
  }
  fact =
      (formula.variables.empty() ? "" : "forall" + formula.variables + " : Nat, ") + fact + "False";
  const std::string hypothesis = numbered('h', number);
  const std::string settled = numbered('f', number);
  out += "Hypothesis " + hypothesis + " : " + fact + ".\n";
  out += "Lemma " + settled + " : " + fact + ".\nProof. by_lia_or " + hypothesis + ". Qed.\n";
  out += "Lemma " + lemma + " : " + unmet + ".\nProof. intros x'0 s'0; evaluate_guards; intros" +
         introduced + "; exact (" + settled + formula.components + found + "). Qed.\n";
  return lemma;
}

} // namespace excc::coq
