#include "passes/prove/solver/AxiomRules.h"

#include "passes/prove/solver/Images.h"
#include "passes/prove/solver/Reasoner.h"
#include "support/Stack.h"

#include "llvm/ADT/DenseSet.h"

namespace excc {
namespace {

/// Calls `visit` once on each value within `roots`, and looks no further where it gives false.
void forEachValue(llvm::ArrayRef<Term> roots, llvm::function_ref<bool(Term)> visit) {
  llvm::SmallVector<Term, 16> pending(roots.rbegin(), roots.rend());
  llvm::DenseSet<Term> seen;
  while (!pending.empty()) {
    Term value = pending.pop_back_val();
    if (!seen.insert(value).second || !visit(value))
      continue;
    if (value->is(Kind::Compose))
      pending.push_back(value->inner());
    else
      llvm::append_range(pending, llvm::reverse(value->operands()));
  }
}

/// Whether every variable of `other` is within one of `pattern`.
bool covers(Term pattern, llvm::ArrayRef<Term> other) {
  const auto bound = variablesOf(pattern);
  return llvm::all_of(variablesOf(other), [&](Term variable) {
    return llvm::any_of(bound, [&](Term whole) { return isWithin(variable, whole); });
  });
}

bool canRewrite(Term from, Term to) {
  bool occurs = false;
  forEachValue(to, [&](Term part) { return !(occurs |= part == from); });
  // To rewrite a calculation would hide from the solver what the axiom says about its operands.
  return from->is(Kind::Compose) && from->has(HasUnknown) && !isInjection(from) &&
         !isCalculation(from) && !occurs;
}

/// Follows one pure equation down each path and into each component.
class Extractor {
public:
  Extractor(AxiomRules &rules, Values &values, bool oriented)
      : rules(rules), values(values), logic(values.logic), reasoner(values),
        valuation(reasoner.valuation), oriented(oriented) {}

  void extract(Theorem equation) {
    withStack([&] {
      if (equation->lhs != equation->rhs && !tryExtract(equation))
        split(equation);
    });
  }

private:
  void split(Theorem equation) {
    Term test = valuation.undecided;
    if (!test || splitsLeft == 0)
      return;
    --splitsLeft;
    for (bool outcome : {true, false}) {
      reasoner.decide(test, outcome);
      if (!reasoner.numbers.recentConflict())
        extract(equation);
      valuation.trail.undo();
    }
  }

  /// False if a test must be decided first.
  bool tryExtract(Theorem equation) {
    const Evaluated left = valuation.head(equation->lhs);
    const Evaluated right = left ? valuation.head(equation->rhs) : left;
    if (!right)
      return false;
    if (left.term->is(Kind::Pair) || right.term->is(Kind::Pair)) {
      for (bool onLeft : {true, false})
        extract(values.onComponent(equation, onLeft));
      return true;
    }
    Term one = valuation.ground(equation->lhs).term;
    Term other = one ? valuation.ground(equation->rhs).term : nullptr;
    if (!other || !valuation.ground(one) || !valuation.ground(other))
      return false;
    if (one == other)
      return true;
    Explainer explainer(valuation, 0);
    equation = explainer.close(logic.chain(
        {explainer.equal(one, equation->lhs), equation, explainer.equal(equation->rhs, other)}));
    addRewrites(equation);
    if (one->target->is(TypeKind::Nat))
      return constrainNumbers(equation);
    return !one->target->is(TypeKind::Sum) || constrainSums(equation);
  }

  void addRewrites(Theorem equation) {
    if (!rewritten.insert({equation->lhs, equation->rhs}).second && equation->guards().empty())
      return;
    auto merit = [&](Term from, Term to) {
      return std::tuple(canRewrite(from, to), covers(from, to), oriented && from == equation->lhs,
                        from->size);
    };
    const auto forwards = merit(equation->lhs, equation->rhs);
    const auto backwards = merit(equation->rhs, equation->lhs);
    // Sides of equal merit, as in commutativity, rewrite to each other until one is known.
    if (std::get<0>(forwards) && forwards >= backwards)
      rules.rewrites[equation->lhs->outer()].push_back({equation, equation->lhs});
    if (std::get<0>(backwards) && backwards >= forwards)
      rules.rewrites[equation->rhs->outer()].push_back({logic.flip(equation), equation->rhs});
  }

  bool constrainSums(Theorem equation) {
    const Evaluated left = valuation.side(values.alternatives(equation->lhs));
    const Evaluated right = left ? valuation.side(values.alternatives(equation->rhs)) : left;
    if (!right)
      return false;
    Explainer explainer(valuation, 0);
    Theorem injections = logic.chain({logic.flip(explainer.asInjection(equation->lhs)), equation,
                                      explainer.asInjection(equation->rhs)});
    if (left.term == right.term)
      extract(values.onPayload(injections));
    else
      addConstraint(values.contradiction(injections));
    return true;
  }

  /// The sides are equal, so it is absurd that `==` fails on them.
  bool constrainNumbers(Theorem equation) {
    if (isNumeral(equation->lhs) && !isNumeral(equation->rhs))
      equation = logic.flip(equation);
    Term same = logic.context.arithmetic(Operator::Equal);
    Theorem tested = logic.inside(same, logic.inPair(nullptr, equation, equation->rhs, nullptr));
    const ProvedValue comparison = values.apply(same, tested->lhs->inner());
    const Evaluated outcome = valuation.side(values.alternatives(comparison.value));
    if (!outcome || outcome.term == values.constant(true))
      return static_cast<bool>(outcome);
    Explainer explainer(valuation, 0);
    addConstraint(
        logic.chain({logic.flip(reasoner.numbers.equalsItself(equation->rhs)), logic.flip(tested),
                     comparison.proof, explainer.asInjection(comparison.value)}));
    return true;
  }

  void addConstraint(Theorem contradiction) {
    llvm::SmallVector<Term, 8> subjects;
    for (const Trail::Decision &decision : valuation.trail.decisions())
      subjects.push_back(decision.subject);
    llvm::SmallVector<Term, 8> calls;
    forEachValue(subjects, [&](Term value) {
      if (isCall(value))
        calls.push_back(value);
      return true;
    });
    // A call that binds every variable gives the instance that is meant; others only some instance.
    if (llvm::any_of(calls, [&](Term call) { return covers(call, subjects); }))
      llvm::erase_if(calls, [&](Term call) { return !covers(call, subjects); });
    for (Term call : calls)
      rules.constraints[call->outer()].push_back({contradiction, call});
  }

  AxiomRules &rules;
  Values &values;
  Logic &logic;
  Reasoner reasoner;
  Valuation &valuation;
  bool oriented;
  unsigned splitsLeft = 256;
  llvm::DenseSet<std::pair<Term, Term>> rewritten;
};

} // namespace

bool isVariable(Term value) {
  while (endsIn(value, Kind::First) || endsIn(value, Kind::Second))
    value = value->inner();
  return value->is(Kind::Id);
}

bool isWithin(Term variable, Term whole) {
  while (variable != whole && variable->is(Kind::Compose))
    variable = variable->inner();
  return variable == whole;
}

llvm::SmallVector<Term, 4> variablesOf(llvm::ArrayRef<Term> values) {
  llvm::SmallVector<Term, 4> variables;
  forEachValue(values, [&](Term value) {
    if (!isVariable(value))
      return true;
    variables.push_back(value);
    return false;
  });
  return variables;
}

void AxiomRules::add(Logic &logic, Theorem axiom, bool oriented) {
  forEachImage(logic, axiom, [&](PureImage &image, Theorem pure) {
    Extractor(*this, image.values, oriented).extract(pure);
  });
}

} // namespace excc
