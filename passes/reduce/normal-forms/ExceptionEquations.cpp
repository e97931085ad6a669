// The completeness theorems for exceptions. By (eq2) and (eq3), an equation says that its sides
// have the same ending on an ordinary argument and on each incoming exception.
#include "passes/reduce/normal-forms/ExceptionForms.h"
#include "passes/reduce/normal-forms/Paths.h"
#include "passes/reduce/normal-forms/PureEquations.h"
#include "passes/reduce/normal-forms/PurePath.h"

namespace excc {
namespace {

/// The endings of both sides, in one language.
struct Comparison {
  /// Null for an ordinary argument.
  const Exception *incoming;
  PathEnding left;
  PathEnding right;

  bool clashes() const { return left.name() != right.name(); }
};

class ExceptionReduction {
public:
  ExceptionReduction(Logic &logic, const Equation &equation);

  Consequences consequences(Theorem given);
  MaybeProof derive(PureProver prover);

private:
  void compare(const Exception *incoming, PathEnding left, PathEnding right);
  /// `left.term === right.term`
  Theorem betweenEndings(Theorem given, const Comparison &comparison);
  Theorem recoverParameters(Theorem equation);
  Theorem contradiction(Theorem equation);
  /// From an equation between endings to one between the values of `try (post . …) clauses`.
  Theorem handled(Theorem equation, Term post, llvm::ArrayRef<Clause> clauses);
  /// The goal, from `left.term ~e right.term` for each comparison.
  Theorem assemble(llvm::ArrayRef<Theorem> agreements);
  Theorem fromEmpty(llvm::ArrayRef<Theorem> onEachName);
  const Comparison *clash() const {
    const auto *found = llvm::find_if(comparisons, std::mem_fn(&Comparison::clashes));
    return found == comparisons.end() ? nullptr : found;
  }

  Logic &logic;
  Context &context;
  Kernel &kernel;
  const Equation equation;
  ExceptionForms forms;
  llvm::SmallVector<Comparison, 4> comparisons;
};

ExceptionReduction::ExceptionReduction(Logic &logic, const Equation &equation)
    : logic(logic), context(logic.context), kernel(logic.kernel), equation(equation), forms(logic) {
  const auto &[lhs, rhs, relation] = equation;
  if (lhs->source->inhabited) {
    const PathEnding left = forms.ofTerm(lhs);
    compare(nullptr, left, forms.ofTerm(rhs));
  }
  if (!coversIncoming(relation) || (!lhs->isCatcher() && !rhs->isCatcher()))
    return;
  for (const Exception *name : context.signature().exceptions) {
    const PathEnding left = forms.onIncoming(lhs, name);
    compare(name, left, forms.onIncoming(rhs, name));
  }
}

void ExceptionReduction::compare(const Exception *incoming, PathEnding left, PathEnding right) {
  const bool core = left.inCore() || right.inCore();
  comparisons.push_back({incoming, forms.inLanguage(core, left), forms.inLanguage(core, right)});
}

Consequences ExceptionReduction::consequences(Theorem given) {
  given = logic.as(join(given->relation, Relation::OnValues), given);
  if (const Comparison *clashing = clash())
    return {true, {contradiction(betweenEndings(given, *clashing))}};
  PureFacts facts(logic);
  for (const Comparison &comparison : comparisons)
    if (comparison.left.term != comparison.right.term)
      facts.add(recoverParameters(betweenEndings(given, comparison)));
  return facts.take();
}

Theorem ExceptionReduction::betweenEndings(Theorem given, const Comparison &comparison) {
  if (comparison.incoming)
    given = logic.applied(given, forms.coreRaiser(comparison.incoming, given->lhs->source));
  return logic.as(Relation::Strong,
                  rewriteSides(logic, given, comparison.left.proof, comparison.right.proof));
}

Theorem ExceptionReduction::recoverParameters(Theorem equation) {
  const PathEnding left{equation->lhs};
  if (!left.isThrown())
    return equation;
  if (!left.inCore())
    return kernel.recover(equation);
  // The paper assumes that `[]` is a monomorphism. Any map to the parameter's type shows it.
  Type target = left.term->target;
  Type parameter = left.name()->type;
  Term post = target == parameter
                  ? context.id(parameter)
                  : context.compose(context.some(parameter), context.terminal(target));
  return handled(equation, post, Clause{left.name(), context.id(parameter)});
}

Theorem ExceptionReduction::contradiction(Theorem equation) {
  const PathEnding left{equation->lhs};
  const PathEnding right{equation->rhs};
  llvm::SmallVector<Clause, 2> clauses;
  if (left.isThrown())
    clauses.push_back({left.name(), logic.constant(true, left.name()->type)});
  if (right.isThrown())
    clauses.push_back({right.name(), logic.constant(false, right.name()->type)});
  Theorem separated =
      handled(equation, logic.constant(!left.isThrown(), left.term->target), clauses);
  if (!separated->lhs->source->is(TypeKind::Unit))
    separated = logic.applied(separated, context.some(separated->lhs->source));
  Theorem onLeft = normalisePure(logic, separated->lhs);
  return rewriteSides(logic, separated, onLeft, normalisePure(logic, separated->rhs));
}

Theorem ExceptionReduction::handled(Theorem equation, Term post, llvm::ArrayRef<Clause> clauses) {
  const bool core = PathEnding{equation->lhs}.inCore() || PathEnding{equation->rhs}.inCore();
  Theorem bodies = logic.inside(post, equation);
  Theorem caught = core ? logic.inside(context.catchCore(clauses), bodies)
                        : kernel.tryBody(context.tryCatch(bodies->lhs, clauses), bodies);
  Theorem onLeft = forms.ofTerm(caught->lhs).proof;
  return logic.as(Relation::Strong,
                  rewriteSides(logic, caught, onLeft, forms.ofTerm(caught->rhs).proof));
}

MaybeProof ExceptionReduction::derive(PureProver prover) {
  PureGoals goals(logic, prover);
  Theorem absurdity = clash() ? goals.prove(context.truth(true), context.truth(false)) : nullptr;
  llvm::SmallVector<Theorem, 4> agreements;
  for (const auto &[incoming, left, right] : comparisons) {
    if (absurdity && left.term != right.term) {
      Theorem here = logic.applied(absurdity, context.terminal(left.term->source));
      agreements.push_back(kernel.absurd(here, left.term, right.term));
      continue;
    }
    Theorem values = goals.prove(left.value(), right.value());
    if (goals.failed())
      return {};
    agreements.push_back(left.isThrown() ? logic.inside(left.raiser(), values) : values);
  }
  return logic.as(equation.relation, assemble(agreements));
}

Theorem ExceptionReduction::assemble(llvm::ArrayRef<Theorem> agreements) {
  Theorem onValues = nullptr;
  llvm::SmallVector<Theorem, 4> onEachName;
  for (auto [comparison, agreement] : llvm::zip(comparisons, agreements)) {
    Theorem whole = restoreSides(logic, agreement, comparison.left.proof, comparison.right.proof);
    if (comparison.incoming)
      onEachName.push_back(whole);
    else
      onValues = whole;
  }
  if (!onEachName.empty() && equation.lhs->source->is(TypeKind::Empty))
    return fromEmpty(onEachName);
  if (!equation.lhs->source->inhabited)
    onValues = kernel.emptyWeak(equation.lhs, equation.rhs);
  return onEachName.empty() ? onValues : logic.byExceptions(onValues, onEachName);
}

/// From Empty there is no ordinary argument, and (eq3) is enough.
Theorem ExceptionReduction::fromEmpty(llvm::ArrayRef<Theorem> onEachName) {
  llvm::SmallVector<Theorem, 4> onEachTag;
  for (Theorem onName : onEachName) {
    Theorem padding = forms.padded(onName->lhs->inner()->inner());
    Theorem onLeft = logic.inside(equation.lhs, padding);
    Theorem onTag = restoreSides(logic, onName, onLeft, logic.inside(equation.rhs, padding));
    onEachTag.push_back(logic.as(Relation::OnValues, onTag));
  }
  return kernel.exceptionEq3(onEachTag);
}

} // namespace

Consequences exceptionConsequences(Logic &logic, Theorem given) {
  return ExceptionReduction(logic, given->equation()).consequences(given);
}

MaybeProof deriveWithExceptions(Logic &logic, const Equation &goal, PureProver prover) {
  return ExceptionReduction(logic, goal).derive(prover);
}

} // namespace excc
