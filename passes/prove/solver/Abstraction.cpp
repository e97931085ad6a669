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

Abstraction::Shape Abstraction::shapeOf(Term conditional) {
  if (const auto known = shapes.find(conditional); known != shapes.end())
    return known->second;
  const auto nested = nestedIn(conditional);
  const size_t numerals = llvm::count_if(llvm::drop_begin(conditional->operands()), isNumeral);
  Shape shape{numerals + nested.size() == 2, true};
  for (Term inner : nested) {
    const Shape below = withStack([&] { return shapeOf(inner); });
    shape.isTable &= below.isTable;
    shape.isTree = shape.isTree && below.isTree && !dependsOn(conditional->condition(), inner);
  }
  return shapes[conditional] = shape;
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
  if (number->is(Kind::If))
    return openConditional(number);
  if (isOperation(number, Operator::Subtract))
    return openDifference(number);
  for (Operator op : {Operator::Divide, Operator::Remainder})
    define(number, operate(logic.context, op, number->inner()->left(), number->inner()->right()));
}

/// Lifting keeps a long tree out of the simplex, and leaves only Boolean reasoning of a table.
/// For all else a name is better, since one lemma about it serves both of its branches.
void Abstraction::openConditional(Term conditional) {
  const auto nested = nestedIn(conditional);
  const Shape shape = shapeOf(conditional);
  const bool lifts = shape.isTable || (shape.isTree && !nested.empty());
  meanings[conditional].how = lifts ? Meaning::Lifted : Meaning::Named;
  if (shape.isTree)
    for (Term inner : nested)
      withStack([&] { open(inner); });
}

void Abstraction::openDifference(Term difference) {
  // `(u - v) + v === if v <= u then u else v`
  Theorem law = define(difference, difference);
  // The difference is a name already, so the conditional that its law brings in needs none.
  for (const auto &[variable, coefficient] :
       sumFor(encoding.simplifier.simplify(law->rhs).value).summands)
    if (variable->is(Kind::If) && variable->id > difference->id)
      meanings.try_emplace(variable, Meaning{Meaning::Lifted});
  // `u <= (u - v) + v` holds in the other branch too, so a lemma that uses it is free of the test.
  Term fits = law->rhs->condition();
  Term covers = operate(logic.context, Operator::LessOrEqual, law->rhs->whenTrue(), law->lhs);
  encoding.forbid({encoding.literal(fits, false), encoding.literal(covers, false)}, [=, this] {
    return byFarkas(encoding.values,
                    {{encoding.assume(fits, false), 1}, {encoding.assume(covers, false), 1}});
  });
}

/// Makes the law of `operation` a part of what `number` means.
Theorem Abstraction::define(Term number, Term operation) {
  Theorem law = logic.kernel.define(operation);
  const Literal holds = encoding.require(law->lhs, law->rhs, [law] { return law; });
  meanings[number].definitions.push_back(holds);
  return law;
}

} // namespace excc::smt
