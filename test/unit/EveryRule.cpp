#include "test/unit/EveryRule.h"

#include "kernel/Bisimulation.h"
#include "kernel/RuleName.h"

namespace excc::test {

EveryRule::EveryRule() {
  declare();
  kernel.emplace(context, module.axioms);
  leaves();
  equationalLogic();
  programmersLanguage();
  coreLanguage();
  state();
  products();
  sums();
  caseAnalysis();
  numbers();
  expansions();
  instances();
  iteration();
}

void EveryRule::add(Theorem theorem) { claims.push_back({nameOf(theorem->rule).str(), theorem}); }

Term EveryRule::declareOperation(Operation operation) {
  return context.operation(
      module.operations.emplace_back(context.declareOperation(std::move(operation))));
}

Term EveryRule::constant(bool value, Type source) {
  return context.compose(context.truth(value), context.terminal(source));
}

Theorem EveryRule::discharged(Theorem theorem) {
  for (Term guard : theorem->guards())
    theorem = kernel->cut(kernel->assume({guard->left(), guard->right()}), theorem);
  return theorem;
}

void EveryRule::declare() {
  nat = context.natType();
  file = context.declareType("File");
  io = context.declareException("IO", nat);
  stop = context.declareException("Stop", context.unitType());
  bad = context.declareException("Bad", context.product(file, nat));
  count = context.declareLocation("count", nat);
  flag = context.declareLocation("flag", context.boolType());
  context.closeSignature();
  const Signature &signature = context.signature();
  twice = declareOperation({"twice", nat, nat, {}, {}, {}});
  even = declareOperation({"even", nat, context.boolType(), {}, {}, {}});
  peek = declareOperation({"peek", nat, nat, {}, {count, flag}, {}});
  bump = declareOperation({"bump", nat, nat, {}, {flag}, {count}});
  work = declareOperation({"work", nat, nat, {signature.anyException}, {}, {signature.wholeState}});
  declareOperation({"parse", file, nat, {io, stop, signature.foreign()}, {}, {}});
  declareOperation({"probe", nat, file, {bad}, {signature.wholeState}, {}});
  declareOperation({"reset", file, context.emptyType(), {io, bad}, {}, {count, flag}});
  module.axioms.push_back({"doubled", {context.compose(even, twice), constant(true, nat)}, 1});
  module.axioms.push_back({"", {bump, peek, Relation::Weak}, 2});
}

void EveryRule::leaves() {
  add(kernel->axiom(0));
  add(kernel->axiom(1));
  add(kernel->assume({work, peek, Relation::OnResults}));
}

void EveryRule::equationalLogic() {
  add(kernel->reflexive(context.compose(context.some(file), context.terminal(nat))));
  add(kernel->symmetric(kernel->axiom(1)));
  add(kernel->transitive(kernel->idAfter(work), kernel->symmetric(kernel->idBefore(work))));
  add(kernel->substitute(kernel->axiom(0), context.untag(io)));
  add(kernel->substitute(kernel->axiom(1), bump));
  add(kernel->replace(work, kernel->untagTag(io)));
  add(kernel->replace(context.catchCore({{io, twice}}), kernel->axiom(1)));
  add(kernel->associate(twice, work, context.untag(io)));
  add(kernel->initial(context.compose(twice, context.initial(nat))));
  add(kernel->unit(context.compose(context.terminal(nat), twice)));
  add(kernel->weaken(kernel->untagTag(stop), Relation::Weak));
  Definition example;
  example.name = "example";
  example.body = context.tryCatch(
      context.compose(context.succ(), context.throwing(io, nat), context.number(3)),
      {{io, context.pred()}});
  add(kernel->unfold(context.reference(module.definitions.emplace_back(context.define(example)))));
}

void EveryRule::programmersLanguage() {
  auto guarded = [&](Term body) {
    return context.tryCatch(body, {{stop, context.lookup(count)}, {io, work}});
  };
  Term raise = context.throwing(io, file);
  add(kernel->initial1(context.compose(work, context.initial(nat))));
  add(kernel->propagate(work, bad));
  add(kernel->recover(
      kernel->assume({context.compose(raise, twice), context.compose(raise, context.succ())})));
  Theorem sameBody = kernel->idAfter(work);
  add(kernel->tryBody(guarded(sameBody->lhs), sameBody));
  add(kernel->try0(guarded(bump)));
  add(kernel->try1(guarded(context.compose(context.throwing(io, nat), bump))));
  add(kernel->try2(guarded(context.compose(context.throwing(bad, nat), context.some(bad->type)))));
  add(kernel->lower(raise));
  add(kernel->lower(guarded(work)));
}

void EveryRule::coreLanguage() {
  const Signature &signature = context.signature();
  Term several = context.catchCore({{stop, context.lookup(count)}, {io, work}});
  Term nothing = context.initial(nat);
  Type hollow =
      context.sum(context.product(nat, nothing->source), context.product(nothing->source, file));
  add(kernel->emptyWeak(context.untag(io), nothing));
  add(kernel->emptyWeak(context.compose(context.number(1), context.terminal(hollow)),
                        context.compose(context.number(2), context.terminal(hollow))));
  add(kernel->untagTag(signature.anyException));
  add(kernel->untagOther(io, signature.foreign()));
  add(kernel->exceptionEq1(kernel->axiom(1)));
  Term passing = context.catchCore({{io, context.throwing(io, nat)}});
  add(kernel->exceptionEq2(kernel->catchValue(passing),
                           kernel->assume({context.compose(passing, nothing),
                                           context.compose(context.id(nat), nothing)})));
  auto onName = [&](const Exception *name) {
    return kernel->assume({context.compose(context.untag(io), context.tag(name)),
                           context.compose(nothing, context.tag(name)), Relation::OnValues});
  };
  std::vector<Theorem> onEachName;
  llvm::transform(signature.exceptions, std::back_inserter(onEachName), onName);
  add(kernel->exceptionEq3(onEachName));
  add(kernel->exceptionEq3(onName(signature.anyException)));
  add(kernel->catchException(passing));
  add(kernel->catchName(several, io));
  add(kernel->catchName(several, bad));
  add(kernel->tryCore(context.tryCore(work, several)));
  add(kernel->idAfter(context.tryCore(work, several)));
  add(kernel->initial1(context.compose(context.tryCore(work, several), nothing)));
}

void EveryRule::state() {
  const Signature &signature = context.signature();
  Term store = context.update(count);
  Term drop = context.terminal(nat);
  add(kernel->unitWeak(store));
  add(kernel->lookupUpdate(count));
  add(kernel->lookupUpdate(signature.wholeState));
  add(kernel->lookupOther(signature.world(), flag));
  add(kernel->stateEq1(kernel->unitWeak(context.compose(drop, peek))));
  add(kernel->stateEq2(kernel->exceptionEq1(kernel->axiom(1)),
                       kernel->assume({context.compose(drop, bump), context.compose(drop, peek)})));
  auto onLocation = [&](const Location *name) {
    return kernel->assume({context.compose(context.lookup(name), store),
                           context.compose(context.lookup(name), drop), Relation::OnResults});
  };
  std::vector<Theorem> onEachLocation;
  llvm::transform(signature.locations, std::back_inserter(onEachLocation), onLocation);
  add(kernel->stateEq3(onEachLocation));
  add(kernel->stateEq3(onLocation(signature.wholeState)));
}

void EveryRule::products() {
  Term never = context.compose(context.initial(file), context.tag(io));
  add(kernel->pairBoth(kernel->idAfter(work), kernel->axiom(0)));
  add(kernel->pairSubstitute(context.pair(work, bump), twice));
  add(kernel->pairEta(bad->type));
  add(kernel->first(context.pair(work, peek)));
  add(kernel->second(context.pair(peek, work)));
  add(kernel->secondWeak(context.pair(bump, never)));
  add(kernel->sequence(work, bump, peek));
  add(kernel->floatLeft(work, bump, peek));
  add(kernel->floatRight(twice, work, bump));
  add(kernel->abortLeft(context.pair(never, work)));
  add(kernel->abortRight(context.pair(twice, never)));
}

void EveryRule::sums() {
  Term copair = context.copair(work, context.lookup(count));
  Type sum = copair->source;
  add(kernel->copairLeft(copair));
  add(kernel->copairRight(copair));
  Theorem same = kernel->weaken(kernel->idAfter(copair), Relation::OnValues);
  add(kernel->sumCases(kernel->substitute(same, context.inl(sum)),
                       kernel->substitute(same, context.inr(sum))));
  add(kernel->distribute(context.pair(work, context.compose(context.inl(sum), bump))));
  add(kernel->distribute(
      context.pair(work, context.compose(context.inr(sum), context.update(count)))));
}

void EveryRule::caseAnalysis() {
  auto when = [&](bool value) { return kernel->guard(even, constant(value, nat)); };
  Term idle = context.ifThenElse(even, twice, twice);
  add(kernel->cases(even, kernel->choose(idle, when(true)), kernel->choose(idle, when(false))));
  Theorem contradiction = kernel->transitive(kernel->symmetric(when(true)), when(false));
  add(discharged(kernel->exceptionEq1(kernel->absurd(contradiction, work, bump))));
  Theorem paired =
      kernel->pairBoth(kernel->replace(work, kernel->guard(twice, context.succ())),
                       kernel->stateEq1(kernel->weaken(when(true), Relation::OnResults)));
  add(discharged(kernel->substitute(paired, context.number(4))));
}

void EveryRule::numbers() {
  auto applied = [&](Operator op, Term left, Term right) {
    return context.compose(context.arithmetic(op), context.pair(left, right));
  };
  add(kernel->compute(context.compose(context.succ(), context.number(Natural(1) << 70))));
  add(kernel->compute(context.compose(context.pred(), context.number(0))));
  for (unsigned op = 0; op < operatorCount; ++op)
    for (auto [left, right] : {std::pair{7, 0}, std::pair{3, 3}})
      add(kernel->compute(
          applied(static_cast<Operator>(op), context.number(left), context.number(right))));

  Type two = context.product(nat, nat);
  Term a = context.compose(context.first(two), context.id(two));
  Term b = context.compose(context.second(two), context.id(two));
  Term zero = context.compose(context.number(0), context.terminal(two));
  auto guard = [&](Term comparison, bool value) {
    return context.pair(comparison, constant(value, two));
  };
  add(discharged(kernel->trust({guard(applied(Operator::Greater, a, zero), true),
                                guard(applied(Operator::NotEqual, a, zero), false)})));
  Term back = context.compose(context.pred(), context.succ(), applied(Operator::Add, b, a));
  Term test = applied(Operator::Equal, applied(Operator::Add, a, b), back);
  Theorem otherwise = kernel->absurd(kernel->trust(guard(test, false)), test, constant(true, two));
  add(kernel->equalNumbers(kernel->cases(test, kernel->guard(test, constant(true, two)),
                                         kernel->exceptionEq1(otherwise))));

  auto number = [&](int value) { return context.compose(context.number(value), zero->inner()); };
  auto settled = [&](Term comparison, bool value) {
    return kernel->guard(comparison, constant(value, two));
  };
  Term once = context.number(1);
  Term twiceA = applied(Operator::Multiply, number(2), a);
  Term below = applied(Operator::Less, a, b);
  Theorem whenBelow =
      kernel->linear({settled(below, true), kernel->guard(twiceA, applied(Operator::Add, b, b))},
                     {context.number(2), once});
  Theorem whenNot = kernel->linear(
      {settled(below, false),
       settled(applied(Operator::LessOrEqual, context.compose(context.succ(), a), b), true)},
      {once, once});
  add(discharged(kernel->resolve({whenBelow, whenNot}, {guard(below, false)})));
  add(discharged(kernel->linear(
      {settled(applied(Operator::Equal, twiceA, applied(Operator::Add, a, b)), false),
       kernel->guard(b, a)},
      {once, once})));
  add(kernel->define(context.compose(context.pred(), a)));
  for (Operator op : {Operator::Subtract, Operator::Divide, Operator::Remainder, Operator::Equal,
                      Operator::NotEqual})
    add(kernel->define(applied(op, a, b)));
  auto same = [&](Term one, Term other) {
    return context.compose(context.equality(one->target), context.pair(one, other));
  };
  Type either = context.sum(nat, nat);
  Term leftA = context.compose(context.inl(either), a);
  Term rightB = context.compose(context.inr(either), b);
  for (Term compared : {same(below, below), same(context.pair(a, below), context.pair(b, test)),
                        same(leftA, context.compose(context.inl(either), b)), same(leftA, rightB),
                        same(rightB, leftA), same(rightB, context.compose(context.inr(either), a))})
    add(kernel->define(compared));
  add(discharged(kernel->equalNumbers(settled(same(below, test), true))));
}

void EveryRule::expansions() {
  const Signature &signature = context.signature();
  add(kernel->expand(context.tag(stop)));
  add(kernel->expand(context.lookup(flag)));
  add(kernel->expand(context.update(flag)));
  add(kernel->expand(context.update(signature.world())));
  Term forForeign = context.compose(context.number(0), context.terminal(context.foreignType()));
  for (Term catcher : {context.catchCore({{io, work}}),
                       context.catchCore({{signature.foreign(), forForeign}, {io, bump}})})
    add(kernel->expand(context.compose(catcher, context.initial(nat))));
  for (const Operation *operation : module.operations)
    if (!operation->isPure())
      add(kernel->expand(context.operation(operation)));
  add(kernel->idBefore(context.model(work->operation())));
  add(kernel->unit(context.compose(context.terminal(context.model(bump->operation())->target),
                                   context.model(bump->operation()))));
}

void EveryRule::instances() {
  const Signature &signature = context.signature();
  Term any =
      declareOperation({"any", nat, nat, {signature.anyException}, {}, {signature.wholeState}});
  Term quiet = declareOperation({"quiet", nat, nat, {}, {signature.wholeState}, {}});
  Term plain = declareOperation({"plain", nat, nat, {}, {}, {}});
  // It goes through the model of `any`, which its statement does not show.
  Theorem expanded = kernel->expand(any);
  Theorem schema =
      kernel->transitive(kernel->first(context.pair(any, context.compose(plain, quiet))),
                         kernel->transitive(expanded, kernel->symmetric(expanded)));
  add(kernel->instance(schema, {any, context.tryCatch(work, {{io, any}}), quiet, peek, plain,
                                context.compose(twice, context.succ())}));
}

void EveryRule::iteration() {
  Type step = context.sum(nat, nat);
  Term body = declareOperation({"step", nat, step, {}, {}, {}});
  add(kernel->loopBody(kernel->idBefore(context.compose(body, work))));

  // `loop(step)` against `loop(step . id)`, with the two unrolled in turn.
  Term id = context.id(nat);
  Term always = constant(true, nat);
  Term left = context.loop(body);
  Term right = context.loop(context.compose(body, id));
  auto weak = [&](Theorem theorem) { return kernel->weaken(theorem, Relation::OnValues); };
  auto isTrue = [&](Term test) { return kernel->assume({test, always}); };
  Term leftNext = unrolled(context, left);
  Term rightNext = unrolled(context, right);
  Theorem stay = weak(kernel->symmetric(kernel->idBefore(right)));
  Theorem cycle = kernel->bisimulation(
      {weak(kernel->symmetric(kernel->idBefore(leftNext))), stay,
       isTrue(context.compose(always, id)), weak(kernel->reflexive(leftNext)),
       weak(kernel->replace(rightNext->outer(), kernel->idBefore(body))),
       isTrue(context.compose(context.copair(always, always), body)), kernel->reflexive(id)},
      {left, right, always, leftNext, right, always, id, id, always});
  add(kernel->cut(kernel->reflexive(always), cycle));
}

} // namespace excc::test
