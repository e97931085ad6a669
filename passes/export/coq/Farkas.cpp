// The rule (linear), by reflection: the premises become `linear_facts`, which Coq adds up.
#include "ir/Packing.h"
#include "kernel/LinearSum.h"
#include "passes/export/coq/Steps.h"
#include "support/Stack.h"

namespace excc::coq {

/// A form is a tree, where a term is a graph. So a sum of more operations than this stands as a
/// variable, with one more fact that says what it equals.
constexpr size_t mostOperations = 24;

class Steps::LinearCombination {
public:
  LinearCombination(Steps &steps, Theorem step)
      : steps(steps), step(step), source(step->lhs->source) {}

  std::string prove() {
    for (Theorem premise : step->premises())
      for (Term side : sidesOf(premise))
        measure(side);
    // A table has at least one entry.
    if (variables.empty())
      variables.push_back(
          steps.context.compose(steps.context.number(0), steps.context.terminal(source)));
    for (const auto &[premise, multiplier] : llvm::zip(step->premises(), step->arguments()))
      addPremise(premise, multiplier->number());
    // A sum is newer than its parts, so its multiple is complete when its turn comes.
    while (!multiples.empty()) {
      const auto newest = multiples.extract(std::prev(multiples.end()));
      addDefinition(newest.mapped().first, newest.mapped().second);
    }

    std::string list;
    std::string proofs;
    for (const Fact &fact : facts) {
      list += llvm::StringRef(fact.statement).drop_back().str() + " ";
      proofs += " " + fact.proof;
    }
    list += make("no_more_facts") + std::string(facts.size(), ')');
    return make("rule_linear", table(), list, "i'0 evident" + proofs);
  }

private:
  struct Fact {
    /// Without its last argument, the other facts.
    std::string statement;
    std::string proof;
  };

  static bool isNumeral(Term term) { return endsIn(term, Kind::Number); }

  static std::array<Term, 2> sidesOf(Theorem premise) {
    if (premise->lhs->target->is(TypeKind::Nat))
      return {premise->lhs, premise->rhs};
    return {premise->lhs->inner()->left(), premise->lhs->inner()->right()};
  }

  template <class... Arguments> std::string make(const char *head, const Arguments &...arguments) {
    return steps.instance(head, {source}, arguments...);
  }

  std::string knownPure(Term term) {
    return make("known_pure", term->target, term, Within{pure, term});
  }

  /// The operations in the form of `term`. Lists the variables on the way.
  size_t measure(Term term) {
    if (isNumeral(term))
      return 0;
    if (auto known = operations.find(term); known != operations.end())
      return known->second;
    size_t count = 0;
    if (isLinearOperation(term)) {
      Term inner = term->inner();
      count = 1 + withStack([&] {
                if (term->outer()->is(Kind::Succ))
                  return measure(inner);
                const size_t onLeft = measure(inner->left());
                return onLeft + measure(inner->right());
              });
    }
    if (count == 0 || count > mostOperations) {
      count = 0;
      places[term] = variables.size();
      variables.push_back(term);
    }
    return operations[term] = count;
  }

  std::string variable(Term term) {
    return make("form_variable", tablePath(places.lookup(term), variables.size()));
  }

  /// The whole sum holds `term` this many times.
  std::string form(Term term, const Integer &multiple) {
    if (places.count(term) == 0)
      return operation(term, multiple);
    if (isLinearOperation(term))
      multiples.try_emplace(term->id, term, 0).first->second.second += multiple;
    return variable(term);
  }

  std::string numeralParts(Term term) {
    return numeral(term->outer()->number()) + " " + knownPure(term->inner());
  }

  std::string operation(Term term, const Integer &multiple) {
    if (isNumeral(term))
      return make("form_numeral", numeralParts(term));
    if (term->outer()->is(Kind::Succ))
      return make("form_succ", form(term->inner(), multiple));
    Term left = term->inner()->left();
    Term right = term->inner()->right();
    if (term->outer()->arithmetic() == Operator::Add) {
      const std::string first = form(left, multiple);
      return make("form_plus", first, form(right, multiple));
    }
    Term factor = isNumeral(left) ? left : right;
    const std::string other =
        form(factor == left ? right : left, multiple * factor->outer()->number());
    return factor == left ? make("form_scaled", numeralParts(factor), other)
                          : make("form_times", other, numeralParts(factor));
  }

  void addPremise(Theorem premise, const Integer &multiplier) {
    const bool equates = premise->lhs->target->is(TypeKind::Nat);
    const bool answer = equates || premise->rhs->outer()->is(Kind::Inl);
    const Operator written = equates ? Operator::Equal : premise->lhs->outer()->arithmetic();
    const Operator holding = answer ? written : opposite(written);
    const bool leftIsLess = holding == Operator::Less || holding == Operator::LessOrEqual;
    const Integer ofLeft = leftIsLess ? Integer(-multiplier) : multiplier;
    const auto [left, right] = sidesOf(premise);
    std::string sides = form(left, ofLeft);
    sides += " " + form(right, -ofLeft);
    Fact fact{equates ? make("fact_equates", numeral(multiplier), sides)
                      : make("fact_compares", numeral(multiplier),
                             answer ? "Datatypes.true" : "Datatypes.false", Terms::name(written),
                             sides),
              steps.atInput(premise, false)};
    // A disequality decides which way round the equations after it count.
    facts.insert(holding == Operator::NotEqual ? facts.begin() : facts.end(), std::move(fact));
  }

  /// The fact that cancels `sum` as a variable, and adds its parts.
  void addDefinition(Term sum, const Integer &multiple) {
    if (multiple == 0)
      return;
    const std::string parts = operation(sum, multiple);
    const std::string sides =
        multiple > 0 ? parts + " " + variable(sum) : variable(sum) + " " + parts;
    facts.push_back({make("fact_equates", numeral(abs(multiple)), sides),
                     make("rule_refl", "Nat Uncounted", sum, "i'0")});
  }

  std::string table() {
    const std::string entry = make("pure_term", "Nat");
    return foldPacked(
        llvm::ArrayRef<Term>(variables),
        [&](Term term) { return call("@one_entry", entry, knownPure(term)); },
        [&](const auto &left, const auto &right) {
          return call("@two_tables", entry, left, right);
        });
  }

  Steps &steps;
  Theorem step;
  Type source;
  std::vector<Term> variables;
  llvm::DenseMap<Term, size_t> places, operations;
  /// Of the sums that stand as variables, by id.
  std::map<uint32_t, std::pair<Term, Integer>> multiples;
  std::vector<Fact> facts;
};

std::string Steps::linear(Theorem step) { return LinearCombination(*this, step).prove(); }

} // namespace excc::coq
