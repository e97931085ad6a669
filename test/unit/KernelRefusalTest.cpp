// Each side condition of each rule, broken on its own.
#include "kernel/Basis.h"
#include "kernel/Bisimulation.h"
#include "kernel/Replay.h"
#include "kernel/RuleName.h"
#include "support/Error.h"

#include <functional>
#include <gtest/gtest.h>
#include <set>

namespace excc {
namespace {

constexpr Relation strong = Relation::Strong;
constexpr Relation onValues = Relation::OnValues;
constexpr Relation onResults = Relation::OnResults;
constexpr Relation weak = Relation::Weak;

struct Names {
  Names() { context.closeSignature(); }

  Context context;
  Type nat = context.natType();
  const Exception *e = context.declareException("E", nat);
  const Exception *f = context.declareException("F", nat);
  const Location *x = context.declareLocation("x", nat);
};

class KernelRefusal : public testing::Test, protected Names {
protected:
  /// The rule must throw, with `reason` in its message.
  void refuses(Rule rule, llvm::ArrayRef<Theorem> premises, llvm::ArrayRef<Term> arguments,
               const char *reason, uint32_t index = 0) {
    SCOPED_TRACE("(" + nameOf(rule).str() + ") " + reason);
    refused.insert(rule);
    try {
      replay(kernel, rule, premises, arguments, index);
      ADD_FAILURE() << "the kernel accepted it";
    } catch (const std::runtime_error &refusal) {
      EXPECT_TRUE(llvm::StringRef(refusal.what()).contains(reason)) << refusal.what();
    }
  }

  /// Every rule of this range has been refused, but for those that have no side condition.
  void expectCovered(Rule first, Rule last) const {
    const std::set unconditional{Rule::Reflexive, Rule::Symmetric, Rule::IdAfter,
                                 Rule::IdBefore,  Rule::UntagTag,  Rule::LookupUpdate};
    for (auto index = static_cast<unsigned>(first); index <= static_cast<unsigned>(last); ++index) {
      const auto rule = static_cast<Rule>(index);
      EXPECT_NE(refused.contains(rule), unconditional.contains(rule)) << nameOf(rule).str();
    }
  }

  Term dot(Term outer, Term inner) { return context.compose(outer, inner); }
  Term pair(Term left, Term right) { return context.pair(left, right); }
  Term drop(Term term) { return dot(context.terminal(term->target), term); }
  Term constant(bool value, Type source) {
    return dot(context.truth(value), context.terminal(source));
  }
  Term applied(Operator op, Term left, Term right) {
    return dot(context.arithmetic(op), pair(left, right));
  }
  Term tried(Term body) { return context.tryCatch(body, {{e, u}}); }
  Term operation(Operation declared) {
    return context.operation(context.declareOperation(std::move(declared)));
  }

  Theorem given(Term lhs, Term rhs, Relation relation = strong) {
    return kernel.assume({lhs, rhs, relation});
  }
  Theorem same(Term term, Relation relation = strong) { return given(term, term, relation); }
  /// The same equation, under a guard.
  Theorem guarded(Theorem theorem) {
    Term lhs = theorem->lhs;
    Term id = context.id(lhs->source);
    Theorem padded = kernel.replace(lhs, kernel.guard(id, id));
    Theorem loop = kernel.transitive(given(lhs, padded->lhs),
                                     kernel.transitive(padded, given(padded->rhs, lhs)));
    return kernel.transitive(kernel.weaken(loop, theorem->relation), theorem);
  }

  Kernel kernel{context, {}};
  std::set<Rule> refused;
  const Signature &signature = context.signature();

  // All Nat -> Nat.
  Term u = context.succ();
  Term v = context.pred();
  Term thrower = context.throwing(e, nat);
  Term catcher = context.catchCore({{e, u}});
  Term reader = dot(context.lookup(x), context.terminal(nat));
  Term writer = dot(context.lookup(x), context.update(x));

  Term initial = context.initial(nat);
  Term test = applied(Operator::Less, u, v);
  Term yes = constant(true, nat);
  Term no = constant(false, nat);
};

TEST_F(KernelRefusal, Leaves) {
  refuses(Rule::Axiom, {}, {}, "no such axiom");
  refuses(Rule::Assume, {}, {u, initial}, "one type");
  refuses(Rule::Assume, {}, {u, test}, "one type");

  Term id = context.id(nat);
  Term unknown = operation({"unknown", nat, nat, {}, {}, {}});
  auto below = [&](Term left) { return pair(applied(Operator::Less, left, id), yes); };
  EXPECT_TRUE(kernel.trust(below(dot(u, id)))->trusting);
  refuses(Rule::Trust, {}, {below(id), context.copair(below(id)->left(), yes)},
          "made of comparisons");
  refuses(Rule::Trust, {}, {}, "about numbers");
  refuses(Rule::Trust, {}, {pair(context.truth(true), context.truth(true))}, "about numbers");
  for (Term guard : {test, pair(yes, yes), pair(below(id)->left(), test),
                     pair(applied(Operator::Add, id, id), yes), below(unknown),
                     below(dot(unknown, id)), below(reader), below(dot(thrower, id)),
                     below(dot(context.some(nat), context.terminal(nat))),
                     below(dot(context.number(0), drop(thrower)))})
    refuses(Rule::Trust, {}, {below(id), guard}, "made of comparisons");
  expectCovered(Rule::Axiom, Rule::Trust);
}

TEST_F(KernelRefusal, EquationalLogic) {
  refuses(Rule::Transitive, {same(u), same(v)}, {}, "meet in one term");
  refuses(Rule::Transitive, {same(u), same(u, weak)}, {}, "of one kind");
  for (Relation relation : {weak, onValues})
    for (Term h : {thrower, catcher})
      refuses(Rule::Substitute, {same(catcher, relation)}, {h}, "uses exceptions");
  for (Term h : {thrower, reader})
    refuses(Rule::Substitute, {kernel.guard(u, v)}, {h}, "only a pure substitution");
  for (Relation relation : {weak, onResults})
    for (Term h : {reader, writer})
      refuses(Rule::Replace, {same(writer, relation)}, {h}, "uses the state");
  refuses(Rule::Associate, {}, {u, test, u}, "do not meet");
  refuses(Rule::Initial, {}, {context.untag(e)}, "must be pure");
  refuses(Rule::Initial, {}, {u}, "one type");
  for (Term effectful : {thrower, writer})
    refuses(Rule::Unit, {}, {drop(effectful)}, "must be pure");
  refuses(Rule::Unit, {}, {u}, "one type");
  for (auto [from, to] : {std::pair(weak, onValues),
                          {weak, onResults},
                          {onValues, onResults},
                          {onResults, onValues},
                          {onValues, strong},
                          {onResults, strong}})
    refuses(Rule::Weaken, {same(u, from)}, {}, "must be weaker", static_cast<uint32_t>(to));
  refuses(Rule::Unfold, {}, {u}, "name a definition");
  Term one = context.number(1);
  Term some = context.some(nat);
  for (Term open : {one, dot(u, some), dot(thrower, one), applied(Operator::Add, one, some),
                    applied(Operator::Add, some, one)})
    refuses(Rule::Compute, {}, {open}, "to numerals");
  expectCovered(Rule::Reflexive, Rule::Compute);
}

TEST_F(KernelRefusal, ProgrammersLanguage) {
  refuses(Rule::Initial1, {}, {context.untag(e)}, "not be a catcher");
  refuses(Rule::Initial1, {}, {thrower}, "one type");
  refuses(Rule::Propagate, {}, {catcher, context.tag(e)}, "not be a catcher");
  refuses(Rule::Propagate, {}, {u, context.tag(signature.anyException)}, "one name");

  Term raised = dot(thrower, u);
  Term raisedOther = dot(context.throwing(f, nat), u);
  refuses(Rule::Recover, {guarded(same(raised))}, {}, "no guards");
  refuses(Rule::Recover, {same(raised, weak)}, {}, "wrong kind");
  refuses(Rule::Recover, {same(dot(v, u))}, {}, "about 'throw'");
  refuses(Rule::Recover, {given(raised, raisedOther)}, {}, "wrong shape");
  refuses(Rule::Recover, {given(raised, context.tryCore(thrower, u))}, {}, "wrong shape");
  refuses(Rule::Recover, {given(raised, dot(thrower, thrower))}, {}, "must be pure");
  refuses(Rule::Recover, {given(dot(thrower, writer), raised)}, {}, "must be pure");

  refuses(Rule::TryBody, {guarded(same(u))}, {tried(u)}, "no guards");
  refuses(Rule::TryBody, {same(u, onResults)}, {tried(u)}, "wrong kind");
  refuses(Rule::TryBody, {same(v)}, {tried(u)}, "about the body");
  refuses(Rule::TryBody, {same(u)}, {dot(u, v)}, "about the body");
  refuses(Rule::TryBody, {given(u, catcher)}, {tried(u)}, "a catcher may not");
  for (Term t : {tried(thrower), dot(u, v)})
    refuses(Rule::Try0, {}, {t}, "must not throw");
  for (Rule rule : {Rule::Try1, Rule::Try2})
    for (Term t : {dot(raised, u), tried(u), tried(dot(u, v)), tried(dot(thrower, thrower))})
      refuses(rule, {}, {t}, "must be a throw");
  refuses(Rule::Try1, {}, {tried(raisedOther)}, "must be a clause");
  refuses(Rule::Try2, {}, {tried(raised)}, "must be no clause");
  refuses(Rule::Lower, {}, {catcher}, "'throw' or a 'try'");
  expectCovered(Rule::Initial1, Rule::Lower);
}

TEST_F(KernelRefusal, CoreLanguage) {
  Term tagE = context.tag(e);
  Term tagAny = context.tag(signature.anyException);
  refuses(Rule::EmptyWeak, {}, {u, v}, "must be empty");
  refuses(Rule::EmptyWeak, {}, {initial, v}, "one type");
  for (auto [caught, thrown] : {std::pair(tagE, tagE), {tagAny, tagE}, {tagE, tagAny}})
    refuses(Rule::UntagOther, {}, {caught, thrown}, "distinct");
  refuses(Rule::ExceptionEq1, {given(catcher, u, onValues)}, {}, "be a catcher");
  refuses(Rule::ExceptionEq1, {given(u, catcher, onValues)}, {}, "be a catcher");

  Theorem values = same(u, onValues);
  Theorem exceptions = same(dot(u, initial));
  refuses(Rule::ExceptionEq2, {guarded(values), exceptions}, {}, "no guards");
  refuses(Rule::ExceptionEq2, {values, guarded(exceptions)}, {}, "no guards");
  refuses(Rule::ExceptionEq2, {same(u, weak), exceptions}, {}, "wrong kind");
  refuses(Rule::ExceptionEq2, {values, same(dot(u, initial), onValues)}, {}, "wrong kind");
  refuses(Rule::ExceptionEq2, {values, same(dot(u, v))}, {}, "wrong shape");
  refuses(Rule::ExceptionEq2, {values, same(context.copair(u, initial))}, {}, "wrong shape");
  refuses(Rule::ExceptionEq2, {given(u, v, onValues), exceptions}, {}, "same terms");
  refuses(Rule::ExceptionEq2, {given(v, u, onValues), exceptions}, {}, "same terms");

  auto on = [&](const Exception *name, Relation relation = onValues) {
    return same(dot(initial, context.tag(name)), relation);
  };
  Theorem onForeign = on(signature.foreign());
  EXPECT_EQ(kernel.exceptionEq3({on(e), on(f), onForeign})->relation, strong);
  refuses(Rule::ExceptionEq3, {}, {}, "every name");
  refuses(Rule::ExceptionEq3, {on(e), on(f)}, {}, "every name");
  refuses(Rule::ExceptionEq3, {on(e), on(f), on(f)}, {}, "wrong shape");
  refuses(Rule::ExceptionEq3, {on(e), guarded(on(f)), onForeign}, {}, "no guards");
  refuses(Rule::ExceptionEq3, {on(e), on(f, weak), onForeign}, {}, "wrong kind");
  refuses(Rule::ExceptionEq3, {same(dot(context.untag(e), tagE), onValues), on(f), onForeign}, {},
          "same terms");

  refuses(Rule::CatchValue, {}, {u}, "'catch-core'");
  for (Term k : {tried(u), context.catchCore({{e, u}, {f, u}})})
    refuses(Rule::CatchException, {}, {k}, "of one name");
  refuses(Rule::CatchName, {}, {tried(u), tagE}, "'catch-core'");
  refuses(Rule::CatchName, {}, {catcher, tagAny}, "one name");
  refuses(Rule::TryCore, {}, {dot(u, v)}, "'try-core'");
  expectCovered(Rule::EmptyWeak, Rule::TryCore);
}

TEST_F(KernelRefusal, State) {
  Term lookup = context.lookup(x);
  Term lookupAll = context.lookup(signature.wholeState);
  for (Term exceptional : {thrower, catcher})
    refuses(Rule::UnitWeak, {}, {drop(exceptional)}, "not use exceptions");
  refuses(Rule::UnitWeak, {}, {writer}, "one type");
  for (auto [read, written] : {std::pair(lookup, lookup), {lookupAll, lookup}, {lookup, lookupAll}})
    refuses(Rule::LookupOther, {}, {read, written}, "distinct");
  refuses(Rule::StateEq1, {given(writer, u, onResults)}, {}, "be a modifier");
  refuses(Rule::StateEq1, {given(u, writer, onResults)}, {}, "be a modifier");

  Theorem results = same(u, onResults);
  Theorem state = same(drop(u));
  refuses(Rule::StateEq2, {guarded(results), state}, {}, "no guards");
  refuses(Rule::StateEq2, {results, guarded(state)}, {}, "no guards");
  refuses(Rule::StateEq2, {same(u, weak), state}, {}, "wrong kind");
  refuses(Rule::StateEq2, {results, same(drop(u), onResults)}, {}, "wrong kind");
  refuses(Rule::StateEq2, {results, same(dot(v, u))}, {}, "wrong shape");
  refuses(Rule::StateEq2, {given(u, v, onResults), state}, {}, "same terms");
  refuses(Rule::StateEq2, {given(v, u, onResults), state}, {}, "same terms");

  Term update = context.update(x);
  Term lookupWorld = context.lookup(signature.world());
  Theorem onX = same(dot(lookup, update), onResults);
  Theorem onWorld = same(dot(lookupWorld, update), onResults);
  EXPECT_EQ(kernel.stateEq3({onX, onWorld})->relation, strong);
  refuses(Rule::StateEq3, {}, {}, "every location");
  refuses(Rule::StateEq3, {onX}, {}, "every location");
  refuses(Rule::StateEq3, {onX, onX}, {}, "wrong shape");
  refuses(Rule::StateEq3, {onX, guarded(onWorld)}, {}, "no guards");
  refuses(Rule::StateEq3, {onX, kernel.weaken(onWorld, weak)}, {}, "wrong kind");
  refuses(Rule::StateEq3, {onX, same(dot(lookupWorld, drop(u)), onResults)}, {}, "same terms");
  Theorem thrown = given(dot(lookupAll, drop(thrower)), dot(lookupAll, update), onResults);
  for (Theorem premise : {thrown, kernel.symmetric(thrown)})
    refuses(Rule::StateEq3, {premise}, {}, "not use exceptions");
  expectCovered(Rule::UnitWeak, Rule::StateEq3);
}

TEST_F(KernelRefusal, Products) {
  Term notAPair = dot(u, v);
  refuses(Rule::PairBoth, {same(u, onResults), same(u)}, {}, "must be strong");
  refuses(Rule::PairBoth, {same(u), same(u, onResults)}, {}, "must be strong");
  refuses(Rule::PairBoth, {same(catcher), same(u)}, {}, "a catcher may not");
  refuses(Rule::PairSubstitute, {}, {notAPair, u}, "before a pair");
  refuses(Rule::PairEta, {}, {context.id(nat)}, "needs a product");
  for (Rule rule : {Rule::First, Rule::Second, Rule::SecondWeak})
    refuses(rule, {}, {notAPair}, "the part dropped");
  for (Term loud : {thrower, writer}) {
    refuses(Rule::First, {}, {pair(u, loud)}, "must be quiet");
    refuses(Rule::Second, {}, {pair(loud, u)}, "must be quiet");
  }
  refuses(Rule::SecondWeak, {}, {pair(thrower, u)}, "must not throw");
  refuses(Rule::SecondWeak, {}, {pair(writer, reader)}, "must not use the state");
  refuses(Rule::Sequence, {}, {catcher, thrower, u}, "a catcher may not");
  refuses(Rule::FloatLeft, {}, {thrower, u, catcher}, "a catcher may not");

  Term aborts = dot(initial, context.tag(e));
  for (Term effectful : {thrower, reader, writer}) {
    refuses(Rule::PairSubstitute, {}, {pair(writer, u), effectful}, "a pure term");
    refuses(Rule::FloatRight, {}, {effectful, writer, u}, "a pure term");
    refuses(Rule::AbortRight, {}, {pair(effectful, aborts)}, "must be pure");
  }
  for (Term wrong : {dot(aborts, u), pair(notAPair, aborts)})
    refuses(Rule::AbortLeft, {}, {wrong}, "never return");
  for (Term wrong : {dot(u, aborts), pair(u, notAPair)})
    refuses(Rule::AbortRight, {}, {wrong}, "never return");
  expectCovered(Rule::PairBoth, Rule::AbortRight);
}

TEST_F(KernelRefusal, Sums) {
  for (Rule rule : {Rule::CopairLeft, Rule::CopairRight})
    refuses(rule, {}, {pair(u, v)}, "a copair");
  Term copair = context.copair(u, v);
  Term inl = context.inl(copair->source);
  Term inr = context.inr(copair->source);
  Theorem onLeft = same(dot(copair, inl));
  Theorem onRight = same(dot(copair, inr));
  refuses(Rule::SumCases, {guarded(onLeft), onRight}, {}, "no guards");
  refuses(Rule::SumCases, {onLeft, guarded(onRight)}, {}, "no guards");
  refuses(Rule::SumCases, {onLeft, kernel.weaken(onRight, weak)}, {}, "wrong kind");
  refuses(Rule::SumCases, {same(u), onRight}, {}, "wrong shape");
  refuses(Rule::SumCases, {onLeft, onLeft}, {}, "wrong shape");
  refuses(Rule::SumCases, {onRight, onRight}, {}, "wrong shape");
  refuses(Rule::SumCases, {onLeft, same(dot(context.copair(v, u), inr))}, {}, "same terms");
  for (Term wrong : {dot(copair, dot(inl, u)), pair(u, test)})
    refuses(Rule::Distribute, {}, {wrong}, "an injection");
  expectCovered(Rule::CopairLeft, Rule::Distribute);
}

TEST_F(KernelRefusal, CaseAnalysisAndExpansion) {
  refuses(Rule::Guard, {}, {reader, u}, "must be pure");
  refuses(Rule::Guard, {}, {u, thrower}, "must be pure");
  refuses(Rule::Guard, {}, {u, test}, "one type");
  refuses(Rule::Cut, {given(u, v, weak), kernel.guard(u, v)}, {}, "must be strong");
  refuses(Rule::Cut, {given(v, u), kernel.guard(u, v)}, {}, "a guard of its user");
  refuses(Rule::Cases, {same(u), same(v)}, {test}, "one conclusion");
  refuses(Rule::Cases, {same(u), same(u, weak)}, {test}, "one conclusion");
  for (Term wrong : {dot(test, reader), u, context.truth(true)})
    refuses(Rule::Cases, {same(u), same(u)}, {wrong}, "a pure Bool");

  Term conditional = context.ifThenElse(test, u, v);
  refuses(Rule::If, {given(test, yes)}, {pair(test, pair(u, v))}, "about the condition");
  refuses(Rule::If, {same(yes)}, {conditional}, "about the condition");
  refuses(Rule::If, {given(test, yes, weak)}, {conditional}, "about the condition");
  refuses(Rule::If, {same(test)}, {conditional}, "settle the condition");
  for (Theorem wrong : {same(yes), given(test, no), given(yes, no, weak)})
    refuses(Rule::Absurd, {wrong}, {u, v}, "true === false");
  refuses(Rule::Absurd, {given(yes, no)}, {context.number(0), context.number(1)}, "same source");

  Term equal = applied(Operator::Equal, u, v);
  for (Theorem wrong : {given(equal, yes, weak), given(equal, no), given(test, yes), same(yes),
                        given(dot(equal->outer(), dot(pair(u, v), u)), yes),
                        given(applied(Operator::Equal, writer, reader), yes)})
    refuses(Rule::EqualNumbers, {wrong}, {}, "two pure terms");

  for (Term plain : {u, context.tag(signature.anyException), context.lookup(signature.wholeState),
                     context.update(signature.wholeState), dot(catcher, u), dot(u, initial),
                     operation({"pure", nat, nat, {}, {}, {}})})
    refuses(Rule::Expand, {}, {plain}, "no expansion");
  expectCovered(Rule::Guard, Rule::EqualNumbers);
}

TEST_F(KernelRefusal, Resolution) {
  Term pivot = pair(test, yes);
  refuses(Rule::Resolve, {}, {}, "must have a pivot");
  refuses(Rule::Resolve, {same(u), same(u)}, {}, "must have a pivot");
  refuses(Rule::Resolve, {same(u), same(v)}, {pivot}, "one conclusion");
  refuses(Rule::Resolve, {same(u), same(u, weak)}, {pivot}, "one conclusion");
  for (Term wrong : {test, pair(test, test), pair(dot(test, reader), yes), pair(u, yes),
                     context.copair(test, yes), pair(context.truth(true), context.truth(true))})
    refuses(Rule::Resolve, {same(u), same(u)}, {wrong}, "a pure test");
  // A premise keeps the guard that is opposite to its pivot.
  Theorem underNo = kernel.guard(test, no);
  EXPECT_EQ(kernel.resolve({given(test, no), underNo}, {pivot})->guards(), underNo->guards());
}

TEST_F(KernelRefusal, LinearCombinationsAndDefinitions) {
  Term one = context.number(1);
  Term id = context.id(nat);
  auto holds = [&](Operator op, Term left, Term right) {
    return given(applied(op, left, right), yes);
  };
  Theorem absurd = holds(Operator::Less, dot(u, id), id);
  Theorem differs = holds(Operator::NotEqual, v, id);
  EXPECT_EQ(kernel.linear({absurd}, {one})->rhs, no);
  EXPECT_EQ(kernel.linear({differs, given(id, v)}, {one, one})->rhs, no);
  refuses(Rule::Linear, {}, {}, "must have a multiplier");
  refuses(Rule::Linear, {absurd}, {}, "must have a multiplier");
  for (Term wrong : {context.number(0), u})
    refuses(Rule::Linear, {absurd}, {wrong}, "a positive numeral");
  for (Theorem wrong : {given(u, v, weak), given(reader, u), given(u, thrower), same(one)})
    refuses(Rule::Linear, {absurd, wrong}, {one, one}, "strong, pure and of one source");
  for (Theorem wrong : {same(yes), same(absurd->lhs), same(pair(u, v))})
    refuses(Rule::Linear, {wrong}, {one}, "settle a comparison");
  refuses(Rule::Linear, {holds(Operator::Equal, u, v)}, {one}, "as an equation");
  Term square = applied(Operator::Multiply, id, id);
  for (Theorem fact : {holds(Operator::LessOrEqual, id, id), holds(Operator::Less, v, id),
                       holds(Operator::Less, id, square), given(absurd->lhs, no), same(u)})
    refuses(Rule::Linear, {fact}, {one}, "must be negative");
  refuses(Rule::Linear, {differs}, {one}, "must cancel");
  refuses(Rule::Linear, {differs, given(id, dot(u, v))}, {one, one}, "must cancel");
  refuses(Rule::Linear, {differs, holds(Operator::NotEqual, id, v)}, {one, one}, "must cancel");
  refuses(Rule::Linear, {differs, holds(Operator::LessOrEqual, v, id)}, {one, one}, "must cancel");

  refuses(Rule::Define, {}, {applied(Operator::Subtract, reader, u)}, "must be pure");
  for (Term wrong : {u, square, dot(context.equality(test->target), pair(test, yes))})
    refuses(Rule::Define, {}, {wrong}, "no defining equation");
}

TEST_F(KernelRefusal, DropsNoLoop) {
  Term spin = context.loop(context.inr(context.sum(nat, nat)));
  refuses(Rule::Unit, {}, {drop(spin)}, "pure");
  refuses(Rule::UnitWeak, {}, {drop(spin)}, "not loop");
  refuses(Rule::First, {}, {pair(u, spin)}, "quiet");
  refuses(Rule::Second, {}, {pair(spin, u)}, "quiet");
  refuses(Rule::SecondWeak, {}, {pair(spin, u)}, "not loop");
  refuses(Rule::FloatRight, {}, {spin, writer, u}, "pure");
  refuses(Rule::PairSubstitute, {}, {pair(u, v), spin}, "pure");
  refuses(Rule::StateEq3, {same(dot(context.lookup(signature.wholeState), drop(spin)), onResults)},
          {}, "not loop");
}

TEST_F(KernelRefusal, Instances) {
  Term plain = operation({"plain", nat, nat, {}, {}, {}});
  Term named = operation({"named", nat, nat, {e}, {}, {x}});
  Term reads = operation({"reads", nat, nat, {}, {signature.wholeState}, {}});
  Term any = operation({"any", nat, nat, {signature.anyException}, {}, {signature.wholeState}});
  Term spin = context.loop(context.inr(context.sum(nat, nat)));
  Theorem schema = kernel.idAfter(any);
  EXPECT_EQ(kernel.instance(schema, {any, writer})->rhs, writer);
  refuses(Rule::Instance, {same(any)}, {any, u}, "no axiom or assumption");
  const Statement axiom{"", {plain, u}};
  refuses(Rule::Instance, {Kernel(context, axiom).axiom(0)}, {plain, v}, "no axiom or assumption");
  refuses(Rule::Instance, {kernel.guard(plain, u)}, {plain, v}, "no guards");
  refuses(Rule::Instance, {schema}, {any}, "must have a term");
  refuses(Rule::Instance, {schema}, {u, v}, "distinct operations");
  refuses(Rule::Instance, {schema}, {any, u, any, v}, "distinct operations");
  for (auto [variable, term] : {std::pair{any, test},
                                {any, catcher},
                                {any, spin},
                                {plain, thrower},
                                {plain, reader},
                                {reads, writer}})
    refuses(Rule::Instance, {schema}, {variable, term}, "no other effects");
  refuses(Rule::Instance, {schema}, {named, u}, "list no names");
  refuses(Rule::Instance, {kernel.expand(any)}, {any, u}, "no definition or model");
  Term name = context.reference(context.define({"d", any, nullptr, nullptr, {}, {}}));
  refuses(Rule::Instance, {kernel.unfold(name)}, {any, u}, "no definition or model");
}

TEST_F(KernelRefusal, Iteration) {
  Term again = context.inr(context.sum(nat, nat));
  refuses(Rule::LoopBody, {same(again, weak)}, {}, "wrong kind");
  refuses(Rule::LoopBody, {guarded(same(again))}, {}, "no guards");
  refuses(Rule::LoopBody, {same(u)}, {}, "X -> Y + X");

  Term id = context.id(nat);
  Term spin = context.loop(again);
  Theorem kept = given(dot(yes, id), yes);
  auto stay = [&](Term side) {
    return kernel.weaken(kernel.symmetric(kernel.idBefore(side)), onValues);
  };
  Term round = unrolled(context, spin);
  Theorem goRound =
      kernel.transitive(kernel.weaken(kernel.copairRight(round->outer()), onValues), stay(spin));
  auto fails = [&](llvm::ArrayRef<Theorem> premises, llvm::ArrayRef<Term> cuts, const char *why) {
    refuses(Rule::Bisimulation, premises, cuts, why);
  };
  EXPECT_FALSE(kernel.bisimulation({goRound, goRound, kept}, {spin, spin, yes})->exact);
  EXPECT_EQ(kernel.bisimulation(given(u, v, weak), {u, v, yes})->relation, weak);
  fails({stay(u), stay(v), kept}, {u, v, yes}, "unroll both sides");
  fails({goRound, stay(v), kept}, {spin, v, yes}, "unroll both sides");
  fails({stay(v), goRound, kept}, {v, spin, yes}, "unroll both sides");
  fails({given(round, dot(spin, id), onValues), goRound, kept}, {spin, spin, yes}, "keep count");
  fails({kernel.weaken(goRound, weak), goRound, kept}, {spin, spin, yes}, "must be ~e");
  fails({goRound, goRound, given(dot(yes, id), no)}, {spin, spin, yes}, "invariant must hold");
  fails({goRound, goRound, given(dot(yes, u), yes)}, {spin, spin, yes}, "one pure term");
  fails({goRound, goRound, given(dot(test, id), yes)}, {spin, spin, yes}, "lead to cut points");
  fails({goRound, goRound, guarded(kept)}, {spin, spin, yes}, "no guard but");
  fails({given(v, dot(u, id), onValues), stay(v), kept}, {u, v, yes}, "start at its cut point");
  fails({goRound, goRound}, {spin, spin, yes}, "have its premises");
  fails({same(u), same(u)}, {u, u, yes}, "more premises");
  fails({same(u), same(u)}, {u, u, yes, u, u, yes}, "distinct");
  fails({same(u)}, {u, u}, "three terms");
  fails({same(u)}, {u, test, yes}, "one type");
  fails({same(u)}, {u, u, dot(test, reader)}, "pure Bool");
  // A run may leave before it gets to these loops.
  for (Term term : {u, dot(spin, thrower), pair(thrower, spin), context.copair(spin, u),
                    context.tryCore(u, context.catchCore({{e, spin}}))})
    EXPECT_EQ(unrolled(context, term), nullptr);
}

TEST_F(KernelRefusal, OnlyAnOutrightTheoremProvesAGoal) {
  EXPECT_TRUE(proves(kernel.reflexive(u), {u, u}));
  EXPECT_FALSE(proves(kernel.reflexive(u), {v, v}));
  EXPECT_FALSE(proves(kernel.weaken(kernel.reflexive(u), weak), {u, u}));
  EXPECT_FALSE(proves(kernel.guard(u, v), {u, v}));
  EXPECT_FALSE(proves(kernel.symmetric(given(v, u)), {u, v}));
}

TEST_F(KernelRefusal, NeverMistakesASiblingsTermForItsOwn) {
  std::vector<Term> older(32);
  for (size_t index = 0; index < older.size(); ++index)
    older[index] = context.number(100 + index);
  Context one(&context);
  Context other(&context);
  Term zero = one.number(0);
  Term five = other.number(5);
  ASSERT_EQ(zero->id, five->id);
  // The first few users of a term are kept in the term, and later ones in a table keyed by ids.
  for (Term term : older) {
    one.pair(term, zero);
    other.pair(term, five);
  }
  one.compose(u, zero);
  one.tryCatch(zero, {{e, u}});
  // Taking 5 for 0 here would conclude about `succ . 0` from a premise about 5.
  Kernel mixed(one, {});
  EXPECT_EQ(mixed.replace(u, Kernel(other, {}).reflexive(five))->lhs->inner(), five);
  EXPECT_EQ(one.tryCatch(five, {{e, u}})->body(), five);
}

TEST_F(KernelRefusal, NeverMistakesASiblingsTypeOrDeclarationForItsOwn) {
  struct Parts {
    explicit Parts(const Context &parent, Type base) : context(&parent) {
      type = context.product(base, context.natType());
      operation =
          context.declareOperation({"f", type, type, {context.signature().foreign()}, {}, {}});
      definition = context.define({"d", context.id(type), nullptr, nullptr, {}, {}});
    }
    Context context;
    Type type;
    const Operation *operation;
    const Definition *definition;
  };
  Parts own(context, context.unitType());
  const Parts other(context, context.emptyType());
  Context &here = own.context;
  const std::vector<std::function<void(const Parts &)>> requests{
      [&](const Parts &parts) { here.sum(parts.type, nat); },
      [&](const Parts &parts) { here.terminal(parts.type); },
      [&](const Parts &parts) { here.throwing(e, parts.type); },
      [&](const Parts &parts) { here.operation(parts.operation); },
      [&](const Parts &parts) { here.model(parts.operation); },
      [&](const Parts &parts) { here.reference(parts.definition); },
      [&](const Parts &parts) { here.at(1, parts.definition->body); }};
  for (const auto &request : requests) {
    request(own);
    EXPECT_THROW(request(other), IllFormed);
  }
}

} // namespace
} // namespace excc
