#include "test/unit/RuleTrials.h"

namespace excc::test {
namespace {

RandomOptions tinySignature(uint64_t seed) {
  Random random(~seed);
  RandomOptions options;
  options.exceptions = random.below(4);
  options.locations = random.below(3);
  options.arithmetic = false;
  options.proofForms = true;
  return options;
}

Trial of(std::vector<Term> arguments) { return {{}, std::move(arguments)}; }

} // namespace

RuleTrials::RuleTrials(uint64_t seed)
    : terms(seed, tinySignature(seed)), model(terms.context, seed), context(terms.context),
      random(terms.random), axioms(3), kernel(context, axioms) {
  for (Statement &axiom : axioms) {
    do {
      Term f = any();
      axiom.equation = {f, variant(f), anyRelation()};
    } while (!model.holds(axiom.equation));
  }
}

Term RuleTrials::any(Type source, Type target, Ceiling ceiling) {
  source = source ? source : terms.type();
  target = target ? target : terms.type();
  Ceiling chosen{std::min(ceiling.exceptions, static_cast<ExceptionDecoration>(random.below(3))),
                 static_cast<StateDecoration>(random.below(3))};
  if (random.oneIn(5))
    chosen = pureOnly;
  Term term = terms.term(source, target, 1 + random.below(4),
                         terms.exists(source, target, chosen) ? chosen : ceiling);
  // Small random terms seldom have all the effects that they may.
  if (chosen.state == StateDecoration::Modifier && random.oneIn(2))
    term = context.compose(term, modifier(source));
  if (chosen.state != StateDecoration::Pure && target->inhabited && !random.oneIn(3))
    term = context.compose(accessor(target), term);
  if (chosen.exceptions == ExceptionDecoration::Catcher && random.oneIn(2))
    term = context.compose(term, context.catchCore(clauses(source)));
  if (random.oneIn(8))
    term = context.compose(term, spinner(source));
  return term;
}

Term RuleTrials::constant(bool value, Type source) {
  return context.compose(context.truth(value), context.terminal(source));
}

/// Mixes the content of a location into its argument.
Term RuleTrials::accessor(Type type) {
  Term both = context.pair(context.id(type),
                           context.compose(context.lookup(location()), context.terminal(type)));
  Operation mix{"mix" + std::to_string(both->id), both->target, type, {}, {}, {}};
  return context.compose(context.operation(context.declareOperation(std::move(mix))), both);
}

/// Writes a location, and gives its argument back.
Term RuleTrials::modifier(Type type) {
  const Location *name = location();
  Term write = context.compose(context.update(name), accessor(name->type), pure(type, name->type));
  Term both = context.pair(context.id(type), write);
  return context.compose(context.first(both->target), both);
}

Term RuleTrials::variant(Term f) {
  switch (random.below(7)) {
  case 4:
    return context.compose(f, spinner(f->source));
  case 0:
    return context.compose(f, context.catchCore(clauses(f->source)));
  case 1:
    return context.compose(modifier(f->target), f);
  case 2:
    return context.compose(f, modifier(f->source));
  case 3:
    return any(f->source, f->target);
  default:
    return context.compose(context.id(f->target), f);
  }
}

llvm::SmallVector<Clause, 2> RuleTrials::clauses(Type target) {
  llvm::SmallVector<Clause, 2> result;
  for (const Exception *name : {exception(false), exception(false)})
    if (result.empty() || (name != result.front().exception && random.oneIn(2)))
      result.push_back({name, propagator(name->type, target)});
  return result;
}

const Exception *RuleTrials::exception(bool mayBeWhole) {
  const Signature &signature = context.signature();
  return mayBeWhole && random.oneIn(5) ? signature.anyException : random.pick(signature.exceptions);
}

const Location *RuleTrials::location() {
  const Signature &signature = context.signature();
  return random.oneIn(5) ? signature.wholeState : random.pick(signature.locations);
}

Theorem RuleTrials::premise(Term lhs, Term rhs, Relation preferred) {
  if (!random.oneIn(12))
    for (Relation relation : {random.oneIn(8) ? anyRelation() : preferred, Relation::OnValues,
                              Relation::OnResults, Relation::Weak})
      if (model.holds({lhs, rhs, relation}))
        return kernel.assume({lhs, rhs, relation});
  Type source = lhs->source;
  Theorem vacuous =
      kernel.absurd(kernel.guard(constant(true, source), constant(false, source)), lhs, rhs);
  if (!lhs->isCatcher() && !rhs->isCatcher())
    vacuous = kernel.exceptionEq1(vacuous);
  return kernel.weaken(vacuous, meet(vacuous->relation, preferred));
}

Theorem RuleTrials::about(Term f) {
  Theorem theorem = premise(f, variant(f), anyRelation());
  return random.oneIn(2) ? theorem : kernel.symmetric(theorem);
}

Theorem RuleTrials::guarded(Term u, Term v) {
  Theorem within = kernel.replace(any(u->target), kernel.guard(u, v));
  return random.oneIn(2) ? within : kernel.weaken(within, anyRelation());
}

Trial RuleTrials::onEach(Term f, std::vector<Term> parts, Relation preferred, bool partsRunFirst) {
  if (parts.size() > 2 && random.oneIn(4))
    parts.pop_back();
  Term g = variant(f);
  Trial trial;
  for (Term part : parts) {
    auto joined = [&](Term side) {
      return partsRunFirst ? context.compose(side, part) : context.compose(part, side);
    };
    trial.premises.push_back(premise(joined(f), joined(random.oneIn(10) ? f : g), preferred));
  }
  return trial;
}

Trial RuleTrials::aimedAt(Rule rule) {
  for (auto part : {&RuleTrials::equational, &RuleTrials::programmers, &RuleTrials::core,
                    &RuleTrials::state, &RuleTrials::data, &RuleTrials::caseAnalysis,
                    &RuleTrials::schematic, &RuleTrials::iteration, &RuleTrials::solving})
    if (std::optional<Trial> trial = (this->*part)(rule))
      return *trial;
  return numbers(rule);
}

std::optional<Trial> RuleTrials::equational(Rule rule) {
  auto anyTheorem = [&] {
    Type source = terms.type();
    Type target = terms.inhabitedType();
    Term u = pure(source, target);
    return random.oneIn(4) ? guarded(u, pure(source, target)) : about(any(source));
  };
  switch (rule) {
  case Rule::Axiom:
    return Trial{{}, {}, static_cast<uint32_t>(random.below(axioms.size() + 1))};
  case Rule::Assume: {
    const Equation given = random.pick(axioms).equation;
    return Trial{{}, {given.rhs, given.lhs}, static_cast<uint32_t>(given.relation)};
  }
  case Rule::Reflexive:
  case Rule::IdAfter:
  case Rule::IdBefore:
    return of({any()});
  case Rule::Symmetric:
  case Rule::ExceptionEq1:
  case Rule::StateEq1:
    return Trial{{anyTheorem()}};
  case Rule::Weaken:
    return Trial{{anyTheorem()}, {}, static_cast<uint32_t>(anyRelation())};
  case Rule::Transitive: {
    Theorem first = anyTheorem();
    Term middle = random.oneIn(6) ? variant(first->rhs) : first->rhs;
    return Trial{{first, premise(middle, variant(middle), first->relation)}};
  }
  case Rule::Substitute: {
    Theorem equation = anyTheorem();
    return Trial{{equation}, {any(nullptr, equation->lhs->source)}};
  }
  case Rule::Replace: {
    Theorem equation = anyTheorem();
    return Trial{{equation}, {any(equation->lhs->target)}};
  }
  case Rule::Associate: {
    Term g = any();
    return of({any(g->target), g, any(nullptr, g->source)});
  }
  case Rule::Initial:
  case Rule::Initial1:
    return of({any(context.emptyType())});
  case Rule::Unit:
  case Rule::UnitWeak:
    return of({any(nullptr, context.unitType())});
  case Rule::Unfold:
    return of({context.reference(terms.define(terms.term(3)))});
  default:
    return std::nullopt;
  }
}

std::optional<Trial> RuleTrials::programmers(Rule rule) {
  auto anyThrow = [&] { return context.throwing(exception(false), terms.type()); };
  auto tried = [&](Term body) { return context.tryCatch(body, clauses(body->target)); };
  switch (rule) {
  case Rule::Propagate:
    return of({any(), context.tag(exception())});
  case Rule::Recover: {
    Term raise = random.oneIn(6) ? propagator() : anyThrow();
    Type source = terms.type();
    Term u = random.oneIn(2) && raise->source->inhabited ? pure(source, raise->source)
                                                         : any(source, raise->source);
    return onEach(u, {raise}, Relation::Strong, false);
  }
  case Rule::TryBody: {
    Term a = propagator();
    Term start = random.oneIn(6) ? variant(a) : a;
    return Trial{{premise(start, variant(start), Relation::Strong)}, {tried(a)}};
  }
  case Rule::Try0:
    return of({tried(propagator())});
  case Rule::Try1:
  case Rule::Try2: {
    Term raise = anyThrow();
    return of({tried(context.compose(raise, propagator(nullptr, raise->source)))});
  }
  case Rule::Lower:
    return of({random.oneIn(3) ? anyThrow() : tried(propagator())});
  default:
    return std::nullopt;
  }
}

std::optional<Trial> RuleTrials::core(Rule rule) {
  auto anyCatch = [&] { return context.catchCore(clauses(terms.type())); };
  switch (rule) {
  case Rule::EmptyWeak: {
    Term f = any(random.oneIn(2) ? context.emptyType() : nullptr);
    return of({f, any(f->source, f->target)});
  }
  case Rule::UntagTag:
    return of({context.tag(exception())});
  case Rule::UntagOther:
    return of({context.tag(exception()), context.tag(exception())});
  case Rule::ExceptionEq2: {
    Term f = any();
    Trial trial = onEach(f, {context.initial(f->source)}, Relation::Strong, true);
    Term g = random.oneIn(6) ? variant(f) : trial.premises.front()->rhs->outer();
    return Trial{{premise(random.oneIn(6) ? g : f, g, Relation::OnValues), trial.premises.front()}};
  }
  case Rule::ExceptionEq3: {
    std::vector<Term> tags;
    for (const Exception *name : context.signature().exceptions)
      tags.push_back(context.tag(name));
    if (random.oneIn(3))
      tags = {context.tag(exception())};
    return onEach(any(context.emptyType()), tags, Relation::OnValues, true);
  }
  case Rule::CatchValue:
  case Rule::CatchException:
    return of({anyCatch()});
  case Rule::CatchName:
    return of({anyCatch(), context.tag(exception())});
  case Rule::TryCore: {
    Term a = propagator();
    return of({context.tryCore(a, any(a->target, a->target))});
  }
  case Rule::Expand: {
    Term k = anyCatch();
    return of({random.pick(std::array{
        context.tag(exception()), context.compose(k, context.initial(k->source)),
        context.lookup(location()), context.update(location()),
        context.operation(random.pick(llvm::ArrayRef(terms.module.operations).take_front(5)))})});
  }
  default:
    return std::nullopt;
  }
}

std::optional<Trial> RuleTrials::state(Rule rule) {
  switch (rule) {
  case Rule::LookupUpdate:
    return of({context.lookup(location())});
  case Rule::LookupOther:
    return of({context.lookup(location()), context.lookup(location())});
  case Rule::StateEq2: {
    Term f = any();
    Trial trial = onEach(f, {context.terminal(f->target)}, Relation::Strong, false);
    Term g = random.oneIn(6) ? variant(f) : trial.premises.front()->rhs->inner();
    return Trial{
        {premise(random.oneIn(6) ? g : f, g, Relation::OnResults), trial.premises.front()}};
  }
  case Rule::StateEq3: {
    std::vector<Term> lookups;
    for (const Location *name : context.signature().locations)
      lookups.push_back(context.lookup(name));
    if (random.oneIn(3))
      lookups = {context.lookup(location())};
    Term f = any(nullptr, random.oneIn(5) ? context.emptyType() : nullptr);
    return onEach(context.compose(context.terminal(f->target), f), lookups, Relation::OnResults,
                  false);
  }
  default:
    return std::nullopt;
  }
}

std::optional<Trial> RuleTrials::data(Rule rule) {
  Type source = terms.type();
  auto aborting = [&] {
    Term after = random.oneIn(5) ? propagator() : context.initial(terms.type());
    return context.compose(after, propagator(source, after->source));
  };
  auto anySum = [&] { return context.sum(source, terms.type()); };
  switch (rule) {
  case Rule::PairBoth: {
    Term a = propagator(source);
    Term b = propagator(source);
    return Trial{
        {premise(a, variant(a), Relation::Strong), premise(b, variant(b), Relation::Strong)}};
  }
  case Rule::PairSubstitute:
    return of({anyPair(source), any(nullptr, source)});
  case Rule::PairEta:
    return of({context.id(context.product(source, terms.type()))});
  case Rule::First:
  case Rule::Second:
  case Rule::SecondWeak:
    return of({anyPair(source)});
  case Rule::Sequence: {
    Term f = propagator(source);
    return of({any(f->target), propagator(source), f});
  }
  case Rule::FloatLeft:
  case Rule::FloatRight:
    return of({propagator(source), propagator(source), propagator(source)});
  case Rule::AbortLeft: {
    Term left = aborting();
    return of({context.pair(left, propagator(source))});
  }
  case Rule::AbortRight: {
    Term right = aborting();
    return of({context.pair(propagator(source), right)});
  }
  case Rule::CopairLeft:
  case Rule::CopairRight: {
    Term a = propagator(source);
    return of({context.copair(a, propagator(nullptr, a->target))});
  }
  case Rule::SumCases: {
    Type sum = anySum();
    return onEach(any(sum), {context.inl(sum), context.inr(sum)}, anyRelation(), true);
  }
  case Rule::Distribute: {
    Type sum = anySum();
    Term injection = random.oneIn(2) ? context.inl(sum) : context.inr(sum);
    Term right = context.compose(injection, propagator(source, injection->source));
    return of({context.pair(propagator(source), right)});
  }
  default:
    return std::nullopt;
  }
}

std::optional<Trial> RuleTrials::caseAnalysis(Rule rule) {
  Type source = terms.type();
  Type target = terms.inhabitedType();
  Term test = pure(source, context.boolType());
  Term u = pure(source, target);
  Term v = pure(source, target);
  auto knowing = [&](bool value) {
    Term outcome = random.oneIn(8) ? pure(source, context.boolType()) : constant(value, source);
    return random.oneIn(4) ? premise(test, outcome, Relation::Strong) : kernel.guard(test, outcome);
  };
  switch (rule) {
  case Rule::Guard:
    return of({random.oneIn(2) ? u : propagator(source, target), propagator(source, target)});
  case Rule::Cut:
    return Trial{{premise(u, random.oneIn(6) ? variant(u) : v, Relation::Strong), guarded(u, v)}};
  case Rule::Cases: {
    // Under each guard the conditional is one branch; the other case may or may not follow.
    Term conditional = context.ifThenElse(test, u, v);
    Term goal = random.oneIn(2) ? u : variant(conditional);
    auto when = [&](bool value) {
      Theorem branch = kernel.choose(conditional, kernel.guard(test, constant(value, source)));
      Theorem rest = premise(branch->rhs, random.oneIn(8) ? branch->rhs : goal, Relation::Strong);
      return kernel.transitive(kernel.weaken(branch, rest->relation), rest);
    };
    const bool first = !random.oneIn(6);
    return Trial{{when(first), when(random.oneIn(6))},
                 {random.oneIn(6) ? any(source, context.boolType()) : test}};
  }
  case Rule::If: {
    Term condition = random.oneIn(6) ? pure(source, context.boolType()) : test;
    return Trial{{knowing(random.oneIn(2))}, {context.ifThenElse(condition, u, v)}};
  }
  case Rule::Absurd: {
    Theorem isTrue = kernel.symmetric(kernel.guard(test, constant(true, source)));
    Theorem other = kernel.guard(test, constant(random.oneIn(4), source));
    return Trial{{kernel.transitive(isTrue, other)}, {any(source, target), any(source, target)}};
  }
  default:
    return std::nullopt;
  }
}

Trial RuleTrials::numbers(Rule rule) {
  auto numeral = [&] { return context.number(static_cast<unsigned long>(random.below(9))); };
  auto applied = [&](Operator op, Term left, Term right) {
    return context.compose(context.arithmetic(op), context.pair(left, right));
  };
  const auto op = static_cast<Operator>(random.below(operatorCount));
  Type nat = context.natType();
  if (rule == Rule::Compute) {
    Term left = numeral();
    return of({random.oneIn(3)
                   ? context.compose(random.oneIn(2) ? context.succ() : context.pred(), left)
                   : applied(op, left, numeral())});
  }
  if (rule == Rule::Trust) {
    Type numbers = context.product(nat, nat);
    Term left = context.compose(context.first(numbers), context.id(numbers));
    Term right = context.compose(numeral(), context.terminal(numbers));
    Term test = applied(op, left, right);
    return of({context.pair(test, constant(true, numbers)),
               context.pair(test, constant(false, numbers))});
  }
  Type source = terms.type();
  Term u = random.oneIn(4) ? propagator(source, nat) : pure(source, nat);
  Term v = random.oneIn(2) ? u : pure(source, nat);
  Term test = applied(isComparison(op) ? op : Operator::Equal, u, v);
  Term outcome = constant(!random.oneIn(4), source);
  return {
      {test->isPure() ? kernel.guard(test, outcome) : premise(test, outcome, Relation::Strong)}};
}

} // namespace excc::test
