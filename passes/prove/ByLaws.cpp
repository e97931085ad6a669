#include "passes/prove/ByLaws.h"

namespace excc {
namespace {

class LawRewriter {
public:
  explicit LawRewriter(Logic &logic) : logic(logic), context(logic.context), kernel(logic.kernel) {}

  /// `term ===` a path that ends in `id`, to which no law applies.
  Theorem simplify(Term term) {
    return logic.chain({logic.flip(kernel.idBefore(term)), append(term, context.id(term->source))});
  }

private:
  /// `term . path === a simplified path`; null if it is one.
  Theorem append(Term term, Term path) {
    if (term->is(Kind::Id))
      return kernel.idAfter(path);
    if (term->is(Kind::Compose)) {
      Theorem inner = append(term->inner(), path);
      return logic.chain(
          {kernel.associate(term->outer(), term->inner(), path), logic.inside(term->outer(), inner),
           append(term->outer(), resultOf(inner, context.compose(term->inner(), path)))});
    }
    if (Theorem skipped = skip(term, path))
      return instead(logic.atHead(skipped, path->inner()), skipped->rhs, path->inner());
    Theorem law = term->is(Kind::Reference) ? kernel.unfold(term)
                  : term->is(Kind::Try)     ? runTry(term)
                                            : nullptr;
    return law ? instead(logic.applied(law, path), law->rhs, path) : nullptr;
  }

  Theorem instead(Theorem step, Term term, Term path) {
    return logic.chain(step, append(term, path));
  }

  /// What `factor` does after the last factor of `path`, if that never returns.
  Theorem skip(Term factor, Term path) {
    if (endsIn(path, Kind::Throw) && !factor->isCatcher())
      return kernel.propagate(factor, path->outer()->exception());
    if (!endsIn(path, Kind::Initial))
      return nullptr;
    if (!factor->isCatcher())
      return kernel.initial1(context.compose(factor, path->outer()));
    return factor->is(Kind::CatchCore) && factor->clauses().size() == 1
               ? kernel.catchException(factor)
               : nullptr;
  }

  /// Null if the body is already simplified and may or may not throw.
  Theorem runTry(Term term) {
    Theorem body = simplify(term->body());
    if (body->rhs == term->body())
      body = nullptr;
    Theorem inBody = body ? kernel.tryBody(term, body) : nullptr;
    term = resultOf(inBody, term);
    if (!term->body()->usesExceptions())
      return logic.chain(inBody, kernel.try0(term));
    if (!endsIn(term->body(), Kind::Throw) || term->body()->inner()->usesExceptions())
      return inBody;
    const bool caught = term->handlerFor(term->body()->outer()->exception()) != nullptr;
    return logic.chain(inBody, caught ? kernel.try1(term) : kernel.try2(term));
  }

  Logic &logic;
  Context &context;
  Kernel &kernel;
};

/// The weak laws, which may be used on a whole side only.
Theorem weakLaw(Logic &logic, Term side) {
  return side->is(Kind::TryCore)     ? logic.kernel.tryCore(side)
         : side->is(Kind::CatchCore) ? logic.kernel.catchValue(side)
                                     : nullptr;
}

} // namespace

MaybeProof proveByLaws(Logic &logic, const Equation &goal) {
  constexpr uint32_t readable = 200;
  if (std::max(goal.lhs->unfoldedSize, goal.rhs->unfoldedSize) > readable)
    return {};
  auto simplified = [&](Term side, Term other) {
    Theorem first = goal.relation == Relation::Weak ? weakLaw(logic, side) : nullptr;
    if (side->is(Kind::Try) && other->is(Kind::TryCore) && goal.relation != Relation::Weak)
      first = logic.kernel.lower(side);
    return logic.chain(first, LawRewriter(logic).simplify(resultOf(first, side)));
  };
  Theorem left = simplified(goal.lhs, goal.rhs);
  Theorem right = simplified(goal.rhs, goal.lhs);
  return left->rhs == right->rhs ? logic.as(goal.relation, logic.chain(left, logic.flip(right)))
                                 : MaybeProof();
}

} // namespace excc
