#include "passes/prove/derived/Catchers.h"

#include "support/Stack.h"

namespace excc {

/// A shallower nest costs less to run than to flatten.
constexpr unsigned deepNest = 8;

static bool hasClauses(Term term) {
  return (term->is(Kind::Try) || term->is(Kind::TryCore)) && term->catcher()->is(Kind::CatchCore);
}

Theorem flattenNest(Logic &logic, Term attempt) {
  Kernel &kernel = logic.kernel;
  Term level = attempt;
  for (unsigned depth = 0; depth < deepNest; ++depth, level = level->body())
    if (!hasClauses(level))
      return nullptr;
  Theorem opened = kernel.tryCore(attempt);
  for (level = attempt->body(); hasClauses(level); level = level->body()) {
    Term outer = opened->rhs->outer();
    Theorem lowered = level->is(Kind::Try) ? kernel.lower(level) : nullptr;
    Theorem inner = logic.chain(lowered, kernel.tryCore(resultOf(lowered, level)));
    opened = logic.chain({opened, logic.inside(outer, inner),
                          logic.flip(kernel.associate(outer, level->catcher(), level->body()))});
  }
  Theorem closed = kernel.tryCore(logic.context.tryCore(level, opened->rhs->outer()));
  return kernel.exceptionEq1(logic.chain(opened, logic.flip(closed)));
}

MaybeProof passesValues(Logic &logic, Term k) {
  if (k->is(Kind::CatchCore))
    return logic.kernel.catchValue(k);
  if (!k->is(Kind::Compose) || !k->inner()->is(Kind::CatchCore))
    return {};
  if (const MaybeProof known = logic.knownLemma(Logic::PassesValues, k))
    return known;
  return withStack([&] { return passesValues(logic, k->outer()); }).then([&](Theorem outer) {
    return logic.lemma(Logic::PassesValues, k, [&] {
      return logic.chain({logic.inside(k->outer(), logic.kernel.catchValue(k->inner())),
                          logic.kernel.idBefore(k->outer()), outer});
    });
  });
}

} // namespace excc
