#include "passes/export/explain/Execution.h"

#include "passes/prove/symbolic/Values.h"

namespace excc {
namespace {

/// `snd . <update[*] . s, m>`
bool storesFirst(Term term) {
  if (!endsIn(term, Kind::Second) || !term->inner()->is(Kind::Pair))
    return false;
  Term store = term->inner()->left();
  return endsIn(store, Kind::Update) && store->outer()->location()->isWhole();
}

bool readEnding(Term ending, SymbolicRun &run) {
  if (storesFirst(ending)) {
    run.state = ending->inner()->left()->inner();
    ending = ending->inner()->right();
  }
  run.mayThrow = endsIn(ending, Kind::Copair) && ending->outer()->usesExceptions() &&
                 ending->outer()->left()->is(Kind::Id);
  run.value = run.mayThrow ? ending->inner() : ending;
  return looksLikeValue(run.value) && !(run.proof && run.proof->hypothetical);
}

/// The nearest step below `root` that is wanted, if it is near.
Theorem findNear(Theorem root, llvm::function_ref<bool(Theorem)> isWanted) {
  constexpr size_t mostSteps = 400;
  llvm::SmallVector<Theorem, 32> steps{root};
  for (size_t next = 0; next < std::min(steps.size(), mostSteps); ++next) {
    if (isWanted(steps[next]))
      return steps[next];
    llvm::append_range(steps, steps[next]->premises());
  }
  return nullptr;
}

/// The premise that equates both sides applied to the start of a run.
Theorem appliedToStart(Theorem theorem) {
  if (theorem->rule != Rule::Transitive || !theorem->guards().empty())
    return nullptr;
  Theorem front = inAnyRelation(theorem->premises()[0]);
  if (front->rule != Rule::Transitive)
    return nullptr;
  Theorem middle = inAnyRelation(front->premises()[1]);
  const bool withState = middle->rule == Rule::Substitute;
  if (withState)
    middle = inAnyRelation(middle->premises()[0]);
  Term left = middle->lhs;
  Term right = middle->rhs;
  if (!left->is(Kind::Compose) || !right->is(Kind::Compose) || left->inner() != right->inner() ||
      left->outer() != theorem->lhs || right->outer() != theorem->rhs)
    return nullptr;
  Term start = left->inner();
  const bool isStart =
      withState ? storesFirst(start) : start->is(Kind::Id) || start->is(Kind::Terminal);
  return isStart ? middle : nullptr;
}

bool findAgreement(Theorem sameEnd, Execution &execution) {
  const SymbolicRun &left = execution.runs[0];
  const SymbolicRun &right = execution.runs[1];
  auto isWhole = [](Term term, const SymbolicRun &run) {
    return term->is(Kind::Pair) && term->left() == run.value && term->right() == run.state;
  };
  execution.comparesStates = left.state != right.state && coversFinalState(sameEnd->relation);
  execution.agreement = findNear(sameEnd, [&](Theorem step) {
    return step->guards().empty() &&
           (execution.comparesStates ? isWhole(step->lhs, left) && isWhole(step->rhs, right)
                                     : step->lhs == left.value && step->rhs == right.value);
  });
  return execution.agreement != nullptr;
}

} // namespace

bool looksLikeValue(Term term) {
  constexpr size_t mostParts = 32;
  llvm::SmallVector<Term, 2 * mostParts> parts{term};
  for (size_t next = 0; next < std::min(parts.size(), mostParts); ++next) {
    Term part = parts[next];
    if (part->is(Kind::Pair) || part->is(Kind::If))
      llvm::append_range(parts, part->operands());
    else if (part->is(Kind::Compose) &&
             (part->outer()->operands().empty() || observerKind(part->outer()) != Observer::None))
      parts.push_back(part->inner());
    else if (!part->is(Kind::Id) && !part->is(Kind::Terminal))
      return false;
  }
  return term->isPure();
}

Theorem inAnyRelation(Theorem theorem) {
  while (theorem->rule == Rule::Weaken || theorem->rule == Rule::ExceptionEq1 ||
         theorem->rule == Rule::StateEq1)
    theorem = theorem->premises().front();
  return theorem;
}

std::optional<Execution> asExecution(Theorem theorem) {
  Theorem rest = appliedToStart(theorem);
  if (!rest)
    return std::nullopt;
  Execution execution;
  execution.relation = theorem->relation;
  auto &[left, right] = execution.runs;
  left.program = theorem->lhs;
  right.program = theorem->rhs;
  if (rest->rule == Rule::Transitive &&
      inAnyRelation(rest->premises()[1])->rule == Rule::Symmetric) {
    right.proof = rest->premises()[1];
    rest = inAnyRelation(rest->premises()[0]);
  }
  if (rest->rule == Rule::Transitive) {
    left.proof = rest->premises()[0];
    rest = rest->premises()[1];
  }
  if (!readEnding(rest->lhs, left) || !readEnding(rest->rhs, right) ||
      left.mayThrow != right.mayThrow || !findAgreement(rest, execution))
    return std::nullopt;
  return execution;
}

} // namespace excc
