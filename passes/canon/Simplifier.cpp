#include "passes/canon/Simplifier.h"

#include "passes/canon/PathBuilder.h"
#include "passes/canon/Stores.h"
#include "support/Error.h"
#include "support/Limits.h"
#include "support/Stack.h"

namespace excc::canon {

/// A definition of at most this many factors is always unfolded.
constexpr uint32_t smallSize = 6;
/// One that has none of the paper's shapes may still give one where it is used, as a catcher does
/// inside `try-core`. It is tried up to this size.
constexpr uint32_t promisingSize = 1000;

void requireWithinLimit(uint64_t factors) {
  if (factors > limits::termSize)
    throw LimitExceeded("the canonical form grows past the limit of " +
                        std::to_string(limits::termSize) + " factors");
}

Term Simplifier::simplifyOpen(Term term) {
  PathBuilder path(*this, term->source);
  path.append(term);
  return path.finish();
}

Term Simplifier::simplify(Term term) { return close(simplifyOpen(term), term->target); }

Term Simplifier::simplifyOperand(Term term) {
  if (Term known = operands.lookup(term))
    return known;
  Term result = withStack([&] { return simplifyOpen(term); });
  return operands[term] = result;
}

Term Simplifier::expand(Term reference) {
  const Resolved resolved = shared.resolve(reference->definition());
  Term body = resolved.definition->body;
  const bool needed = unfolding == Unfolding::Paths &&
                      (resolved.hasPaperShape || body->unfoldedSize <= promisingSize);
  return needed || body->size <= smallSize ? body : context.reference(resolved.definition);
}

Term Simplifier::makeThrow(const Exception *name) {
  return core ? context.tag(name) : context.throwing(name, context.emptyType());
}

llvm::SmallVector<Clause, 4> Simplifier::closeClauses(llvm::ArrayRef<Clause> clauses, Type target) {
  llvm::SmallVector<Clause, 4> closed;
  for (const Clause &clause : clauses)
    closed.push_back({clause.exception, close(clause.handler, target)});
  return closed;
}

Term Simplifier::makeTry(Term body, llvm::ArrayRef<Clause> clauses, Type target) {
  body = close(body, target);
  const auto closed = closeClauses(clauses, target);
  return core ? context.tryCore(body, context.catchCore(closed)) : context.tryCatch(body, closed);
}

Term Simplifier::close(Term term, Type target) {
  if (term->target == target)
    return term;
  return withStack([&] {
    switch (term->kind) {
    case Kind::Id:
      return context.initial(target);
    case Kind::Throw:
      return context.throwing(term->exception(), target);
    case Kind::Compose: {
      llvm::SmallVector<Term, 2> last;
      appendFactors(close(term->outer(), target), last);
      last.insert(last.begin(), term->inner());
      return context.path(term->source, last);
    }
    case Kind::Copair:
      if (!term->source->inhabited)
        break;
      return context.copair(close(term->left(), target), close(term->right(), target));
    case Kind::Try:
      return makeTry(term->body(), term->clauses(), target);
    case Kind::TryCore:
      if (!term->catcher()->is(Kind::CatchCore))
        break;
      return makeTry(term->body(), term->catcher()->clauses(), target);
    default:
      break;
    }
    return context.compose(context.initial(target), term);
  });
}

void Simplifier::normalisePureRuns(llvm::SmallVectorImpl<Term> &factors) const {
  llvm::SmallVector<Term, 32> result;
  for (llvm::ArrayRef<Term> rest = factors; !rest.empty();) {
    const auto run =
        rest.take_while([&](Term each) { return each->isPure() == rest[0]->isPure(); });
    llvm::SmallVector<Term, 32> replacement(run.begin(), run.end());
    if (run.front()->isPure() && run.front()->source->inhabited)
      shared.options.normalisePure(replacement);
    result.append(replacement);
    rest = rest.drop_front(run.size());
  }
  factors = std::move(result);
}

Term Simplifier::assemble(Type source, llvm::ArrayRef<Term> factors,
                          llvm::ArrayRef<Term> prefixes) {
  llvm::SmallVector<Term, 64> path(factors.begin(), factors.end());
  mergeStores(context, path);
  if (shared.options.normalisePure)
    normalisePureRuns(path);
  llvm::MutableArrayRef<Term> rest = path;
  for (Term prefix : llvm::reverse(prefixes)) {
    if (rest.size() < 2 || prefix->inner() != rest[0] || prefix->outer() != rest[1])
      break;
    rest = rest.drop_front();
    rest[0] = prefix;
  }
  return context.path(source, rest);
}

} // namespace excc::canon
