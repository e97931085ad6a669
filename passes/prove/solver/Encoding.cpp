#include "passes/prove/solver/Encoding.h"

#include "passes/prove/solver/Resolution.h"
#include "support/Stack.h"

namespace excc::smt {

Encoding::Encoding(Simplifier &simplifier)
    : simplifier(simplifier), values(simplifier.values), sat(values.logic.budget),
      logic(values.logic) {
  addAtom(values.constant(true));
  variables[values.constant(false)] = -truth;
}

Literal Encoding::literal(Term test, bool outcome) {
  Term normal = simplifier.simplify(test).value;
  Term positive = simplifier.positive(normal);
  Literal found = variables.lookup(positive);
  if (found == 0)
    found = withStack([&] { return addAtom(positive); });
  return (positive == normal) == outcome ? found : -found;
}

Literal Encoding::atMostZero(const LinearSum &sum) {
  Term left = simplifier.termOf(sum);
  return literal(operate(logic.context, Operator::LessOrEqual, left, simplifier.termOf(sum, -1)));
}

Literal Encoding::addAtom(Term test) {
  // Calls return, and values differ, unless they must not: that gives the plainest model.
  const bool isSide = test->is(Kind::Compose) && observerKind(test->outer()) == Observer::IsLeft;
  const Literal variable = variables[test] = sat.addVariable(isSide || isInjection(test));
  atoms.push_back({test});
  logic.budget.spend();
  if (test->is(Kind::If)) {
    for (bool outcome : {true, false})
      equate(variable, literal(test->condition(), outcome),
             outcome ? test->whenTrue() : test->whenFalse(), [this, test, outcome] {
               return logic.kernel.choose(test, assume(test->condition(), outcome));
             });
  } else if (endsIn(test, Kind::Arithmetic)) {
    atoms.back().comparison = &simplifier.comparisonOf(test);
    if (isOperation(test, Operator::LessOrEqual))
      orderBounds(variable);
  }
  return variable;
}

/// Each bound on a form implies the next, which the SAT solver can then see for itself.
void Encoding::orderBounds(Literal variable) {
  auto implies = [&](Literal tighter, Literal looser) {
    forbid({tighter, -looser}, [this, tighter, looser] {
      return byFarkas(values, {{assume(tighter), 1}, {assume(-looser), 1}});
    });
  };
  const auto &[form, bound] = *atom(variable).comparison;
  std::map<Integer, Literal> &bounds = upperBounds[form];
  const auto place = bounds.emplace(bound, variable).first;
  if (place != bounds.begin())
    implies(std::prev(place)->second, variable);
  if (std::next(place) != bounds.end())
    implies(variable, std::next(place)->second);
}

void Encoding::forbid(llvm::ArrayRef<Literal> literals, Proof contradiction) {
  llvm::SmallVector<Literal, 8> clause;
  for (Literal literal : literals)
    if (literal != truth)
      clause.push_back(-literal);
  llvm::sort(clause);
  clause.erase(std::unique(clause.begin(), clause.end()), clause.end());
  if (llvm::any_of(clause, [&](Literal literal) {
        return literal == truth || std::binary_search(clause.begin(), clause.end(), -literal);
      }))
    return;
  sat.add(clause);
  proofs.push_back(std::move(contradiction));
}

Literal Encoding::require(Term lhs, Term rhs, const Proof &equation) {
  const bool isTest = rhs == values.constant(true) || rhs == values.constant(false);
  Term test = isTest ? lhs : equalityTest(logic.context, lhs, rhs);
  const bool outcome = rhs != values.constant(false);
  const Literal required = literal(test, outcome);
  forbid({-required}, [=, this] {
    Theorem holds = isTest ? equation() : asTest(equation());
    return bothWays(values, holds, assume(test, !outcome));
  });
  return required;
}

void Encoding::equate(Literal variable, Literal condition, Term test, Proof equation) {
  const Literal other = literal(test);
  const auto index = static_cast<uint32_t>(equations.size());
  equations.emplace_back(std::move(equation), nullptr);
  for (Literal own : {variable, -variable})
    forbid({condition, own, own > 0 ? -other : other}, [this, index, own] {
      auto &[prove, proved] = equations[index];
      proved = proved ? proved : prove();
      Theorem opposite = logic.chain(proved, assume(proved->rhs, own < 0));
      return bothWays(values, assume(own), opposite);
    });
}

Theorem Encoding::assume(Term test, bool outcome) {
  const ProvedValue normal = simplifier.simplify(test);
  if (isInjection(normal.value))
    return normal.proof;
  Term positive = simplifier.positive(normal.value);
  const bool holds = (positive == normal.value) == outcome;
  Theorem assumed = suppose(values, positive, holds);
  return logic.chain(normal.proof, simplifier.settle(normal.value, positive, holds, assumed).proof);
}

Theorem Encoding::asTest(Theorem equation) {
  Term trivial = equalityTest(logic.context, equation->rhs, equation->rhs);
  Theorem rewritten =
      logic.inside(trivial->outer(), logic.inPair(nullptr, equation, equation->rhs, nullptr));
  return logic.chain(rewritten, simplifier.simplify(trivial).proof);
}

Theorem Encoding::refute() {
  return replayRefutation(
      logic, sat.log(), [&](uint32_t origin) { return proofs[origin](); },
      [&](Literal literal) { return guardOf(literal); });
}

} // namespace excc::smt
