#include "passes/prove/solver/Relevancy.h"

#include "passes/prove/solver/CandidateModel.h"
#include "support/Stack.h"

namespace excc::smt {

static bool isPart(Term value) {
  return endsIn(value, Kind::First) || endsIn(value, Kind::Second) || endsIn(value, Kind::Copair);
}

static Lifting branchOf(Term conditional, bool outcome) {
  Term branch = outcome ? conditional->whenTrue() : conditional->whenFalse();
  return {Lifting::Branch, conditional->condition(), outcome, conditional, branch, conditional};
}

Term wholeOf(Term unknown) {
  while (isPart(unknown))
    unknown = unknown->inner();
  return unknown;
}

Cube Relevancy::justify(llvm::ArrayRef<Literal> roots) {
  required.clear();
  seenNumbers.clear();
  for (Literal root : roots)
    require(root);
  for (size_t next = 0; next < pending.size(); ++next)
    visit(pending[next]);
  logic.budget.spend(pending.size());
  pending.clear();
  return std::exchange(cube, {});
}

bool Relevancy::explain(llvm::ArrayRef<Literal> literals, CandidateModel &model) {
  const size_t before = twinCount;
  std::vector<Literal> facts;
  for (Literal literal : literals)
    facts.push_back(model.holds(literal) ? literal : -literal);
  guide = &model;
  justify(facts);
  guide = nullptr;
  return twinCount > before;
}

std::optional<bool> Relevancy::valueOf(Literal variable) {
  if (variable == Encoding::truth)
    return true;
  if (const auto known = required.find(variable); known != required.end())
    return known->second;
  return guide ? guide->holds(variable) : encoding.sat.value(variable);
}

void Relevancy::require(Literal literal) {
  const Literal variable = std::abs(literal);
  if (valueOf(variable) == (literal < 0))
    cube.isStale = true;
  else if (variable != Encoding::truth && required.try_emplace(variable, literal > 0).second)
    pending.push_back(literal);
}

bool Relevancy::decide(Term test, std::optional<bool> preferred) {
  const Literal literal = encoding.literal(test);
  const std::optional<bool> known = valueOf(std::abs(literal));
  const bool outcome =
      known || !preferred
          ? known.value_or(encoding.sat.usualValue(std::abs(literal))) == (literal > 0)
          : *preferred;
  require(outcome ? literal : -literal);
  return outcome;
}

void Relevancy::visit(Literal literal) {
  Term test = encoding.atom(literal).test;
  if (test->is(Kind::If)) {
    std::optional<bool> preferred;
    if (test->whenTrue() == values.constant(literal < 0))
      preferred = false;
    else if (test->whenFalse() == values.constant(literal < 0))
      preferred = true;
    Term branch = decide(test->condition(), preferred) ? test->whenTrue() : test->whenFalse();
    return require(encoding.literal(branch, literal > 0));
  }
  std::optional<Lifting> lifting;
  if (encoding.atom(literal).comparison)
    lifting = visitComparison(literal);
  else if (endsIn(test, Kind::Same))
    lifting = visitEquality(literal);
  else if (lifting = liftUnknown(test, test); !lifting)
    cube.unknowns.push_back(test);
  if (!lifting)
    return cube.literals.push_back(literal);
  const Literal next = lift(std::abs(literal), *lifting);
  require(literal > 0 ? next : -next);
}

// Calls go first, so that equal ones cancel before a branch brings in more.
std::optional<Lifting> Relevancy::visitComparison(Literal literal) {
  const auto &summands = encoding.atom(literal).comparison->form->summands;
  logic.budget.spend(summands.size());
  // A number that is lifted from now on may be in the cube already, without its equation.
  cube.isStale |= abstraction.liftPairs(*encoding.atom(literal).comparison->form);
  Term conditional = nullptr;
  for (const auto &[variable, coefficient] : summands) {
    if (abstraction.meaningOf(variable).how != Abstraction::Meaning::Lifted)
      continue;
    if (variable->is(Kind::If))
      conditional = higher(conditional, variable);
    else if (std::optional<Lifting> lifting = liftUnknown(variable, variable))
      return lifting;
  }
  if (conditional)
    return takeBranch(conditional);
  for (const auto &[variable, coefficient] : summands)
    visitNumber(variable, /*isOperand=*/false);
  if (!guide)
    addBounds(literal);
  return std::nullopt;
}

std::array<Literal, 2> Relevancy::halvesOf(Literal equation) {
  const Literal variable = std::abs(equation);
  if (halves.count(variable) == 0) {
    Theorem definition = logic.kernel.define(encoding.atom(variable).test);
    Term both = definition->rhs;
    encoding.equate(variable, Encoding::truth, both, [definition] { return definition; });
    halves[variable] = {encoding.literal(both->condition()), encoding.literal(both->whenTrue())};
  }
  return halves[variable];
}

void Relevancy::addBounds(Literal comparison) {
  if (isOperation(encoding.atom(comparison).test, Operator::LessOrEqual))
    return cube.bounds.push_back(comparison);
  if (comparison < 0 && !splitsDisequalities)
    return;
  auto holds = [&](Literal half) { return valueOf(std::abs(half)) != (half < 0); };
  const auto [atMost, atLeast] = halvesOf(comparison);
  llvm::SmallVector<Literal, 2> bounds{atMost, atLeast};
  if (comparison < 0)
    bounds = {holds(-atMost) ? -atMost : -atLeast};
  for (Literal bound : bounds) {
    cube.isStale |= !holds(bound);
    if (std::abs(bound) != Encoding::truth)
      cube.bounds.push_back(bound);
  }
}

/// An operand lies within a non-linear operation, where Z3 knows what each operator means.
void Relevancy::visitNumber(Term number, bool isOperand) {
  if (isNumeral(number) || !seenNumbers.insert({number, isOperand}).second)
    return;
  if (endsIn(number, Kind::Arithmetic) && (isOperand || isNonLinear(number))) {
    for (Term operand : number->inner()->operands())
      withStack([&] { visitNumber(operand, /*isOperand=*/true); });
    return;
  }
  if (isOperand)
    abstraction.name(number);
  cube.unknowns.push_back(number);
  const Abstraction::Meaning meaning = abstraction.meaningOf(number);
  if (!guide)
    for (Literal definition : meaning.definitions)
      require(definition);
  if (meaning.how != Abstraction::Meaning::Named)
    return;
  if (const auto lifting = number->is(Kind::If) ? takeBranch(number) : liftUnknown(number, number))
    require(equationFor(*lifting));
}

std::optional<Lifting> Relevancy::visitEquality(Literal literal) {
  const auto sides = encoding.atom(literal).test->inner()->operands();
  Term conditional = nullptr;
  for (Term side : sides) {
    if (std::optional<Lifting> lifting = liftUnknown(side, side))
      return lifting;
    if (side->is(Kind::If))
      conditional = higher(conditional, side);
  }
  if (conditional)
    return takeBranch(conditional);
  Term opaque = sides[0]->is(Kind::Pair) || isInjection(sides[0]) ? sides[1] : sides[0];
  if (opaque->target->is(TypeKind::Product))
    return Lifting{Lifting::Pairing, nullptr, true, opaque, values.paired(opaque), opaque};
  if (opaque->target->is(TypeKind::Sum))
    return takeSide(opaque, opaque, std::nullopt);
  llvm::append_range(cube.unknowns, sides);
  return std::nullopt;
}

Lifting Relevancy::takeBranch(Term conditional) {
  return branchOf(conditional, decide(conditional->condition()));
}

Lifting Relevancy::takeSide(Term sum, Term operand, std::optional<bool> preferred) {
  const Alternatives sides = values.alternatives(sum);
  const bool onLeft = sides.test ? decide(sides.test, preferred) : sides.left != nullptr;
  Term injected = values.inject(sum->target, onLeft, sides.payload(onLeft));
  return {Lifting::Injection, sides.test, onLeft, sum, injected, operand};
}

/// Nothing if `part` is an unknown in its own right: no older call equals the one that it comes
/// from, and each sum on the way takes the side that is observed.
std::optional<Lifting> Relevancy::liftUnknown(Term part, Term operand) {
  if (isPart(part)) {
    if (auto lifting = withStack([&] { return liftUnknown(part->inner(), operand); }))
      return lifting;
    const Observer observer = observerKind(part->outer());
    if (observer != Observer::Left && observer != Observer::Right)
      return std::nullopt;
    const Lifting side = takeSide(part->inner(), operand, observer == Observer::Left);
    return side.outcome == (observer == Observer::Left) ? std::nullopt : std::optional(side);
  }
  if (Term twin = guide ? guide->olderTwin(part) : nullptr;
      twin && !llvm::is_contained(twins[part], twin)) {
    twins[part].push_back(twin);
    ++twinCount;
  }
  for (Term twin : twins.lookup(part))
    if (Term test = equalityTest(logic.context, twin->inner(), part->inner()); decide(test))
      return Lifting{Lifting::Congruence, test, true, part, twin, operand};
  return std::nullopt;
}

Theorem Relevancy::prove(const Lifting &lifting) {
  Theorem condition =
      lifting.condition ? encoding.assume(lifting.condition, lifting.outcome) : nullptr;
  switch (lifting.reason) {
  case Lifting::Branch:
    return logic.kernel.choose(lifting.from, condition);
  case Lifting::Congruence:
    return logic.inside(lifting.from->outer(), logic.flip(logic.kernel.equalNumbers(condition)));
  case Lifting::Injection:
    return values.asInjection(lifting.from, lifting.outcome, condition);
  case Lifting::Pairing:
    break;
  }
  return values.asPair(lifting.from);
}

ProvedValue Relevancy::rewritten(const Lifting &lifting) {
  llvm::SmallVector<Term, 8> path;
  for (Term part = lifting.operand; part != lifting.from; part = part->inner())
    path.push_back(part->outer());
  ProvedValue result{lifting.to, values.proving ? prove(lifting) : nullptr};
  for (Term function : llvm::reverse(path))
    result = {logic.context.compose(function, result.value), logic.inside(function, result.proof)};
  return result;
}

Literal Relevancy::lift(Literal variable, const Lifting &lifting) {
  const std::pair key(variable, std::pair(lifting.from, lifting.to));
  if (const Literal known = lifted.lookup(key))
    return known;
  auto result = [this, variable, lifting] {
    return encoding.simplifier.substitute(encoding.atom(variable).test, lifting.operand,
                                          rewritten(lifting));
  };
  Term test = result().value;
  const Literal condition =
      lifting.condition ? encoding.literal(lifting.condition, lifting.outcome) : Encoding::truth;
  encoding.equate(variable, condition, test, [result] { return result().proof; });
  return lifted[key] = encoding.literal(test);
}

/// That a named number equals its image, which holds under the condition of `lifting`.
Literal Relevancy::equationFor(const Lifting &lifting) {
  const std::pair key(lifting.operand, lifting.to);
  if (const Literal known = equations.lookup(key))
    return known;
  const Literal equation =
      encoding.literal(equalityTest(logic.context, lifting.operand, rewritten(lifting).value));
  lift(std::abs(equation), lifting);
  // One half may hold in the other branch too, as `x <= max(x, y)` does. Then a lemma that uses it
  // is free of the test.
  if (lifting.reason == Lifting::Branch &&
      isOperation(encoding.atom(equation).test, Operator::Equal))
    for (Literal half : halvesOf(equation))
      if (std::abs(half) != Encoding::truth)
        lift(std::abs(half), branchOf(lifting.from, !lifting.outcome));
  return equations[key] = equation;
}

bool Relevancy::open(llvm::ArrayRef<Literal> literals, CandidateModel &model) {
  bool isRefined = false;
  // What both sides share comes last, and before that what is in a literal that holds anyway.
  std::map<std::pair<bool, bool>, std::vector<Term>> misjudged;
  for (Literal literal : literals) {
    const auto [test, comparison] = encoding.atom(literal);
    if (!comparison)
      continue;
    if (literal < 0 && isOperation(test, Operator::Equal) && !model.holds(literal))
      isRefined |= !std::exchange(splitsDisequalities, true);
    for (const auto &[variable, coefficient] : comparison->form->summands)
      if (abstraction.meaningOf(variable).how == Abstraction::Meaning::Closed &&
          model.departsAt(variable))
        misjudged[{abstraction.holdersOf(variable) == 2, model.holds(literal)}].push_back(variable);
  }
  if (misjudged.empty())
    return isRefined;
  for (Term number : misjudged.begin()->second)
    abstraction.open(number);
  return true;
}

bool Relevancy::linearise(llvm::ArrayRef<Literal> literals, CandidateModel &model,
                          llvm::function_ref<bool(Term)> hasFewValues) {
  auto splits = [&](Term number, size_t place) {
    llvm::SmallVector<Term, 3> operands = number->inner()->operands();
    if (!hasFewValues(operands[place]))
      return false;
    Term value = logic.context.number(model.evaluate(operands[place]).asNumber());
    operands[place] = logic.context.compose(value, values.unit());
    Term linear = operate(logic.context, number->outer()->arithmetic(), operands[0], operands[1]);
    if (llvm::is_contained(twins[number], linear))
      return false;
    twins[number].push_back(linear);
    return true;
  };
  for (Literal literal : literals)
    if (const Comparison *comparison = encoding.atom(literal).comparison)
      for (const auto &[number, coefficient] : comparison->form->summands)
        if (isNonLinear(number) && model.departsAt(number) &&
            (splits(number, 1) || (isOperation(number, Operator::Multiply) && splits(number, 0))))
          return true;
  return false;
}

/// Lifting the higher one first keeps two programs in step.
Term Relevancy::higher(Term one, Term other) {
  return one && heightOf(one) >= heightOf(other) ? one : other;
}

unsigned Relevancy::heightOf(Term value) {
  if (const unsigned known = heights.lookup(value))
    return known;
  unsigned below = 0;
  for (Term operand : value->operands())
    if (!value->is(Kind::Compose) || operand == value->inner())
      below = std::max(below, withStack([&] { return heightOf(operand); }));
  return heights[value] = below + 1;
}

} // namespace excc::smt
