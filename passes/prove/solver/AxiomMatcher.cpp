#include "passes/prove/solver/AxiomMatcher.h"

#include "support/Stack.h"

#include "llvm/ADT/ScopeExit.h"

namespace excc {

static bool isPlainlyPositive(Term number) {
  auto isPositiveNumeral = [](Term value) {
    return isNumeral(value) && value->outer()->number() > 0;
  };
  return isPositiveNumeral(number) ||
         (isCalculation(number) && operatorOf(number) == Operator::Add &&
          llvm::any_of(operandsOf(number), isPositiveNumeral));
}

AxiomMatcher::AxiomMatcher(const AxiomRules &rules, Reasoner &reasoner)
    : rules(rules), reasoner(reasoner), valuation(reasoner.valuation), values(valuation.values) {
  reasoner.congruence.rewrite = [this](Term value, Term ground, Level level) {
    return rewrite(value, ground, level);
  };
}

/// Only binds the variables. Whether the instance equals the value is compared afterwards.
bool AxiomMatcher::match(Term pattern, Term value, Bindings &bindings) {
  values.logic.budget.spend();
  if (isVariable(pattern)) {
    bindings.try_emplace(pattern, value);
    return true;
  }
  if (pattern->is(Kind::Terminal) || isNumeral(pattern))
    return true;
  return withStack([&] {
    if (pattern->is(Kind::Pair))
      return match(pattern->left(), values.component(value, true), bindings) &&
             match(pattern->right(), values.component(value, false), bindings);
    if (isInjection(pattern)) {
      Term payload = values.alternatives(value).payload(endsIn(pattern, Kind::Inl));
      return payload && match(pattern->inner(), payload, bindings);
    }
    Term head = valuation.head(value).term;
    if (head && head->is(Kind::Compose) && head->outer() == pattern->outer())
      return match(pattern->inner(), head->inner(), bindings);
    // `succ . x` also stands for 3 and for `y + 1`, but for no unknown: that would never end.
    return head && endsIn(pattern, Kind::Succ) && isPlainlyPositive(head) &&
           match(pattern->inner(), values.apply(values.logic.context.pred(), head).value, bindings);
  });
}

Term AxiomMatcher::substitution(Term variable, const Bindings &bindings) {
  Context &context = values.logic.context;
  Type type = variable->target;
  if (Term bound = bindings.lookup(variable))
    return bound;
  if (type->is(TypeKind::Unit))
    return values.unit();
  const bool partlyBound = llvm::any_of(
      bindings, [&](const auto &binding) { return isWithin(binding.first, variable); });
  if (!partlyBound)
    return context.compose(context.some(type), values.unit());
  Term left = substitution(context.compose(context.first(type), variable), bindings);
  return context.pair(left,
                      substitution(context.compose(context.second(type), variable), bindings));
}

Theorem AxiomMatcher::instance(const AxiomRule &rule, Term value) {
  Bindings bindings;
  if (!match(rule.trigger->inner(), value->inner(), bindings))
    return nullptr;
  Term input = substitution(values.logic.context.id(rule.trigger->source), bindings);
  Theorem &known = instances[{rule.theorem, input}];
  if (!known) {
    const size_t scheduled = values.schedule.entries().size();
    known = values.instantiate(rule.theorem, input);
    const unsigned generation = generations.lookup(value) + 1;
    for (const Schedule::Entry &entry : values.schedule.entries().drop_front(scheduled))
      if (entry.action == Schedule::Entry::Call && !valuation.knownGround(entry.value))
        generations.try_emplace(entry.value, generation);
  }
  return known;
}

/// If they do not, `valuation.undecided` is a test that might make them, or null.
std::optional<Level> AxiomMatcher::guardsHold(Theorem theorem) {
  Level level = 0;
  Term undecided = nullptr;
  for (Term guard : theorem->guards()) {
    valuation.undecided = nullptr;
    if (const std::optional<Level> from = valuation.holds(guard->left(), guard->right()))
      level = std::max(level, *from);
    else if (!valuation.undecided)
      return std::nullopt;
    else if (!undecided)
      undecided = valuation.undecided;
  }
  valuation.undecided = undecided;
  return undecided ? std::nullopt : std::optional(level);
}

std::optional<Step> AxiomMatcher::rewrite(Term value, Term ground, Level level) {
  constexpr size_t mostNesting = 128;
  auto candidates = rules.rewrites.find(value->outer());
  if (candidates == rules.rewrites.end() || beingRewritten.size() > mostNesting ||
      !beingRewritten.insert(ground).second)
    return Step{nullptr, level};
  const auto done = llvm::make_scope_exit([&] { beingRewritten.erase(ground); });
  for (const AxiomRule &rule : candidates->second) {
    Theorem rewriting = instance(rule, value);
    if (!rewriting || !rewriting->lhs->is(Kind::Compose) ||
        rewriting->lhs->outer() != value->outer())
      continue;
    valuation.undecided = nullptr;
    const Comparison arguments = valuation.compare(value->inner(), rewriting->lhs->inner());
    level = std::max(level, arguments.level);
    if (arguments.result == Comparison::Same) {
      // Evaluating the result first shows that it does not lead back here.
      const std::optional<Level> guarded = guardsHold(rewriting);
      if (const Evaluated result = guarded ? valuation.ground(rewriting->rhs) : Evaluated{})
        return Step{rewriting->rhs, std::max({level, *guarded, result.level}),
                    rewriting->lhs->inner(), rewriting};
      // On another path the guards may hold.
      if (!rewriting->guards().empty())
        level = valuation.trail.level();
    }
    if (arguments.result != Comparison::Different && valuation.undecided)
      return std::nullopt;
  }
  return Step{nullptr, level};
}

AxiomMatcher::Finding AxiomMatcher::findViolation(llvm::ArrayRef<Term> calls) {
  constexpr unsigned lastGeneration = 2;
  Finding finding;
  for (Term call : calls) {
    auto candidates = rules.constraints.find(call->outer());
    if (candidates == rules.constraints.end() || generations.lookup(call) >= lastGeneration)
      continue;
    for (const AxiomRule &rule : candidates->second) {
      Theorem constraint = instance(rule, call);
      if (!constraint)
        continue;
      if (guardsHold(constraint))
        return {constraint};
      if (!finding.undecided)
        finding.undecided = valuation.undecided;
    }
  }
  return finding;
}

} // namespace excc
