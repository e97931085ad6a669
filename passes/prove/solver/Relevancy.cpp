#include "passes/prove/solver/Relevancy.h"

#include "passes/prove/solver/CandidateModel.h"
#include "support/Stack.h"

namespace excc::smt {

bool isNonLinear(Term number) {
  if (isOperation(number, Operator::Divide) || isOperation(number, Operator::Remainder))
    return !isNumeral(number->inner()->right());
  return isOperation(number, Operator::Multiply) && !isLinearOperation(number);
}

static bool isPart(Term value) {
  return endsIn(value, Kind::First) || endsIn(value, Kind::Second) || endsIn(value, Kind::Copair);
}

Term wholeOf(Term unknown) {
  while (isPart(unknown))
    unknown = unknown->inner();
  return unknown;
}

Cube Relevancy::justify(llvm::ArrayRef<Literal> roots) {
  required.clear();
  seenOperands.clear();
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
  if (encoding.atom(literal).form)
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
  const auto &summands = encoding.atom(literal).form->sum.summands;
  logic.budget.spend(summands.size());
  Term conditional = nullptr;
  for (const auto &[variable, coefficient] : summands) {
    if (std::optional<Lifting> lifting = liftUnknown(variable, variable))
      return lifting;
    if (variable->is(Kind::If) && !isClosed(variable))
      conditional = higher(conditional, variable);
  }
  if (conditional)
    return takeBranch(conditional);
  for (const auto &[variable, coefficient] : summands) {
    cube.unknowns.push_back(variable);
    if (isNonLinear(variable))
      visitOperands(variable);
    for (Literal definition : opened.lookup(variable))
      if (!guide)
        require(definition);
  }
  if (!guide)
    addBounds(literal);
  return std::nullopt;
}

void Relevancy::addBounds(Literal comparison) {
  Term test = encoding.atom(comparison).test;
  if (isOperation(test, Operator::LessOrEqual))
    return cube.bounds.push_back(comparison);
  const Literal variable = std::abs(comparison);
  if (halves.count(variable) == 0) {
    Theorem definition = logic.kernel.define(test);
    Term both = definition->rhs;
    encoding.equate(variable, Encoding::truth, both, [definition] { return definition; });
    halves[variable] = {encoding.literal(both->condition()), encoding.literal(both->whenTrue())};
  }
  auto holds = [&](Literal half) { return valueOf(std::abs(half)) != (half < 0); };
  const auto [atMost, atLeast] = halves[variable];
  llvm::SmallVector<Literal, 2> bounds{atMost, atLeast};
  if (comparison < 0)
    bounds = {holds(-atMost) ? -atMost : -atLeast};
  for (Literal bound : bounds) {
    cube.isStale |= !holds(bound);
    if (std::abs(bound) != Encoding::truth)
      cube.bounds.push_back(bound);
  }
}

void Relevancy::visitOperands(Term number) {
  if (isNumeral(number) || !seenOperands.insert(number).second)
    return;
  withStack([&] {
    if (endsIn(number, Kind::Arithmetic)) {
      visitOperands(number->inner()->left());
      return visitOperands(number->inner()->right());
    }
    const auto lifting = number->is(Kind::If) ? takeBranch(number) : liftUnknown(number, number);
    if (!lifting)
      return cube.unknowns.push_back(number);
    cube.operands.push_back(*lifting);
    visitOperands(encoding.simplifier.simplify(rewritten(*lifting).value).value);
  });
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
  const bool outcome = decide(conditional->condition());
  Term branch = outcome ? conditional->whenTrue() : conditional->whenFalse();
  return {Lifting::Branch, conditional->condition(), outcome, conditional, branch, conditional};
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

bool Relevancy::isClosed(Term number) const {
  return (number->is(Kind::If) || (endsIn(number, Kind::Arithmetic) && !isNonLinear(number))) &&
         opened.count(number) == 0;
}

bool Relevancy::open(llvm::ArrayRef<Literal> literals, CandidateModel &model) {
  std::vector<Term> chosen;
  for (Literal literal : literals) {
    Term outermost = nullptr;
    if (const LinearForm *form = encoding.atom(literal).form)
      for (const auto &[variable, coefficient] : form->sum.summands)
        if (isClosed(variable) && model.departsAt(variable))
          outermost = higher(outermost, variable);
    if (outermost)
      chosen.push_back(outermost);
  }
  for (Term number : chosen)
    openNumber(number);
  return !chosen.empty();
}

void Relevancy::openNumber(Term number) {
  if (!opened.try_emplace(number).second)
    return;
  if (number->is(Kind::If)) {
    // Nested conditionals are one choice among many, unless the condition may depend on the inner.
    for (Term branch : {number->whenTrue(), number->whenFalse()})
      if (const LinearSum sum = sumFor(branch);
          sum.summands.size() == 1 && sum.summands[0].variable->is(Kind::If) &&
          sum.summands[0].variable->id > number->condition()->id)
        withStack([&] { openNumber(sum.summands[0].variable); });
    return;
  }
  llvm::SmallVector<Operator, 2> defined{Operator::Divide, Operator::Remainder};
  if (isOperation(number, Operator::Subtract))
    defined = {Operator::Subtract};
  for (Operator op : defined) {
    Theorem definition =
        logic.kernel.define(logic.context.compose(logic.context.arithmetic(op), number->inner()));
    const Literal literal =
        encoding.require(definition->lhs, definition->rhs, [definition] { return definition; });
    opened[number].push_back(literal);
  }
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
