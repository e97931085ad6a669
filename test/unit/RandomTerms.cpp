#include "test/unit/RandomTerms.h"

#include "support/Error.h"

namespace excc::test {
namespace {

Ceiling lowest(Ceiling one, Ceiling other) {
  return {std::min(one.exceptions, other.exceptions), std::min(one.state, other.state)};
}

/// None, all (`*`) or some of the names.
template <class Name>
std::vector<const Name *> effectList(Random &random, llvm::ArrayRef<const Name *> names,
                                     const Name *whole) {
  if (random.oneIn(3))
    return {whole};
  std::vector<const Name *> list;
  for (const Name *name : names)
    if (random.oneIn(3))
      list.push_back(name);
  return list;
}

RandomOptions paper() {
  RandomOptions options;
  options.exceptions = 1;
  options.locations = 0;
  options.effectfulOperations = options.structure = options.foreign = options.catchCore = false;
  return options;
}

} // namespace

RandomOptions RandomOptions::paperProgrammers() {
  RandomOptions options = paper();
  options.core = false;
  return options;
}

RandomOptions RandomOptions::paperCore() {
  RandomOptions options = paper();
  options.programmers = false;
  return options;
}

RandomOptions RandomOptions::paperStates() {
  RandomOptions options = paper();
  options.exceptions = 0;
  options.locations = 1;
  return options;
}

RandomTerms::RandomTerms(uint64_t seed, const RandomOptions &options)
    : random(seed), options(options) {
  declareSignature();
  if (options.unknowns && options.effectfulOperations)
    declareEffectfulOperations();
  collectPrimitives();
  for (unsigned i = 0; i < options.definitions; ++i)
    define(term(6));
}

void RandomTerms::declareSignature() {
  baseTypes = {context.unitType(), context.natType(), context.natType()};
  if (options.unknowns)
    baseTypes.insert(baseTypes.end(), 2, context.declareType("T"));
  if (options.structure)
    baseTypes.push_back(context.boolType());
  for (unsigned i = 0; i < options.exceptions; ++i)
    names.push_back(context.declareException("E" + std::to_string(i), type(1, false)));
  for (unsigned i = 0; i < options.locations; ++i)
    context.declareLocation("x" + std::to_string(i), type(1, false));
  context.closeSignature();
  if (options.foreign && options.unknowns)
    names.push_back(context.signature().foreign());
}

void RandomTerms::declareEffectfulOperations() {
  const Signature &signature = context.signature();
  const auto locations = signature.declaredLocations();
  for (unsigned i = 0; i < 4; ++i) {
    Operation operation;
    operation.name = "call" + std::to_string(i);
    operation.source = type(1, false);
    operation.target = type(1, false);
    if (options.ceiling.exceptions != ExceptionDecoration::Pure)
      operation.throws = effectList(random, llvm::ArrayRef(names), signature.anyException);
    if (options.ceiling.state != StateDecoration::Pure && random.oneIn(2))
      operation.reads = effectList(random, locations, signature.wholeState);
    if (options.ceiling.state == StateDecoration::Modifier)
      operation.writes = effectList(random, locations, signature.wholeState);
    module.operations.push_back(context.declareOperation(std::move(operation)));
  }
}

void RandomTerms::collectPrimitives() {
  const Signature &signature = context.signature();
  for (const Operation *operation : module.operations) {
    primitives.push_back(context.operation(operation));
    if (options.proofForms && !operation->isPure())
      primitives.push_back(context.model(operation));
  }
  std::vector<const Exception *> tags = names;
  std::vector<const Location *> locations = signature.declaredLocations();
  if (options.proofForms) {
    tags.push_back(signature.anyException);
    locations.push_back(signature.wholeState);
  }
  if (options.core) {
    for (const Exception *name : tags)
      primitives.insert(primitives.end(),
                        {context.tag(name), context.untag(name),
                         context.compose(context.untag(name), context.tag(name))});
  }
  for (const Location *name : locations)
    primitives.insert(primitives.end(), {context.lookup(name), context.update(name)});
  if (options.arithmetic)
    primitives.insert(primitives.end(), {context.succ(), context.pred()});
  if (options.arithmetic && options.structure)
    for (unsigned i = 0; i < 3; ++i)
      primitives.push_back(context.arithmetic(static_cast<Operator>(random.below(operatorCount))));
}

const Definition *RandomTerms::define(Term body) {
  Definition definition;
  definition.name = "d" + std::to_string(module.definitions.size());
  definition.body = body;
  definition.line = module.definitions.size() + 1;
  module.definitions.push_back(context.define(std::move(definition)));
  primitives.push_back(context.reference(module.definitions.back()));
  return module.definitions.back();
}

Type RandomTerms::type() { return type(2, options.emptyTypes); }
Type RandomTerms::inhabitedType() { return type(2, false); }

Type RandomTerms::type(unsigned depth, bool mayBeEmpty) {
  if (mayBeEmpty && random.oneIn(14))
    return context.emptyType();
  if (!options.structure || depth == 0 || !random.oneIn(3))
    return random.pick(baseTypes);
  Type left = type(depth - 1, mayBeEmpty);
  Type right = type(depth - 1, mayBeEmpty);
  return random.oneIn(2) ? context.product(left, right) : context.sum(left, right);
}

bool RandomTerms::mayThrow(Ceiling ceiling) const {
  return lowest(ceiling, options.ceiling).exceptions != ExceptionDecoration::Pure &&
         !names.empty() && (options.programmers || options.core);
}

bool RandomTerms::exists(Type source, Type target, Ceiling ceiling) const {
  return target->inhabited || !source->inhabited || mayThrow(ceiling);
}

Term RandomTerms::term(unsigned size, Ceiling ceiling) {
  for (;;) {
    Type source = type();
    Type target = type();
    if (exists(source, target, ceiling))
      return term(source, target, size, ceiling);
  }
}

Term RandomTerms::term(Type source, Type target, unsigned size, Ceiling ceiling) {
  ceiling = lowest(ceiling, options.ceiling);
  if (!exists(source, target, ceiling))
    throw IllFormed("no term has the type that was asked for");
  for (unsigned attempt = 0; size > 1 && attempt < 20; ++attempt)
    if (Term made = anyForm(source, target, size, ceiling))
      return made;
  return leaf(source, target, ceiling);
}

Term RandomTerms::anyForm(Type source, Type target, unsigned size, Ceiling ceiling) {
  switch (random.below(12)) {
  case 0:
    return through(context.id(type()), source, target, size + 1, ceiling);
  case 1:
    return mayThrow(ceiling) ? throwing(source, target, size, ceiling) : nullptr;
  case 2:
  case 3:
  case 4:
    return handling(source, target, size, ceiling);
  case 5:
  case 6:
  case 7:
    return options.structure ? structured(source, target, size, ceiling) : nullptr;
  default:
    return primitives.empty() ? nullptr
                              : through(random.pick(primitives), source, target, size, ceiling);
  }
}

Term RandomTerms::through(Term middle, Type source, Type target, unsigned size, Ceiling ceiling) {
  if (!ceiling.admits(middle) || !exists(source, middle->source, ceiling) ||
      !exists(middle->target, target, ceiling))
    return nullptr;
  const unsigned before = random.below(std::max(size, 1U));
  const unsigned after = std::max(size, 1U) - 1 - before;
  Term result = middle;
  if (before > 0 || source != middle->source)
    result = context.compose(result, term(source, middle->source, before, ceiling));
  if (after > 0 || target != middle->target)
    result = context.compose(term(middle->target, target, after, ceiling), result);
  return result;
}

Term RandomTerms::throwing(Type source, Type target, unsigned size, Ceiling ceiling) {
  const Exception *name = random.pick(names);
  Term raise = options.programmers && (!options.core || random.oneIn(2))
                   ? context.throwing(name, target)
                   : context.compose(context.initial(target), context.tag(name));
  return context.compose(raise, size > 1 ? term(source, name->type, size - 1, ceiling)
                                         : pureLeaf(source, name->type));
}

llvm::SmallVector<Clause, 3> RandomTerms::clauses(Type target, unsigned size, Ceiling ceiling) {
  llvm::SmallVector<Clause, 3> result;
  const size_t count = 1 + random.below(std::min<size_t>(names.size(), 3));
  const size_t first = random.below(names.size());
  for (size_t i = 0; i < count; ++i) {
    const Exception *name = names[(first + i) % names.size()];
    result.push_back({name, term(name->type, target, size / count, lowest(ceiling, noCatcher))});
  }
  return result;
}

Term RandomTerms::handling(Type source, Type target, unsigned size, Ceiling ceiling) {
  const bool inCore =
      options.core && options.catchCore && (!options.programmers || random.oneIn(2));
  if (!mayThrow(ceiling) || (!inCore && !options.programmers))
    return nullptr;
  if (inCore && ceiling.exceptions == ExceptionDecoration::Catcher && random.oneIn(3))
    return through(context.catchCore(clauses(type(), size / 3, ceiling)), source, target,
                   size - size / 3, ceiling);
  Term body = term(source, target, size / 2, lowest(ceiling, noCatcher));
  if (!inCore)
    return context.tryCatch(body, clauses(target, size / 2, ceiling));
  if (random.oneIn(3))
    return context.tryCore(
        body, term(target, target, size / 2, {ExceptionDecoration::Catcher, ceiling.state}));
  return context.tryCore(body, context.catchCore(clauses(target, size / 2, ceiling)));
}

Term RandomTerms::structured(Type source, Type target, unsigned size, Ceiling ceiling) {
  Type left = type(1, options.emptyTypes);
  Type right = type(1, options.emptyTypes);
  const Ceiling inner = lowest(ceiling, noCatcher);
  auto around = [&](Term middle) { return through(middle, source, target, size / 2, ceiling); };
  auto both = [&](Type leftSource, Type leftTarget, Type rightSource, Type rightTarget,
                  Ceiling allowed, const auto &combine) -> Term {
    if (!exists(leftSource, leftTarget, allowed) || !exists(rightSource, rightTarget, allowed))
      return nullptr;
    Term one = term(leftSource, leftTarget, size / 3, allowed);
    return around(combine(one, term(rightSource, rightTarget, size / 3, allowed)));
  };
  if (target->is(TypeKind::Product) && random.oneIn(2))
    std::tie(left, right) = std::pair(target->left, target->right);
  else if (source->left && random.oneIn(2))
    std::tie(left, right) = std::pair(source->left, source->right);
  switch (random.below(options.proofForms ? 8 : 7)) {
  case 0:
  case 1:
    return both(source, left, source, right, inner,
                [&](Term a, Term b) { return context.pair(a, b); });
  case 2:
  case 3:
    return both(left, target, right, target, inner,
                [&](Term a, Term b) { return context.copair(a, b); });
  case 4:
    return around(random.oneIn(2) ? context.first(context.product(left, right))
                                  : context.second(context.product(left, right)));
  case 5:
    return around(random.oneIn(2) ? context.inl(context.sum(left, right))
                                  : context.inr(context.sum(left, right)));
  case 6:
    return around(context.dist(context.product(type(0, false), context.sum(left, right))));
  default:
    return both(source, target, source, target, pureOnly, [&](Term a, Term b) {
      return context.ifThenElse(term(source, context.boolType(), 2, pureOnly), a, b);
    });
  }
}

Term RandomTerms::leaf(Type source, Type target, Ceiling ceiling) {
  llvm::SmallVector<Term, 8> fitting;
  for (Term primitive : primitives)
    if (primitive->source == source && primitive->target == target && ceiling.admits(primitive))
      fitting.push_back(primitive);
  if (!fitting.empty() && !random.oneIn(3))
    return random.pick(fitting);
  if (!exists(source, target, pureOnly))
    return throwing(source, target, 1, ceiling);
  return pureLeaf(source, target);
}

Term RandomTerms::pureLeaf(Type source, Type target) {
  if (source == target && random.oneIn(2))
    return context.id(source);
  if (source->is(TypeKind::Empty))
    return context.initial(target);
  if (!target->inhabited)
    return context.compose(context.initial(target), toEmpty(source));
  if (target->is(TypeKind::Unit))
    return context.terminal(source);
  if (options.structure && target->left && random.oneIn(2)) {
    Term left = target->left->inhabited ? pureLeaf(source, target->left) : nullptr;
    if (target->is(TypeKind::Product))
      return context.pair(left, pureLeaf(source, target->right));
    if (left)
      return context.compose(context.inl(target), left);
  }
  if (options.structure && source->is(TypeKind::Product) && random.oneIn(2)) {
    Term half = random.oneIn(2) ? context.first(source) : context.second(source);
    return context.compose(pureLeaf(half->target, target), half);
  }
  if (!options.unknowns || random.oneIn(5))
    return source->is(TypeKind::Unit) ? constant(target)
                                      : context.compose(constant(target), context.terminal(source));
  for (const Operation *known : module.operations)
    if (known->isPure() && known->source == source && known->target == target && random.oneIn(2))
      return context.operation(known);
  Operation operation;
  operation.name = "f" + std::to_string(module.operations.size());
  operation.source = source;
  operation.target = target;
  module.operations.push_back(context.declareOperation(std::move(operation)));
  return context.operation(module.operations.back());
}

Term RandomTerms::constant(Type target) {
  if (target->is(TypeKind::Nat) && (options.arithmetic || !options.unknowns))
    return context.number(static_cast<unsigned long>(random.below(5)));
  if (target->is(TypeKind::Unit))
    return context.id(target);
  if (!target->left || (options.unknowns && random.oneIn(4)))
    return context.some(target);
  if (target->is(TypeKind::Product)) {
    Term left = constant(target->left);
    return context.pair(left, constant(target->right));
  }
  if (target->left->inhabited && (!target->right->inhabited || random.oneIn(2)))
    return context.compose(context.inl(target), constant(target->left));
  return context.compose(context.inr(target), constant(target->right));
}

Term RandomTerms::toEmpty(Type source) {
  if (source->is(TypeKind::Empty))
    return context.id(source);
  if (source->is(TypeKind::Sum))
    return context.copair(toEmpty(source->left), toEmpty(source->right));
  Term half = source->left->inhabited ? context.second(source) : context.first(source);
  return context.compose(toEmpty(half->target), half);
}

std::optional<Configuration> findDifference(const Context &context, const Equation &equation,
                                            Interpretation &interpretation, Random &random,
                                            unsigned trials, const ValueRanges &ranges) {
  const Signature &signature = context.signature();
  Evaluator evaluator(signature, interpretation);
  Type source = equation.lhs->source;
  for (unsigned trial = 0; trial < trials; ++trial) {
    const bool raised = !source->inhabited || (coversIncoming(equation.relation) && trial % 3 == 2);
    const Configuration input{raised ? randomException(random, signature, ranges)
                                     : Outcome{randomValue(random, source, ranges), nullptr},
                              randomValue(random, signature.wholeState->type, ranges)};
    const Configuration left = evaluator.evaluate(equation.lhs, input);
    if (!agree(equation.relation, input, left, evaluator.evaluate(equation.rhs, input)))
      return input;
  }
  return std::nullopt;
}

bool holdsInRandomModels(const Context &context, const Equation &equation, uint64_t seed,
                         unsigned models) {
  Random random(seed);
  for (unsigned model = 0; model < models; ++model) {
    RandomInterpretation interpretation(random.next());
    if (!holds(context, equation, interpretation, random))
      return false;
  }
  return true;
}

} // namespace excc::test
