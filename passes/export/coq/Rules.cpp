// For each rule of the kernel, the lemma of the prelude and its arguments.
#include "ir/Packing.h"
#include "passes/export/coq/Facts.h"
#include "passes/export/coq/Steps.h"

namespace excc::coq {
namespace {

constexpr const char *evaluated = "by_evaluation";

/// The parts of a step; null where it has none.
struct Parts {
  explicit Parts(Theorem step)
      : lhs(step->lhs), rhs(step->rhs), x(lhs->source), y(lhs->target),
        one(at(step->arguments(), 0)), two(at(step->arguments(), 1)),
        three(at(step->arguments(), 2)), first(at(step->premises(), 0)),
        second(at(step->premises(), 1)) {}

  template <class Item> static Item at(llvm::ArrayRef<Item> items, size_t index) {
    return index < items.size() ? items[index] : nullptr;
  }

  Term lhs, rhs;
  /// The type of the conclusion is x -> y.
  Type x, y;
  Term one, two, three;
  Theorem first, second;
};

} // namespace

std::string Steps::applyAtInput(Theorem step) {
  const auto [lhs, rhs, x, y, one, two, three, first, second] = Parts(step);
  const Relation relation = step->relation;
  switch (step->rule) {
  case Rule::Symmetric:
    return either("rule_sym", {x, y}, relation, rhs, lhs, input, AtInput{first});
  case Rule::Transitive:
    return either("rule_trans", {x, y}, relation, lhs, first->rhs, rhs, input, AtInput{first},
                  AtInput{second});
  case Rule::Substitute:
    return step->guards().empty() ? "" : substituteGuarded(step);
  case Rule::Replace: {
    const std::string condition =
        coversFinalState(relation) ? "waived" : spell(Within{noState, one});
    return either("rule_repl", {x, one->source, y}, relation, one, first->lhs, first->rhs, input,
                  condition, AtInput{first});
  }
  case Rule::Weaken:
    return either("rule_to_weak", {x, y}, first->relation, relation, lhs, rhs, input, "evident",
                  AtInput{first});
  case Rule::ExceptionEq1:
    return either("rule_eq1", {x, y}, first->relation, lhs, rhs, input, Within{noCatcher, lhs},
                  Within{noCatcher, rhs}, AtInput{first});
  case Rule::StateEq1:
    return either("rule_state_eq1", {x, y}, first->relation, lhs, rhs, input,
                  Within{noModifier, lhs}, Within{noModifier, rhs}, AtInput{first});
  case Rule::PairBoth:
    return either("rule_pair", {x, y->left, y->right}, first->lhs, first->rhs, second->lhs,
                  second->rhs, input, AtInput{first}, AtInput{second});
  case Rule::Guard:
    return numbered('g', step->guards().front()->id);
  case Rule::Cut: {
    const std::string binder = guardBinder(context.pair(first->lhs, first->rhs));
    return either("rule_cut", {x, y, first->lhs->target}, first->lhs, first->rhs, input, relation,
                  lhs, rhs, atInput(first, false), apply("fun", binder, "=>", AtInput{second}));
  }
  case Rule::Cases: {
    const std::string whenTrue = spell(AtInput{first});
    return cases(step, one, whenTrue, spell(AtInput{second}));
  }
  case Rule::Resolve:
    return resolve(step);
  case Rule::Linear:
    return linear(step);
  case Rule::Bisimulation:
    return bisimulation(step);
  case Rule::If:
    return instance(first->rhs->outer()->is(Kind::Inl) ? "rule_if_true" : "rule_if_false", {x, y},
                    lhs->condition(), lhs->whenTrue(), lhs->whenFalse(), input,
                    Within{pure, lhs->condition()}, Within{pure, rhs}, AtInput{first});
  case Rule::Absurd:
    return either("rule_absurd", {x, y}, lhs, rhs, input, atInput(first, false));
  case Rule::EqualNumbers:
    return instance("rule_equal", {x, y}, declarations.equality(y), lhs, rhs, input,
                    Within{pure, lhs}, Within{pure, rhs}, AtInput{first});
  case Rule::Trust:
    return trust(step);
  default:
    return "";
  }
}

std::string Steps::substituteGuarded(Theorem step) {
  Theorem premise = step->premises().front();
  Term h = step->arguments().front();
  // `r'0` says that `y'0` is what h makes of the input.
  std::string proof = "(fun y'0 r'0 => " + spell(premise) + " y'0";
  for (Term guard : premise->guards()) {
    Term left = context.compose(guard->left(), h);
    Term moved = context.pair(left, context.compose(guard->right(), h));
    proof +=
        " " + instance("guard_after", {h->source, h->target, guard->left()->target}, guard->left(),
                       guard->right(), h, input, "y'0 r'0", numbered('g', moved->id));
  }
  return either("rule_subs_guarded", {h->source, h->target, step->lhs->target}, step->relation,
                premise->lhs, premise->rhs, h, input, Within{pure, h}, proof + ")");
}

std::string Steps::cases(Theorem step, Term test, const std::string &whenTrue,
                         const std::string &whenFalse) {
  const std::string isTrue = guardBinder(outcomeGuard(test, true));
  const std::string isFalse = guardBinder(outcomeGuard(test, false));
  return either("rule_cases", {step->lhs->source, step->lhs->target}, step->relation, step->lhs,
                step->rhs, test, input, Within{pure, test}, call("fun", isTrue, "=>", whenTrue),
                call("fun", isFalse, "=>", whenFalse));
}

std::string Steps::instantiate(Theorem step) {
  std::string binders;
  std::string arguments;
  for (size_t at = 0; at < step->arguments().size(); at += 2) {
    Term variable = step->arguments()[at];
    Term term = step->arguments()[at + 1];
    binders += StandIns::binders({variable->operation()->id});
    arguments += " " + apply(StandIns::maker(variable->operation()), term,
                             Within{levelOf(variable), term}, "s'0");
  }
  std::string proof = spell(step->premises().front());
  if (!binders.empty())
    proof = "(fun" + binders + " => " + proof + ")" + arguments;
  return either("rule_instance", {step->lhs->source, step->lhs->target}, step->relation, step->lhs,
                step->rhs, call("fun (s'0 : @State M'0) =>", proof));
}

std::string Steps::trust(Theorem step) {
  std::string &lemma = facts[step->arguments()];
  if (lemma.empty())
    lemma = proveFact(declarations, terms, out, step->arguments(), facts.size());
  std::string proof = "(fun x'0 s'0 m'0 => " + lemma + " x'0 s'0";
  for (Term guard : step->arguments())
    proof += " " + apply("m'0", guard->left(), guard->right(), numbered('g', guard->id));
  return instance("rule_trust", {step->lhs->source}, input, proof + ")");
}

std::string Steps::applyGeneral(Theorem step) {
  const auto [lhs, rhs, x, y, one, two, three, first, second] = Parts(step);
  switch (step->rule) {
  case Rule::Axiom:
    return axiomNames[step->index];
  case Rule::Assume:
    return numbered('a', assumptionNumber(step));
  case Rule::Reflexive:
    return either("rule_refl", {x, y}, one);
  case Rule::Substitute:
    return either("rule_subs", {x, one->target, y}, step->relation, first->lhs, first->rhs, one,
                  coversIncoming(step->relation) ? "waived" : spell(Within{noExceptions, one}),
                  first);
  case Rule::Associate:
    return either("rule_assoc", {x, three->target, two->target, y}, one, two, three);
  case Rule::IdAfter:
    return either("rule_id_after", {x, y}, one);
  case Rule::IdBefore:
    return either("rule_id_before", {x, y}, one);
  case Rule::Initial:
    return instance("rule_initial", {y}, one, Within{pure, one});
  case Rule::Unit:
    return instance("rule_unit", {x}, one, Within{pure, one});
  case Rule::Unfold:
    return either("rule_unfold", {x, y}, lhs, rhs,
                  apply("@eq_refl", apply("@term M'0", x, y), rhs));
  case Rule::Compute:
  case Rule::Expand:
    return evaluate(step);
  case Rule::Define:
    return defineOperator(one);
  case Rule::Instance:
    return instantiate(step);
  case Rule::LoopBody:
    return either("rule_loop", {x, y}, first->lhs, first->rhs, first);
  default:
    return "";
  }
}

std::string Steps::applyForExceptions(Theorem step) {
  const auto [lhs, rhs, x, y, one, two, three, first, second] = Parts(step);
  switch (step->rule) {
  case Rule::Initial1:
    return either("rule_initial1", {y}, one, Within{noCatcher, one});
  case Rule::Propagate:
    return either("rule_propagate", {x, one->source, y}, one, two->exception(),
                  Within{noCatcher, one});
  case Rule::Recover:
    return instance("rule_recover", {y, x, first->lhs->target}, first->lhs->outer()->exception(),
                    lhs, rhs, Within{pure, lhs}, Within{pure, rhs}, first);
  case Rule::TryBody:
    return either("rule_try", {x, y}, first->lhs, first->rhs, ClausesOf{one}, first);
  case Rule::Try0:
    return either("rule_try0", {x, y}, rhs, ClausesOf{one}, Within{noExceptions, rhs});
  case Rule::Try1:
    return either("rule_try1", {rhs->inner()->target, x, y}, one->body()->outer()->exception(),
                  rhs->inner(), ClausesOf{one}, rhs->outer(), evaluated,
                  Within{noExceptions, rhs->inner()}, Within{noCatcher, rhs->outer()});
  case Rule::Try2:
    return either("rule_try2", {rhs->inner()->target, x, y}, rhs->outer()->exception(),
                  rhs->inner(), ClausesOf{one}, evaluated, Within{noExceptions, rhs->inner()});
  case Rule::Lower:
    return one->is(Kind::Throw) ? instance("rule_lower_throw", {x, y}, one->exception())
                                : either("rule_lower_try", {x, y}, one->body(), ClausesOf{one});
  case Rule::EmptyWeak:
    return either("rule_empty_weak", {x, y}, lhs, rhs, declarations.emptiness(lhs->source));
  case Rule::UntagTag:
    return instance("rule_ax", {x}, one->exception());
  case Rule::UntagOther:
    return instance("rule_ax_other", {x, y}, one->exception(), two->exception(), evaluated);
  case Rule::ExceptionEq2:
    return either("rule_eq2", {x, y}, lhs, rhs, first, second);
  case Rule::ExceptionEq3: {
    const std::string both = apply("on_both_names", Counting{counting}, lhs, rhs);
    return apply("rule_eq3", Counting{counting}, lhs, rhs,
                 combine(both, "any_exception", "left_of", "right_of", step->premises()));
  }
  case Rule::CatchValue:
    return either("rule_catch_value", {y}, ClausesOf{one});
  case Rule::CatchException:
    return either("rule_catch", {rhs->inner()->target, y}, rhs->inner()->exception(), rhs->outer(),
                  Within{noCatcher, rhs->outer()});
  case Rule::CatchName:
    return one->handlerFor(two->exception())
               ? either("rule_catch_name", {x, y}, ClausesOf{one}, two->exception(), rhs, evaluated)
               : either("rule_catch_other", {x, y}, ClausesOf{one}, two->exception(), evaluated);
  case Rule::TryCore:
    return either("rule_try_core", {x, y}, one->body(), one->catcher());
  default:
    return "";
  }
}

std::string Steps::applyForState(Theorem step) {
  const auto [lhs, rhs, x, y, one, two, three, first, second] = Parts(step);
  switch (step->rule) {
  case Rule::UnitWeak:
    return instance("rule_unit_weak", {x}, one, Within{alwaysReturns, one});
  case Rule::LookupUpdate:
    return instance("rule_state_ax", {x}, one->location());
  case Rule::LookupOther:
    return instance("rule_state_ax_other", {x, y}, one->location(), two->location(), evaluated);
  case Rule::StateEq2:
    return either("rule_state_eq2", {x, y}, lhs, rhs, first, second);
  case Rule::StateEq3: {
    const std::string both = apply("on_both_locations", lhs, rhs, Within{alwaysReturns, lhs},
                                   Within{alwaysReturns, rhs});
    return apply("rule_state_eq3", lhs, rhs, Within{alwaysReturns, lhs}, Within{alwaysReturns, rhs},
                 combine(both, "whole_state", "fst_of", "snd_of", step->premises()));
  }
  default:
    return "";
  }
}

std::string Steps::applyForData(Theorem step) {
  const auto [lhs, rhs, x, y, one, two, three, first, second] = Parts(step);
  auto onParts = [this, one = one](const char *lemma, Level left, Level right) {
    return either(lemma, {one->source, one->target->left, one->target->right}, one->left(),
                  one->right(), Within{left, one->left()}, Within{right, one->right()});
  };
  switch (step->rule) {
  case Rule::PairSubstitute:
    return either("rule_pair_subs", {x, one->source, y->left, y->right}, one->left(), one->right(),
                  two, Within{pure, two});
  case Rule::PairEta:
    return instance("rule_pair_eta", {x->left, x->right});
  case Rule::First:
    return onParts("rule_fst", noCatcher, quiet);
  case Rule::Second:
    return onParts("rule_snd", quiet, noCatcher);
  case Rule::SecondWeak:
    return onParts("rule_snd_weak", alwaysReturns, noCatcherOrState);
  case Rule::Sequence:
    return either("rule_seq", {two->target, x, three->target, y}, one, two, three,
                  Within{noCatcher, one});
  case Rule::FloatLeft:
    return either("rule_float_left", {one->target, x, y->left, y->right}, one, two, three);
  case Rule::FloatRight:
    return either("rule_float_right", {two->target, x, y->left, y->right}, one, two, three,
                  Within{pure, one});
  case Rule::AbortLeft:
    return either("rule_abort_left", {x, y->left, y->right}, rhs->inner(), one->right(),
                  Within{noCatcher, rhs->inner()});
  case Rule::AbortRight:
    return either("rule_abort_right", {x, y->right, y->left}, one->left(), rhs->inner(),
                  Within{pure, one->left()}, Within{noCatcher, rhs->inner()});
  case Rule::CopairLeft:
  case Rule::CopairRight:
    return either(step->rule == Rule::CopairLeft ? "rule_inl" : "rule_inr",
                  {one->source->left, one->source->right, y}, one->left(), one->right(),
                  Within{noCatcher, rhs});
  case Rule::SumCases:
    return either("rule_sum", {x->left, x->right, y}, step->relation, lhs, rhs, first, second);
  case Rule::Distribute: {
    const bool toLeft = rhs->outer()->is(Kind::Inl);
    Type sum = one->right()->target;
    return either(
        toLeft ? "rule_dist_left" : "rule_dist_right",
        {one->left()->target, x, toLeft ? sum->right : sum->left, one->right()->inner()->target},
        one->left(), one->right()->inner());
  }
  default:
    return "";
  }
}

/// From a premise about each part of `name` to one about all of it.
std::string Steps::combine(const std::string &lemma, const std::string &name, const char *left,
                           const char *right, llvm::ArrayRef<Theorem> premises) {
  if (premises.size() == 1)
    return spell(premises.front());
  const std::string onLeft = combine(lemma, call(left, name), left, right, halfOf(premises, true));
  return call(lemma, name, onLeft,
              combine(lemma, call(right, name), left, right, halfOf(premises, false)));
}

/// (compute) and (expand), which give one equation for each left side.
std::string Steps::evaluate(Theorem step) {
  Term lhs = step->lhs;
  const StandIns::Set held = standIns.of(lhs);
  std::string &lemma = evaluations[{lhs, counting}];
  if (!lemma.empty())
    return StandIns::applied(lemma, held);
  lemma = numbered('l', evaluations.size());
  std::string proof = "by_computation";
  if (lhs->is(Kind::Operation)) {
    const std::string law = "rule_expand_" + declarations.effects(lhs->operation());
    const std::string standIn = StandIns::name(lhs->operation());
    proof = held.empty() ? "exact " + call(law, declarations.model(lhs->operation()))
                         : "exact (follows_expansion " + standIn + " " + call(law) + ")";
  } else if (step->rule == Rule::Expand && lhs->is(Kind::Compose)) {
    Term handlers = step->rhs->outer();
    const size_t count = context.signature().exceptions.size();
    proof = "exact " + apply("rule_expand_catch", Counting{counting}, ClausesOf{lhs->outer()},
                             handlers, dispatch(lhs->outer(), "any_exception", handlers, 0, count));
  }
  const std::string statement = statementOf(step, counting);
  out += "Lemma " + lemma + StandIns::binders(held) + " : " + statement + ".\nProof. " + proof +
         ". Qed.\n";
  return StandIns::applied(lemma, held);
}

/// `handlers` is the part of the expansion for the `count` exceptions from `begin` on.
std::string Steps::dispatch(Term catcher, const std::string &name, Term handlers, size_t begin,
                            size_t count) {
  auto isHere = [&](const Clause &clause) {
    return clause.exception->index >= begin && clause.exception->index < begin + count;
  };
  if (llvm::none_of(catcher->clauses(), isHere))
    return apply("dispatch_passed", ClausesOf{catcher}, name, handlers, evaluated, evaluated);
  if (count == 1)
    return apply("dispatch_handled", ClausesOf{catcher}, name, handlers, evaluated);
  const size_t half = leftCount(count);
  const std::string left = dispatch(catcher, call("left_of", name), handlers->left(), begin, half);
  return apply(
      "dispatch_both", ClausesOf{catcher}, name, handlers->left(), handlers->right(), left,
      dispatch(catcher, call("right_of", name), handlers->right(), begin + half, count - half));
}

} // namespace excc::coq
