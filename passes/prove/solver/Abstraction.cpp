// Counterexample-guided abstraction refinement, for the numbers in a question.
#include "passes/prove/solver/Abstraction.h"

#include "passes/prove/solver/AxiomRules.h"
#include "support/Stack.h"

namespace excc::smt {

bool isNonLinear(Term number) {
  if (isOperation(number, Operator::Divide) || isOperation(number, Operator::Remainder))
    return !isNumeral(number->inner()->right());
  return isOperation(number, Operator::Multiply) && !isLinearOperation(number);
}

/// The conditionals that are a branch of this one, but for a constant.
static llvm::SmallVector<Term, 2> nestedIn(Term conditional) {
  llvm::SmallVector<Term, 2> nested;
  for (Term branch : {conditional->whenTrue(), conditional->whenFalse()})
    if (const LinearSum sum = sumFor(branch);
        sum.summands.size() == 1 && sum.summands[0].variable->is(Kind::If))
      nested.push_back(sum.summands[0].variable);
  return nested;
}

static bool dependsOn(Term value, Term part) {
  bool found = false;
  forEachValue(value, [&](Term within) {
    found |= within == part;
    return !found && within->id > part->id;
  });
  return found;
}

/// Whether no test looks at a conditional nested below it, as that of a running maximum does.
bool Abstraction::isDecisionTree(Term conditional) {
  if (const auto known = decisionTrees.find(conditional); known != decisionTrees.end())
    return known->second;
  const bool isTree = llvm::all_of(nestedIn(conditional), [&](Term inner) {
    return !dependsOn(conditional->condition(), inner) &&
           withStack([&] { return isDecisionTree(inner); });
  });
  return decisionTrees[conditional] = isTree;
}

bool Abstraction::isClosed(Term number) const {
  return (number->is(Kind::If) || (endsIn(number, Kind::Arithmetic) && !isNonLinear(number))) &&
         meanings.count(number) == 0;
}

Abstraction::Meaning Abstraction::meaningOf(Term number) {
  if (opensUnshared && holdersOf(number) == 1)
    open(number);
  const auto known = meanings.find(number);
  if (known != meanings.end())
    return known->second;
  return {isClosed(number) ? Meaning::Closed : Meaning::Lifted};
}

unsigned Abstraction::holdersOf(Term number) {
  if (holders.empty())
    for (Term side : sides)
      forEachValue(encoding.simplifier.simplify(side).value, [&](Term part) {
        ++holders[part];
        return true;
      });
  return holders.lookup(number);
}

bool Abstraction::liftPairs(const LinearSum &sum) {
  bool isNew = false;
  llvm::SmallDenseMap<Term, Term, 8> byTest;
  for (const auto &[variable, coefficient] : sum.summands) {
    if (!variable->is(Kind::If) || operands.contains(variable))
      continue;
    Term first = byTest.try_emplace(variable->condition(), variable).first->second;
    if (first != variable && !(isClosed(first) && isClosed(variable)))
      for (Term one : {first, variable})
        isNew |= std::exchange(meanings[one].how, Meaning::Lifted) == Meaning::Named;
  }
  return isNew;
}

void Abstraction::open(Term number) {
  if (!isClosed(number))
    return;
  Meaning meaning{Meaning::Named};
  if (number->is(Kind::If)) {
    // Lifting keeps a long tree out of the simplex, and gives a count an atom for each partial sum.
    // For all else a name is better, since one lemma about it serves both of its branches.
    const auto nested = nestedIn(number);
    if (nested.empty() ? isNumeral(number->whenTrue()) && isNumeral(number->whenFalse())
                       : isDecisionTree(number)) {
      meaning.how = Meaning::Lifted;
      for (Term inner : nested)
        withStack([&] { open(inner); });
    }
  } else {
    Logic &logic = encoding.values.logic;
    llvm::SmallVector<Operator, 2> defined{Operator::Divide, Operator::Remainder};
    if (isOperation(number, Operator::Subtract))
      defined = {Operator::Subtract};
    for (Operator op : defined) {
      Theorem law =
          logic.kernel.define(logic.context.compose(logic.context.arithmetic(op), number->inner()));
      meaning.definitions.push_back(encoding.require(law->lhs, law->rhs, [law] { return law; }));
    }
  }
  meanings[number] = std::move(meaning);
}

} // namespace excc::smt
