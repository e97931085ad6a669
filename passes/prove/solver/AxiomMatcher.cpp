#include "passes/prove/solver/AxiomMatcher.h"

#include "support/Stack.h"

namespace excc::smt {

/// Matching need not end, so it stops at this generation. An instance that grows counts as half of
/// the way, and any other as one.
constexpr unsigned lastGeneration = 256;

bool AxiomMatcher::match(Bindings goals, Bindings &bound) {
  if (goals.empty())
    return true;
  values.logic.budget.spend();
  const std::pair<Term, Term> goal = goals.pop_back_val();
  const size_t before = bound.size();
  Term value = encoding.simplifier.simplify(goal.second).value;
  if (withStack([&] { return matchPart(goal.first, value, goals, bound); }))
    return true;
  bound.resize(before);
  return false;
}

/// Matches `pattern`, and then the other goals.
bool AxiomMatcher::matchPart(Term pattern, Term value, Bindings &goals, Bindings &bound) {
  auto with = [&](std::initializer_list<std::pair<Term, Term>> parts) {
    Bindings more = goals;
    more.append(parts);
    return match(std::move(more), bound);
  };
  const Value actual = model->evaluate(value);
  if (isVariable(pattern)) {
    for (const auto &[variable, earlier] : bound)
      if (variable == pattern)
        return model->evaluate(earlier) == actual && with({});
    bound.emplace_back(pattern, value);
    return with({});
  }
  if (pattern->is(Kind::Terminal))
    return with({});
  if (isNumeral(pattern))
    return actual.asNumber() == pattern->outer()->number() && with({});
  if (pattern->is(Kind::Pair)) {
    Term left = values.component(value, true);
    return with({{pattern->right(), values.component(value, false)}, {pattern->left(), left}});
  }
  if (pattern->is(Kind::If))
    return with({{pattern->whenTrue(), value}}) || with({{pattern->whenFalse(), value}});
  if (isInjection(pattern))
    return actual.isLeft() == endsIn(pattern, Kind::Inl) &&
           with({{pattern->inner(), values.alternatives(value).payload(actual.isLeft())}});
  // `x + 1` also stands for 3 and for `y + 2`, but for no unknown: that would never end.
  if (isOperation(pattern, Operator::Add) && isNumeral(pattern->inner()->right())) {
    while (value->is(Kind::If) && !isLinearOperation(value))
      value = model->holds(value->condition()) ? value->whenTrue() : value->whenFalse();
    LinearSum rest = sumFor(value);
    rest.constant -= pattern->inner()->right()->outer()->number();
    if (rest.constant >= 0)
      return with({{pattern->inner()->left(), encoding.simplifier.termOf(rest)}});
  }
  if (value->is(Kind::Compose) && value->outer() == pattern->outer() &&
      with({{pattern->inner(), value->inner()}}))
    return true;
  return llvm::any_of(applications.lookup({pattern->outer(), actual.hash()}), [&](Term equal) {
    return equal != value && with({{pattern->inner(), equal->inner()}});
  });
}

/// What the trigger does not bind gets any value.
Term AxiomMatcher::substitution(Term variable, const Bindings &bound) {
  Context &context = values.logic.context;
  Type type = variable->target;
  for (const auto &[pattern, value] : bound)
    if (pattern == variable)
      return value;
  if (type->is(TypeKind::Unit))
    return values.unit();
  if (llvm::none_of(bound, [&](const auto &binding) { return isWithin(binding.first, variable); }))
    return context.compose(context.some(type), values.unit());
  Term left = substitution(context.compose(context.first(type), variable), bound);
  return context.pair(left, substitution(context.compose(context.second(type), variable), bound));
}

void AxiomMatcher::setGeneration(llvm::ArrayRef<Term> roots, unsigned generation) {
  forEachValue(roots,
               [&](Term value) { return generations.try_emplace(value, generation).second; });
}

void AxiomMatcher::addInstance(const AxiomRule &rule, Term call, std::vector<Literal> &roots) {
  const unsigned generation = generations.lookup(call) + (rule.grows ? lastGeneration / 2 : 1);
  Bindings bound;
  if (generation > lastGeneration || instances.size() >= mostInstances ||
      !match({{rule.trigger->inner(), call->inner()}}, bound))
    return;
  Term input = substitution(values.logic.context.id(rule.trigger->source), bound);
  if (!instances.insert({rule.theorem, input}).second)
    return;
  Theorem instance = values.instantiate(rule.theorem, input);
  roots.push_back(encoding.require(instance->lhs, instance->rhs, [instance] { return instance; }));
  setGeneration(encoding.atom(roots.back()).test, generation);
}

bool AxiomMatcher::instantiate(CandidateModel &candidate, std::vector<Literal> &roots) {
  model = &candidate;
  applications.clear();
  std::vector<Term> calls;
  for (Term applied : candidate.applications) {
    applications[{applied->outer(), candidate.evaluate(applied).hash()}].push_back(applied);
    if (rules.byFunction.count(applied->outer()) != 0)
      calls.push_back(applied);
  }
  if (generations.empty()) {
    // Associativity and commutativity together would give exponentially many.
    constexpr size_t instancesPerValue = 8;
    constexpr size_t spareInstances = 1024;
    for (Literal root : roots)
      setGeneration(encoding.atom(root).test, 0);
    mostInstances = spareInstances + instancesPerValue * generations.size();
  }
  const size_t before = roots.size();
  for (bool grows : {false, true}) {
    for (Term call : calls)
      for (const AxiomRule &rule : rules.byFunction.find(call->outer())->second)
        if (rule.grows == grows)
          addInstance(rule, call, roots);
    if (roots.size() > before)
      return true;
  }
  return false;
}

} // namespace excc::smt
