#include "passes/prove/derived/Forms.h"

#include "support/Stack.h"

#include "llvm/ADT/DenseMap.h"

namespace excc {

Theorem inCopair(Logic &logic, Term copair, Theorem onLeft, Theorem onRight) {
  if (!onLeft && !onRight)
    return nullptr;
  Kernel &kernel = logic.kernel;
  Term result =
      logic.context.copair(resultOf(onLeft, copair->left()), resultOf(onRight, copair->right()));
  Theorem left =
      logic.chain({kernel.copairLeft(copair), onLeft, logic.flip(kernel.copairLeft(result))});
  Theorem right =
      logic.chain({kernel.copairRight(copair), onRight, logic.flip(kernel.copairRight(result))});
  return kernel.sumCases(left, right);
}

Theorem inTryCore(Logic &logic, Term attempt, Theorem onBody, Theorem onCatcher) {
  if (!onBody && !onCatcher)
    return nullptr;
  Term body = resultOf(onBody, attempt->body());
  Term result = logic.context.tryCore(body, resultOf(onCatcher, attempt->catcher()));
  return logic.kernel.exceptionEq1(
      logic.chain({logic.kernel.tryCore(attempt), logic.inside(attempt->catcher(), onBody),
                   logic.applied(onCatcher, body), logic.flip(logic.kernel.tryCore(result))}));
}

/// Two dispatches are the same tree of copairs, and differ only in the handlers at its leaves.
static Theorem inDispatch(Logic &logic, Term one, Term other,
                          const llvm::DenseMap<std::pair<Term, Term>, Theorem> &onHandlers) {
  if (Theorem known = onHandlers.lookup({one, other}); known || one == other)
    return known;
  Theorem onLeft = inDispatch(logic, one->left(), other->left(), onHandlers);
  return inCopair(logic, one, onLeft, inDispatch(logic, one->right(), other->right(), onHandlers));
}

Theorem inCatchCore(Logic &logic, Term k, llvm::ArrayRef<Theorem> onHandlers) {
  llvm::DenseMap<std::pair<Term, Term>, Theorem> changes;
  llvm::SmallVector<Clause, 4> clauses;
  for (const auto &[clause, equation] : llvm::zip(k->clauses(), onHandlers)) {
    clauses.push_back({clause.exception, resultOf(equation, clause.handler)});
    if (equation)
      changes[{equation->lhs, equation->rhs}] = equation;
  }
  Term result = logic.context.catchCore(clauses);
  if (result == k)
    return nullptr;
  Kernel &kernel = logic.kernel;
  Theorem before = logic.dispatch(k);
  Theorem after = logic.dispatch(result);
  Theorem onAny =
      logic.chain({before, inDispatch(logic, before->rhs, after->rhs, changes), logic.flip(after)});
  return logic.byExceptions(
      logic.chain({kernel.catchValue(k), logic.flip(kernel.catchValue(result))}), onAny);
}

Theorem asPath(Logic &logic, Term term, Term done, uint64_t unfoldsFrom) {
  Kernel &kernel = logic.kernel;
  if (term->is(Kind::Reference) && term->unfoldedSize >= unfoldsFrom) {
    Theorem unfolded = kernel.unfold(term);
    return logic.chain(done ? logic.applied(unfolded, done) : unfolded,
                       asPath(logic, unfolded->rhs, done));
  }
  if (term->is(Kind::Id) && done)
    return kernel.idAfter(done);
  if (!term->is(Kind::Compose))
    return nullptr;
  if (term->inner()->is(Kind::Id) && !done)
    return logic.chain(kernel.idBefore(term->outer()),
                       asPath(logic, term->outer(), done, unfoldsFrom));
  return withStack([&] {
    Theorem grouped = done ? kernel.associate(term->outer(), term->inner(), done) : nullptr;
    Theorem inner = asPath(logic, term->inner(), done, unfoldsFrom);
    Term earlier = resultOf(inner, done ? grouped->rhs->inner() : term->inner());
    return logic.chain({grouped, logic.inside(term->outer(), inner),
                        asPath(logic, term->outer(), earlier, unfoldsFrom)});
  });
}

} // namespace excc
